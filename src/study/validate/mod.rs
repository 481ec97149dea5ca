//! The validation suite: flows defined in `validation/`, and closures without a mesh.

mod chapter;
mod charts;
mod definition;
mod flow;
mod formats;
mod measured;
mod reattachment;
mod report;
mod runs;
mod suite;

use std::path::{Path, PathBuf};

use chapter::Chapter;
use flow::Flow;
pub use report::Report;

use super::{Batch, across_cores};
use crate::input::{InputError, Result, suggestion};
use crate::lab::Findings;
use crate::lab::validation::{TOPICS, Topic};
use crate::output::Tone;

enum Entry {
    Flow(Box<Flow>),
    MeshFree(&'static Topic),
}

/// The chosen parts of the suite, with their measurements read.
pub struct Suite {
    entries: Vec<Entry>,
    data: Option<PathBuf>,
    /// Files of measurements that the folder of data lacks.
    missing: Vec<PathBuf>,
}

impl Suite {
    /// The parts with these `names`, or else all.
    pub fn new(names: &[String], data: Option<&Path>) -> Result<Self> {
        let known = || suite::FLOWS.iter().map(|flow| flow.0).chain(TOPICS.iter().map(|topic| topic.name));
        if let Some(name) = names.iter().find(|name| known().all(|known| known != *name)) {
            return Err(InputError::new(format!("the suite has no part `{name}`")).help(suggestion(name, known())));
        }
        if let Some(folder) = data.filter(|folder| !folder.is_dir()) {
            return Err(InputError::new(format!("`{}` is not a folder", folder.display())).help(WHERE_DATA_ARE));
        }
        let is_chosen = |name: &str| names.is_empty() || names.iter().any(|chosen| chosen == name);
        let (mut entries, mut missing, mut is_any_found) = (Vec::new(), Vec::new(), false);
        for (name, text) in suite::FLOWS.iter().filter(|flow| is_chosen(flow.0)) {
            let flow = Flow::new(name, text, data, &mut missing)?;
            is_any_found |= flow.has_measurements();
            entries.push(Entry::Flow(Box::new(flow)));
        }
        for topic in TOPICS.iter().filter(|topic| is_chosen(topic.name)) {
            for path in data.iter().flat_map(|data| topic.folders.iter().map(|folder| data.join(folder))) {
                is_any_found |= path.exists();
                missing.extend(Some(path).filter(|path| !path.exists()));
            }
            entries.push(Entry::MeshFree(topic));
        }
        if let Some(path) = missing.first().filter(|_| !is_any_found) {
            let cause = format!("none of the measurements is there, such as `{}`", path.display());
            return Err(InputError::new(cause).help(WHERE_DATA_ARE));
        }
        Ok(Self { entries, data: data.map(Path::to_owned), missing })
    }

    /// The name and the title of each part.
    pub fn contents(&self) -> impl Iterator<Item = [&str; 2]> {
        self.entries.iter().map(|entry| match entry {
            Entry::Flow(flow) => [flow.name, flow.title()],
            Entry::MeshFree(topic) => [topic.name, topic.title],
        })
    }

    /// `None` if the batch was stopped.
    pub fn run(self, batch: Batch) -> Result<Option<Report>> {
        let chapters = across_cores(&self.entries, |entry| match entry {
            Entry::Flow(flow) => flow.assess(batch),
            Entry::MeshFree(_) if (batch.should_stop)() => Ok(None),
            Entry::MeshFree(topic) => Ok(Some(Chapter::new(topic.name, self.assess(topic)?))),
        });
        let chapters: Option<Vec<Chapter>> = chapters.into_iter().collect::<Result<_>>()?;
        Ok(chapters.map(|chapters| Report::new(chapters, self.data.is_some(), &self.missing)))
    }

    fn assess(&self, topic: &Topic) -> Result<Findings> {
        let data = self.data.as_deref().filter(|data| topic.folders.iter().any(|folder| data.join(folder).exists()));
        if data.is_some() || topic.folders.is_empty() {
            return (topic.findings)(data.unwrap_or(Path::new("")));
        }
        let mut findings = Findings::new(topic.title);
        let folders = topic.folders.join(", ");
        findings.notice(Tone::Warning, format!("Not run: it needs --data with the folders {folders}."));
        Ok(findings)
    }
}

const WHERE_DATA_ARE: &str = "docs/validation.md says where the public files are, and how to lay them out";
