//! The keys of a case file, and how they are written.

use toml::Value;

use rans2d_input::foam::Term;

/// In the order in which they are written.
#[derive(Clone, Debug, Default)]
pub struct Keys(Vec<(String, String)>);

impl Keys {
    /// A boundary or a zone of this type.
    pub fn of_type(kind: &str) -> Self {
        Self::default().with_text("type", kind)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn has(&self, key: &str) -> bool {
        self.0.iter().any(|own| own.0 == key)
    }

    pub fn is_of_type(&self, kind: &str) -> bool {
        self.0.first() == Self::of_type(kind).0.first()
    }

    /// A number or a formula.
    pub fn with(self, key: &str, value: impl Into<Term>) -> Self {
        self.with_written(key, written(&value.into()))
    }

    /// The same, but a zero is left out.
    pub fn with_nonzero(self, key: &str, value: impl Into<Term>) -> Self {
        Some(value.into()).filter(|value| *value != Term::ZERO).into_iter().fold(self, |keys, own| keys.with(key, own))
    }

    pub fn with_text(self, key: &str, text: &str) -> Self {
        self.with_written(key, quoted(text))
    }

    pub fn with_list<T: Clone + Into<Term>>(self, key: &str, values: &[T]) -> Self {
        let values: Vec<String> = values.iter().map(|value| written(&value.clone().into())).collect();
        self.with_written(key, format!("[{}]", values.join(", ")))
    }

    /// The third component is left out if it is zero.
    pub fn with_vector(self, key: &str, vector: &[Term]) -> Self {
        self.with_list(key, &vector[..if vector[2] == Term::ZERO { 2 } else { 3 }])
    }

    /// One on a line. An empty list is left out.
    pub fn with_texts(self, key: &str, texts: &[String]) -> Self {
        let lines: String = texts.iter().map(|text| format!("    {},\n", quoted(text))).collect();
        if texts.is_empty() { self } else { self.with_written(key, format!("[\n{lines}]")) }
    }

    /// An empty table is left out.
    pub fn with_table(self, key: &str, table: &Self) -> Self {
        if table.is_empty() { self } else { self.with_written(key, format!("{{ {} }}", table.assignments(", "))) }
    }

    pub fn and(self, others: Self) -> Self {
        others.0.into_iter().fold(self, |keys, (key, text)| keys.with_written(&key, text))
    }

    /// It replaces an earlier value.
    fn with_written(mut self, key: &str, text: String) -> Self {
        self.0.retain(|own| own.0 != key);
        self.0.push((key.into(), text));
        self
    }

    pub fn assignments(&self, separator: &str) -> String {
        let assignment = |(key, value): &(String, String)| {
            let is_bare = !key.is_empty() && key.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c));
            format!("{} = {value}", if is_bare { key.clone() } else { quoted(key) })
        };
        self.0.iter().map(assignment).collect::<Vec<_>>().join(separator)
    }

    /// Under a heading, after an empty line; or nothing if there are no keys.
    pub fn section(&self, heading: &str) -> String {
        if self.is_empty() { String::new() } else { format!("\n[{heading}]\n{}\n", self.assignments("\n")) }
    }
}

fn quoted(text: &str) -> String {
    Value::from(text.replace(char::is_control, " ")).to_string()
}

fn written(term: &Term) -> String {
    if term.as_number().is_some_and(f64::is_finite) { term.to_string() } else { quoted(&term.to_string()) }
}

/// To three digits, for a note.
pub fn rounded(value: f64) -> Term {
    format!("{value:.2e}").parse().unwrap_or(value).into()
}
