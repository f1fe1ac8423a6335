//! Finds the sources of registry packages, which are real inputs that a lock file pins.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

use serde_json::Value;

/// A package that Cargo has downloaded.
pub struct Package {
    pub name: String,
    pub folder: PathBuf,
}

/// The registry packages in this crate's lock file, for every platform. Cargo fetches any that are
/// missing, and compiles none.
pub fn dependencies() -> io::Result<Vec<Package>> {
    let output = Command::new(env!("CARGO"))
        .args(["metadata", "--format-version=1"])
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()?;
    if !output.status.success() {
        return Err(io::Error::other(String::from_utf8_lossy(&output.stderr)));
    }
    let metadata: Value = serde_json::from_slice(&output.stdout)?;
    let package = |package: &Value| {
        package["source"].as_str()?;
        Some(Package {
            name: package["name"].as_str()?.to_owned(),
            folder: Path::new(package["manifest_path"].as_str()?)
                .parent()?
                .to_owned(),
        })
    };
    Ok(metadata["packages"]
        .as_array()
        .into_iter()
        .flatten()
        .filter_map(package)
        .collect())
}

/// The path of `file` in the last listed version of the package `name`.
pub fn path_in(packages: &[Package], name: &str, file: &str) -> io::Result<PathBuf> {
    let package = packages.iter().rfind(|package| package.name == name);
    let missing = || io::Error::other(format!("{name} is not a dependency"));
    Ok(package.ok_or_else(missing)?.folder.join(file))
}

/// The files at or below `path` that have one of `extensions`, in order of name.
pub fn files(path: &Path, extensions: &[&str]) -> io::Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    let mut pending = vec![path.to_owned()];
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            for entry in fs::read_dir(path)? {
                pending.push(entry?.path());
            }
        } else if extensions
            .iter()
            .any(|wanted| path.extension() == Some(wanted.as_ref()))
        {
            found.push(path);
        }
    }
    found.sort();
    Ok(found)
}
