//! Gives the program a fingerprint of its own source, so that a sweep never reuses the numbers of another solver.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{fs, io};

/// All that decides the numbers of a run. The lock file is absent where rans2d is a dependency.
const SOURCES: [&str; 2] = ["src", "Cargo.lock"];

/// Of the name and the content of each file of the source in this `package`.
pub fn fingerprint(package: &Path) -> io::Result<u64> {
    let (mut hasher, mut left) = (DefaultHasher::new(), SOURCES.map(|name| package.join(name)).to_vec());
    while let Some(path) = left.pop() {
        if path.is_dir() {
            let entries = path.read_dir()?.map(|entry| Ok(entry?.path()));
            left.extend(entries.collect::<io::Result<std::collections::BTreeSet<_>>>()?);
        } else if path.exists() {
            (path.strip_prefix(package).ok(), fs::read(&path)?).hash(&mut hasher);
        }
    }
    Ok(hasher.finish())
}

fn main() -> io::Result<()> {
    for name in SOURCES.iter().filter(|name| Path::new(name).exists()) {
        println!("cargo::rerun-if-changed={name}");
    }
    println!("cargo::rustc-env=RANS2D_SOURCE={:016x}", fingerprint(Path::new("."))?);
    Ok(())
}
