//! What the user is told about an import.

use std::cell::RefCell;
use std::fmt;

use rans2d_input::{InputError, Result};

/// All that stands in the way of an import.
#[derive(Debug, Default)]
pub struct Refusal(pub Vec<InputError>);

impl From<InputError> for Refusal {
    fn from(error: InputError) -> Self {
        Self(vec![error])
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0.iter().map(InputError::to_string).collect::<Vec<_>>().join("\n\n"))
    }
}

#[derive(Default)]
pub struct Notes {
    differences: RefCell<Vec<String>>,
    dropped: RefCell<Vec<String>>,
    obstacles: RefCell<Vec<InputError>>,
}

/// A note that differs from an earlier one only in its last name joins that.
fn add(list: &RefCell<Vec<String>>, note: &str) {
    let (note, mut list) = (note.replace(char::is_control, " "), list.borrow_mut());
    let Some((before, name, after)) = note
        .rsplit_once('`')
        .and_then(|(rest, after)| Some((rest.rsplit_once('`')?, after)))
        .map(|((a, b), c)| (a, b, c))
    else {
        return if !list.contains(&note) {
            list.push(note)
        };
    };
    let names = |old: &str| {
        let names = old.strip_prefix(before)?.strip_suffix(after)?.strip_prefix('`')?.strip_suffix('`')?;
        Some(names.to_owned()).filter(|names| !names.replace("`, `", "").contains('`'))
    };
    match list.iter_mut().find_map(|old| Some((names(old)?, old))) {
        Some((names, _)) if names.split("`, `").any(|own| own == name) => {}
        Some((names, old)) => *old = format!("{before}`{names}`, `{name}`{after}"),
        None => list.push(note),
    }
}

impl Notes {
    /// A way in which the flow may differ from OpenFOAM's.
    pub fn differs(&self, how: impl AsRef<str>) {
        add(&self.differences, how.as_ref());
    }

    /// Something that the new case goes without, and that does not set the flow.
    pub fn drops(&self, what: impl AsRef<str>) {
        add(&self.dropped, what.as_ref());
    }

    /// Keeps an error, so that the import can go on and find the others.
    pub fn attempt<T>(&self, outcome: Result<T>) -> Option<T> {
        let is_new =
            |error: &InputError| self.obstacles.borrow().iter().all(|old| old.to_string() != error.to_string());
        let keep = |error: InputError| is_new(&error).then(|| self.obstacles.borrow_mut().push(error));
        outcome.map_err(keep).ok()
    }

    pub fn is_refused(&self) -> bool {
        !self.obstacles.borrow().is_empty()
    }

    pub fn refusal(&self) -> Refusal {
        Refusal(self.obstacles.take())
    }

    /// The differences, and what is dropped.
    pub fn lists(&self) -> [Vec<String>; 2] {
        [self.differences.take(), self.dropped.take()]
    }
}
