//! Writing files so that no work is lost.
//!
//! The files of a command are first written whole into a hidden folder inside the output folder, and
//! only then renamed into place: a kill or a full disk leaves the earlier files as they were. A
//! manifest lists what was written, with checksums, so that the next run can remove the results that
//! it does not replace, and nothing else. A file of the user's that is in the way is renamed.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use serde::{Deserialize, Serialize};

use super::file_stems;
use crate::plot::Figure;
use rans2d_base::order::Order;
use rans2d_base::parallel;

const STAGING_PREFIX: &str = ".rans2d-staging-";
/// Scripts take this file as the sign of a finished run, so it is put in place last.
const LAST: &str = "summary.json";
/// A checkpoint is known by this: a run that was killed has left it in no manifest.
const OWN_EXTENSION: &str = ".rans2d";

/// A file or a folder that could not be written.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {cause}", path.display())]
pub struct WriteError {
    path: PathBuf,
    cause: io::Error,
}

impl WriteError {
    #[doc(hidden)]
    pub fn new(path: &Path, cause: io::Error) -> Self {
        Self { path: path.into(), cause }
    }
}

fn at(path: &Path) -> impl FnOnce(io::Error) -> WriteError {
    move |cause| WriteError::new(path, cause)
}

/// A line of the manifest.
#[derive(Clone, Serialize, Deserialize)]
struct Entry {
    name: String,
    checksum: u32,
}

#[derive(Serialize, Deserialize)]
struct Manifest {
    format: u32,
    files: Vec<Entry>,
}

/// An output folder, open for one set of files. Dropped without [`Folder::commit`], it changes nothing.
pub struct Folder {
    path: PathBuf,
    manifest: String,
    staging: tempfile::TempDir,
    /// Tells other processes that the staging folder is in use.
    _in_use: Option<File>,
    staged: Mutex<Vec<(PathBuf, Entry)>>,
    /// Files that are in place already, and belong to the set.
    kept: Mutex<Vec<Entry>>,
    durable: bool,
}

impl Folder {
    /// Makes the folder and shows that it can be written. Each `command` has its own manifest, and so
    /// leaves the files of the others alone.
    pub fn open(path: &Path, command: &str) -> Result<Self, WriteError> {
        fs::create_dir_all(path).map_err(at(path))?;
        let _alone = lock(path);
        remove_abandoned_staging(path);
        let staging = tempfile::Builder::new().prefix(STAGING_PREFIX).tempdir_in(path).map_err(|error| {
            // The message of the error itself names the hidden folder.
            at(path)(error.kind().into())
        })?;
        Ok(Self {
            path: path.into(),
            manifest: format!(".rans2d-{command}.json"),
            _in_use: lock(staging.path()),
            staging,
            staged: Mutex::default(),
            kept: Mutex::default(),
            durable: false,
        })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Has each file reach the disk before it replaces an old one, so that it outlasts a power cut too.
    pub fn make_durable(&mut self) {
        self.durable = true;
    }

    /// Writes a file for [`Folder::commit`] to put at `name`, a relative path with `/` between its parts.
    /// Any part that a user chose must be a [`super::file_stem`].
    pub fn stage(&self, name: &str, content: impl AsRef<[u8]>) -> Result<(), WriteError> {
        self.stage_with(name, |file| file.write_all(content.as_ref()))
    }

    /// The same for a file that is written in pieces, which should be large: there is no buffer.
    pub fn stage_with(
        &self,
        name: &str,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), WriteError> {
        let staged = self.write_staged(name, write)?;
        self.staged.lock().unwrap_or_else(PoisonError::into_inner).push(staged);
        Ok(())
    }

    /// Stages each figure as `plots/NAME.svg`.
    pub fn stage_figures<'a>(&self, figures: impl IntoIterator<Item = &'a Figure>) -> Result<(), WriteError> {
        let figures: Vec<&Figure> = figures.into_iter().collect();
        let stems = file_stems(figures.iter().map(|figure| figure.name.as_str()));
        let named: Vec<_> = figures.iter().zip(stems).collect();
        parallel::map(&named, |(figure, stem)| self.stage(&format!("plots/{stem}.svg"), &figure.svg))
            .into_iter()
            .collect()
    }

    /// Replaces one file at once. It does not enter the manifest.
    pub fn replace(&self, name: &str, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), WriteError> {
        let (staged, _) = self.write_staged(name, write)?;
        let target = self.path.join(name);
        self.make_way(name)?;
        put_in_place(&staged, &target).map_err(at(&target))
    }

    /// Replaces one file at once, as a result of this command that a later set of files may replace or remove.
    pub fn publish(&self, name: &str, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), WriteError> {
        let (staged, entry) = self.write_staged(name, write)?;
        let (_alone, mut files) = (lock(&self.path), self.earlier_files());
        self.make_way(name)?;
        if files.iter().all(|old| old.name != name) {
            self.set_aside(&entry)?;
        }
        files.retain(|old| old.name != name);
        files.push(entry);
        self.replace(&self.manifest, |file| file.write_all(&serde_json::to_vec(&Manifest { format: 1, files })?))?;
        let target = self.path.join(name);
        put_in_place(&staged, &target).map_err(at(&target))
    }

    /// Makes those published files part of the set to be committed that are `wanted`, and returns their names.
    pub fn keep(&self, wanted: &HashSet<String>) -> HashSet<String> {
        let mut kept = self.kept.lock().unwrap_or_else(PoisonError::into_inner);
        kept.extend(self.earlier_files().into_iter().filter(|old| wanted.contains(&old.name)));
        kept.iter().map(|entry| entry.name.clone()).collect()
    }

    /// The same from any working folder.
    pub fn full_path(&self) -> PathBuf {
        fs::canonicalize(&self.path).unwrap_or_else(|_| self.path.clone())
    }

    /// Puts the staged files in place, and removes those of the earlier run that they do not replace.
    pub fn commit(mut self) -> Result<(), WriteError> {
        let mut staged = std::mem::take(self.staged.get_mut().unwrap_or_else(PoisonError::into_inner));
        staged.order_by(|(_, a), (_, b)| (a.name == LAST, &a.name).cmp(&(b.name == LAST, &b.name)));
        let _alone = lock(&self.path);
        staged.iter().try_for_each(|(_, entry)| self.make_way(&entry.name))?;

        let earlier = self.earlier_files();
        // A case is there to be taken further, so one that has been edited is the user's.
        let is_result = |old: &Entry| !old.name.ends_with(".toml") || self.is_unchanged(old);
        let is_ours =
            |name: &str| name.ends_with(OWN_EXTENSION) || earlier.iter().any(|old| old.name == name && is_result(old));
        staged.iter().filter(|(_, entry)| !is_ours(&entry.name)).try_for_each(|(_, entry)| self.set_aside(entry))?;

        let kept = std::mem::take(self.kept.get_mut().unwrap_or_else(PoisonError::into_inner));
        let files: Vec<Entry> = staged.iter().map(|(_, entry)| entry.clone()).chain(kept).collect();
        let stale: Vec<&Entry> = earlier.iter().filter(|old| files.iter().all(|new| new.name != old.name)).collect();
        // The stale files stay listed, in case this process is killed before it has removed them.
        let still_here = stale.iter().copied().filter(|entry| self.path.join(&entry.name).exists());
        let manifest = Manifest { format: 1, files: files.iter().chain(still_here).cloned().collect() };
        self.replace(&self.manifest, |file| file.write_all(&serde_json::to_vec(&manifest)?))?;

        stale.iter().try_for_each(|entry| self.remove_if_unchanged(entry))?;
        for (source, entry) in &staged {
            let target = self.path.join(&entry.name);
            put_in_place(source, &target).map_err(at(&target))?;
        }
        // These fail, as they should, where there is nothing to remove or a subfolder is not empty.
        parallel::map(&staged, |(displaced, _)| drop(fs::remove_file(displaced)));
        for (subfolder, _) in stale.iter().filter_map(|entry| entry.name.rsplit_once('/')) {
            let _ = fs::remove_dir(self.path.join(subfolder));
        }
        Ok(())
    }

    fn write_staged(
        &self,
        name: &str,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(PathBuf, Entry), WriteError> {
        let attempt = || {
            if !stays_inside(name) {
                return Err(io::ErrorKind::InvalidFilename.into());
            }
            let staged = self.staging.path().join(name.replace('/', "-") + &suffix(name));
            // An earlier version may lie here, which someone may still be reading.
            let _ = fs::remove_file(&staged);
            let mut file = flate2::CrcWriter::new(File::create_new(&staged)?);
            write(&mut file)?;
            if self.durable {
                file.get_ref().sync_all()?;
            }
            Ok((staged, Entry { name: name.into(), checksum: file.crc().sum() }))
        };
        attempt().map_err(at(&self.path.join(name)))
    }

    /// Sees to it that a file can be renamed to `name`.
    fn make_way(&self, name: &str) -> Result<(), WriteError> {
        let target = self.path.join(name);
        if target.is_dir() {
            return Err(at(&target)(io::ErrorKind::IsADirectory.into()));
        }
        match target.parent() {
            Some(parent) if !parent.is_dir() => fs::create_dir_all(parent).map_err(at(parent)),
            _ => Ok(()),
        }
    }

    /// Keeps a file that rans2d did not write, and that differs from the one to come, as `NAME.kept-1`.
    fn set_aside(&self, entry: &Entry) -> Result<(), WriteError> {
        let target = self.path.join(&entry.name);
        if !target.exists() || self.is_unchanged(entry) {
            return Ok(());
        }
        let mut names = (1..).map(|number| self.path.join(format!("{}.kept-{number}", entry.name)));
        let free = names.find(|name| !name.exists()).unwrap_or_default();
        fs::rename(&target, free).map_err(at(&target))
    }

    fn is_unchanged(&self, entry: &Entry) -> bool {
        let path = self.path.join(&entry.name);
        path.is_file() && fs::read(path).is_ok_and(|bytes| crc32fast::hash(&bytes) == entry.checksum)
    }

    fn earlier_files(&self) -> Vec<Entry> {
        let bytes = fs::read(self.path.join(&self.manifest)).unwrap_or_default();
        let files = serde_json::from_slice(&bytes).map_or(Vec::new(), |manifest: Manifest| manifest.files);
        files.into_iter().filter(|entry| stays_inside(&entry.name)).collect()
    }

    /// A file that has been changed since it was written is the user's.
    fn remove_if_unchanged(&self, entry: &Entry) -> Result<(), WriteError> {
        let path = self.path.join(&entry.name);
        if self.is_unchanged(entry) {
            fs::remove_file(&path).map_err(at(&path))?;
        }
        Ok(())
    }
}

/// Replaces one file atomically, making its folder if need be.
pub fn write_file(path: &Path, content: impl AsRef<[u8]>) -> Result<(), WriteError> {
    let name = path.file_name().and_then(|name| name.to_str());
    let name = name.ok_or_else(|| at(path)(io::ErrorKind::InvalidFilename.into()))?;
    let parent = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    Folder::open(parent, "file")?.replace(name, |file| file.write_all(content.as_ref()))
}

/// Renames `source` to `target`, perhaps leaving at `source` the file that was there.
///
/// Renaming over a file frees its blocks and, on ext4, allocates those of the new one. An exchange
/// does neither, so that a whole set of files changes over in a fraction of a millisecond.
fn put_in_place(source: &Path, target: &Path) -> io::Result<()> {
    #[cfg(target_os = "linux")]
    {
        use rustix::fs::{CWD, RenameFlags, renameat_with};
        if renameat_with(CWD, source, CWD, target, RenameFlags::EXCHANGE).is_ok() {
            return Ok(());
        }
    }
    fs::rename(source, target)
}

/// Keeps apart, in the flat staging folder, names that differ only in where their parts end.
fn suffix(name: &str) -> String {
    format!(".{:08x}", crc32fast::hash(name.as_bytes()))
}

fn stays_inside(name: &str) -> bool {
    Path::new(name).components().all(|part| matches!(part, Component::Normal(_)))
}

/// Locks a folder until the result is dropped, where the system can.
fn lock(folder: &Path) -> Option<File> {
    File::open(folder).ok().filter(|file| file.lock().is_ok())
}

/// Removes what killed runs left behind: staging folders that no process has locked.
fn remove_abandoned_staging(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let is_staging = entry.file_name().to_string_lossy().starts_with(STAGING_PREFIX);
        if is_staging && File::open(entry.path()).is_ok_and(|file| file.try_lock().is_ok()) {
            // What cannot be removed does no harm.
            let _ = fs::remove_dir_all(entry.path());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn write(path: &Path, command: &str, names: &[&str]) -> Result<(), WriteError> {
        let folder = Folder::open(path, command)?;
        names.iter().try_for_each(|name| folder.stage(name, command))?;
        folder.commit()
    }

    #[test]
    fn only_untouched_stale_results_of_the_same_command_are_removed() {
        let root = tempfile::tempdir().unwrap();
        let path = root.path();
        write(path, "run", &["kept", "old/stale", "edited"]).unwrap();
        write(path, "mesh", &["other"]).unwrap();
        fs::write(path.join("edited"), "mine").unwrap();
        fs::write(path.join("foreign"), "mine").unwrap();
        write(path, "run", &["kept"]).unwrap();
        let exists = ["kept", "old", "edited", "foreign", "other"].map(|name| path.join(name).exists());
        assert_eq!(exists, [true, false, true, true, true]);
    }

    #[test]
    fn all_the_files_of_a_subfolder_may_change_their_names() {
        let root = tempfile::tempdir().unwrap();
        ["plots/a", "plots/b"].iter().for_each(|name| write(root.path(), "run", &[name]).unwrap());
        assert_eq!(["plots/a", "plots/b"].map(|name| root.path().join(name).exists()), [false, true]);
    }

    #[test]
    fn a_foreign_file_in_the_way_is_kept() {
        let root = tempfile::tempdir().unwrap();
        fs::write(root.path().join("a"), "mine").unwrap();
        (0..2).for_each(|_| write(root.path(), "run", &["a"]).unwrap());
        let read = |name| fs::read_to_string(root.path().join(name)).ok();
        assert_eq!(["a", "a.kept-1", "a.kept-2"].map(read), [Some("run".into()), Some("mine".into()), None]);
    }

    #[test]
    fn a_failure_replaces_nothing() {
        let root = tempfile::tempdir().unwrap();
        write(root.path(), "first", &["a"]).unwrap();
        fs::create_dir(root.path().join("z")).unwrap();
        for obstacle in ["z", "../outside"] {
            assert!(write(root.path(), "second", &["a", obstacle]).is_err());
            assert_eq!(fs::read_to_string(root.path().join("a")).unwrap(), "first");
        }
    }

    #[cfg(unix)]
    #[test]
    fn abandoned_staging_goes_and_that_of_a_running_process_stays() {
        let root = tempfile::tempdir().unwrap();
        let running = Folder::open(root.path(), "run").unwrap();
        let abandoned = root.path().join(format!("{STAGING_PREFIX}killed"));
        fs::create_dir(&abandoned).unwrap();
        write(root.path(), "run", &["a"]).unwrap();
        assert!(!abandoned.exists() && running.staging.path().exists());
    }
}
