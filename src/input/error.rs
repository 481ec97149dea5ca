//! An error in the user's input: the cause, the place and the remedy.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

pub type Result<T> = std::result::Result<T, InputError>;

/// A decoded file, or a piece of the command line.
#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
    /// Whether the file was in no Unicode encoding, so that its letters beyond ASCII are a guess.
    pub is_guessed: bool,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Arc<Self> {
        Arc::new(Self { name: name.into(), text: text.into(), is_guessed: false })
    }

    pub fn place(self: &Arc<Self>, span: Range<usize>) -> Place {
        Place { source: Arc::clone(self), span }
    }

    /// The place of `part`, which must be a slice of this source's text.
    pub fn place_of(self: &Arc<Self>, part: &str) -> Place {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        self.place(start..start + part.len())
    }
}

/// A range of bytes in a source.
#[derive(Clone)]
pub struct Place {
    pub source: Arc<Source>,
    pub span: Range<usize>,
}

impl Place {
    /// The most characters shown on each side of the start of a place.
    const CONTEXT: usize = 500;

    pub fn text(&self) -> &str {
        self.source.text.get(self.span.clone()).unwrap_or_default()
    }

    /// The number of its first line, from 1.
    pub fn line(&self) -> usize {
        1 + self.source.text.bytes().take(self.span.start).filter(|&byte| byte == b'\n').count()
    }

    /// The place of `span` within this one.
    pub fn part(&self, span: Range<usize>) -> Self {
        self.source.place(self.span.start + span.start..self.span.start + span.end)
    }

    /// Its first line, and the part of that line which it covers.
    pub fn excerpt(&self) -> (&str, Range<usize>) {
        let text = &self.source.text;
        let start = (0..=self.span.start.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
        let width = |characters: &mut dyn Iterator<Item = char>| -> usize {
            characters.take(Self::CONTEXT).take_while(|&c| c != '\n').map(char::len_utf8).sum()
        };
        let (before, after) = (width(&mut text[..start].chars().rev()), width(&mut text[start..].chars()));
        let line = &text[start - before..start + after];
        let end = (before + self.span.len().min(after)..).find(|&at| line.is_char_boundary(at)).unwrap_or(before);
        (line, before..end)
    }
}

impl fmt::Debug for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}", self.source.name, self.line())
    }
}

/// Input that cannot be used. It prints like a compiler's message: `error:` and the cause, the
/// line at fault, and the remedy.
#[derive(Clone, Debug)]
pub struct InputError {
    cause: String,
    places: Vec<Place>,
    remedies: Vec<String>,
}

impl InputError {
    #[doc(hidden)]
    pub fn new(cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), places: Vec::new(), remedies: Vec::new() }
    }

    /// Adds a line to show; the first is the one at fault.
    #[doc(hidden)]
    pub fn at(mut self, place: &Place) -> Self {
        self.places.push(place.clone());
        self
    }

    #[doc(hidden)]
    pub fn help(mut self, remedy: impl Into<String>) -> Self {
        self.remedies.push(remedy.into());
        self
    }

    /// The line at fault.
    #[doc(hidden)]
    pub fn place(&self) -> Option<&Place> {
        self.places.first()
    }

    #[doc(hidden)]
    pub fn remedies(&self) -> &[String] {
        &self.remedies
    }

    /// What is wrong, in one line.
    pub fn cause(&self) -> &str {
        &self.cause
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut group = Group::with_title(Level::ERROR.primary_title(&self.cause));
        for (rank, place) in self.places.iter().enumerate() {
            let (line, span) = place.excerpt();
            let kind = if rank == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            let snippet = Snippet::source(line).path(&place.source.name).line_start(place.line());
            group = group.element(snippet.annotation(kind.span(span)));
        }
        let group = group.elements(self.remedies.iter().map(|remedy| Level::HELP.message(remedy)));
        f.write_str(&Renderer::plain().render(&[group]))
    }
}

impl std::error::Error for InputError {}

/// A name without the letter case and the marks between its words, in which spellings differ.
pub fn plain_name(name: &str) -> String {
    name.chars().take(80).filter(|c| !"-_ ".contains(*c)).collect::<String>().to_lowercase()
}

/// The known name that `name` is most likely a slip for.
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name = plain_name(name);
    let likeness = |candidate: &str| {
        let candidate = plain_name(candidate);
        let is_part = name.len().min(candidate.len()) >= 3 && (candidate.contains(&name) || name.contains(&candidate));
        strsim::normalized_damerau_levenshtein(&name, &candidate) + if is_part { 0.4 } else { 0.0 }
    };
    let scored = known.into_iter().map(|candidate| (likeness(candidate), candidate));
    scored.filter(|(score, _)| *score >= 0.55).min_by(|a, b| b.0.total_cmp(&a.0)).map(|(_, candidate)| candidate)
}

/// The names in backticks, with commas between.
pub fn choices<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    names.into_iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ")
}

/// The remedy for an unknown name: the nearest known one, or else all of them.
pub fn suggestion<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known: Vec<&str> = known.into_iter().collect();
    match nearest(name, known.iter().copied()) {
        Some(candidate) => format!("did you mean `{candidate}`?"),
        None if known.is_empty() => "there is none to choose from here".into(),
        None => format!("choose from {}", choices(known)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_shows_file_line_and_remedy() {
        let source = Source::new("case.toml", "a = 1\nµ = -2\n");
        let text = InputError::new("too small").at(&source.place(11..13)).help("raise it").to_string();
        for part in ["error: too small", "case.toml:2:5", "µ = -2", "^^", "help: raise it"] {
            assert!(text.contains(part), "{text}");
        }
    }

    #[test]
    fn any_span_can_be_shown() {
        let source = Source::new("case.toml", "µ\n\né");
        for (start, end) in (0..9).flat_map(|start| (start..9).map(move |end| (start, end))) {
            assert!(InputError::new("wrong").at(&source.place(start..end)).to_string().contains("wrong"));
        }
    }

    #[test]
    fn slips_find_their_name() {
        let known = ["laminar", "k-epsilon", "rng-k-epsilon", "k-omega-sst"];
        assert_eq!(nearest("kEpsilon", known), Some("k-epsilon"));
        assert_eq!(nearest("sst", known), Some("k-omega-sst"));
        assert_eq!(nearest("spalart", known), None);
    }
}
