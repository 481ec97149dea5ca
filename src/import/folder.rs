//! The files of an OpenFOAM case, and which of their entries have been read.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::notes::Notes;
use super::script::{self, Command};
use rans2d_input::foam::{self, Entry};
use rans2d_input::{InputError, Result, choices};

/// The names of the velocity: in a fixed frame, and in one that turns.
pub const VELOCITY: [&str; 2] = ["U", "Urel"];
/// Files in `constant` that are read in other ways, or not by a solver.
const IDLE_FILES: [&str; 3] = ["adjointRASProperties", "cellToRegion", "cellDecomposition"];

pub struct FoamCase {
    root: PathBuf,
    /// The name of the folder that holds the boundary conditions.
    start: String,
    script: Option<Vec<Command>>,
    /// Those that have been opened, by their paths in the case.
    files: RefCell<Vec<(String, Rc<Entry>)>>,
    pub notes: Notes,
}

/// Whether the path is that of an OpenFOAM case, and not of one of ours.
pub fn is_foam_case(path: &Path) -> bool {
    ["system", "constant"].iter().any(|name| root_of(path).join(name).is_dir())
}

/// `path` is the case's folder, or the empty `.foam` file in it that ParaView opens.
fn root_of(path: &Path) -> &Path {
    let is_marker = path.is_file() && ["foam", "OpenFOAM"].iter().any(|own| path.extension() == Some(own.as_ref()));
    let root = path.parent().filter(|_| is_marker).unwrap_or(path);
    if root.as_os_str().is_empty() { Path::new(".") } else { root }
}

pub fn case_name(path: &Path) -> String {
    let full = root_of(path).canonicalize().unwrap_or_else(|_| path.into());
    full.file_name().unwrap_or("case".as_ref()).to_string_lossy().into()
}

impl FoamCase {
    pub fn open(path: &Path) -> Result<Self> {
        let root = root_of(path);
        let missing = |what: &str| {
            InputError::new(format!("`{}` is no OpenFOAM case: it has no {what}", root.display()))
                .help("give the folder that holds `0`, `constant` and `system`")
        };
        if !root.join("constant").is_dir() {
            return Err(missing("folder `constant`"));
        }
        let has_velocity = |start: &String| VELOCITY.iter().any(|name| foam::find(&root.join(start), name).is_some());
        let copies = names_in(root).into_iter().filter(|name| name.starts_with('0') && name.parse::<f64>().is_err());
        let copies: Vec<String> = copies.filter(has_velocity).collect();
        let only_copy = copies.first().filter(|_| copies.len() == 1).cloned();
        let mut starts = ["0", "0.orig", "0.org"].map(String::from).into_iter().chain(only_copy).chain(times(root));
        let start = starts.find(has_velocity).ok_or_else(|| match copies.is_empty() {
            true => missing("file `0/U`"),
            false => {
                missing("file `0/U`").help(format!("copy one of {} to `0`", choices(copies.iter().map(|own| &**own))))
            }
        })?;
        Ok(Self {
            root: root.into(),
            start,
            script: script::read(root),
            files: RefCell::default(),
            notes: Notes::default(),
        })
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    pub fn start(&self) -> &str {
        &self.start
    }

    /// The time of that folder.
    pub fn start_time(&self) -> f64 {
        self.start.parse().unwrap_or(0.0)
    }

    pub fn has_later_times(&self) -> bool {
        let is_later = |time: &String| time.parse().is_ok_and(|time: f64| time > self.start_time());
        times(&self.root).iter().any(|time| is_later(time) && self.has(&format!("{time}/U")))
    }

    pub fn has_script(&self) -> bool {
        self.script.is_some()
    }

    /// The programs that its scripts would run.
    pub fn commands(&self) -> &[Command] {
        self.script.as_deref().unwrap_or_default()
    }

    pub fn runs(&self, program: &str) -> bool {
        self.commands().iter().any(|command| command.name == program)
    }

    pub fn has(&self, name: &str) -> bool {
        foam::find(&self.root, name).is_some()
    }

    /// A file that may have directives which cannot be carried out, and whose other entries do not matter.
    pub fn peruse(&self, name: &str) -> Result<Option<Entry>> {
        foam::find(&self.root, name).map(|path| foam::read_dictionary(&path, &self.root)).transpose()
    }

    /// That of a utility: the one that a script gives it, or else the usual one. `folder` leads to the case that has it.
    pub fn dictionary(&self, folder: &str, program: &str) -> Result<Option<Entry>> {
        self.dictionary_for(folder, program, self.commands().iter().find(|command| command.name == program))
    }

    pub fn dictionary_for(&self, folder: &str, program: &str, command: Option<&Command>) -> Result<Option<Entry>> {
        let given = command.and_then(|command| command.after("-dict")?.first()).filter(|name| self.has(name));
        let file = self.peruse(given.unwrap_or(&format!("{folder}system/{program}Dict")))?;
        let shapes_mesh = |key: &str| key != "meshQualityControls";
        file.iter().try_for_each(|file| file.check_is_whole_in(&shapes_mesh)).map(|()| file)
    }

    /// The first of these files that is there; OpenFOAM's versions have different names for some.
    pub fn optional(&self, names: &[&str]) -> Result<Option<Rc<Entry>>> {
        let Some(name) = names.iter().find(|name| self.has(name)) else { return Ok(None) };
        if let Some((_, known)) = self.files.borrow().iter().find(|known| known.0 == *name) {
            return Ok(Some(Rc::clone(known)));
        }
        let Some(file) = self.peruse(name)?.map(Rc::new) else { return Ok(None) };
        file.check_is_whole()?;
        file.ignore(&["FoamFile"]);
        self.files.borrow_mut().push((name.to_string(), Rc::clone(&file)));
        Ok(Some(file))
    }

    pub fn required(&self, names: &[&str]) -> Result<Rc<Entry>> {
        self.optional(names)?.ok_or_else(|| {
            let template = format!("{}.template", names[0]);
            InputError::new(format!("the case `{}` has no file `{}`", self.root.display(), names[0])).help(
                match self.has(&template) {
                    true => format!("make it from `{template}`"),
                    false => "prepare the case as far as OpenFOAM could run it".into(),
                },
            )
        })
    }

    pub fn has_field(&self, name: &str) -> bool {
        self.has(&format!("{}/{name}", self.start))
    }

    pub fn field(&self, name: &str) -> Result<Rc<Entry>> {
        self.required(&[&format!("{}/{name}", self.start)])
            .inspect(|field| field.ignore(&["dimensions", "internalField"]))
    }

    /// Lists the entries and the files that the import has neither converted nor known to be harmless.
    pub fn list_unread(&self) {
        let files = self.files.borrow();
        for (name, file) in files.iter() {
            let unread = file.unread();
            if !unread.is_empty() {
                self.notes.differs(format!(
                    "these entries of {name} are not used: {}",
                    choices(unread.iter().map(|own| &**own))
                ));
            }
        }
        let is_read = |path: &String| {
            files
                .iter()
                .any(|file| path.strip_prefix(&file.0).is_some_and(|rest| rest.is_empty() || rest.starts_with('.')))
        };
        let paths = [&self.start, "constant"].into_iter().flat_map(|folder| {
            let names = names_in(&self.root.join(folder)).into_iter();
            names
                .filter(|name| !name.starts_with('.') && !IDLE_FILES.contains(&&**name))
                .map(move |name| format!("{folder}/{name}"))
        });
        let unread: Vec<String> = paths.filter(|path| self.root.join(path).is_file() && !is_read(path)).collect();
        if !unread.is_empty() {
            self.notes.drops(format!("files that this solver and model do not need: {}", unread.join(", ")));
        }
    }
}

/// In alphabetical order.
pub fn names_in(folder: &Path) -> Vec<String> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut names: Vec<String> = entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    names.sort();
    names
}

/// The names of the folders that are times, from the earliest.
pub fn times(folder: &Path) -> Vec<String> {
    let timed = |name: String| Some((name.parse().ok().filter(|time: &f64| time.is_finite())?, name));
    let mut times: Vec<(f64, String)> = names_in(folder).into_iter().filter_map(timed).collect();
    times.sort_by(|a, b| a.0.total_cmp(&b.0));
    times.into_iter().map(|time| time.1).collect()
}
