//! Where the public measurements are published, and how to know them.

use serde::Deserialize;

/// Files of one repository on GitHub, of which the suite needs all or none.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Source {
    /// Within the folder of data.
    pub folder: String,
    /// Whose measurements they are.
    pub credit: String,
    pub repository: String,
    pub commit: String,
    pub files: Vec<File>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct File {
    /// Within the repository.
    pub path: String,
    /// The text at which the digest starts; by default it covers all.
    #[serde(default)]
    pub from: String,
    pub sha256: String,
}

impl Source {
    /// Those that hold any of these files or folders of the data.
    pub fn of(paths: &[String]) -> Vec<Self> {
        #[derive(Deserialize)]
        struct List {
            source: Vec<Source>,
        }
        let List { source: mut sources } = toml::from_str(include_str!("sources.toml")).expect("a test reads it");
        sources.retain(|source| {
            let holds =
                |path: &String| source.files.iter().any(|file| *path == format!("{}/{}", source.folder, file.name()));
            paths.contains(&source.folder) || paths.iter().any(holds)
        });
        sources
    }

    pub fn citation(&self) -> String {
        format!("{} (github.com/{}, commit {:.12})", self.credit, self.repository, self.commit)
    }
}

impl File {
    pub fn name(&self) -> &str {
        self.path.rsplit('/').next().unwrap_or_default()
    }
}
