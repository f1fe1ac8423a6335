//! Finds the sources of registry packages, which are real inputs at pinned versions.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

use anyhow::{Context, Result, ensure};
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

/// The folder of the npm package `name@version`, which is unpacked in the build folder once.
pub fn npm(package: &str) -> Result<PathBuf> {
    let folder = env::current_exe()?.with_file_name("npm").join(package);
    if !folder.exists() {
        let partial = folder.with_extension("partial");
        fs::create_dir_all(&partial)?;
        let run = |program: &str, arguments: &[&str]| {
            let mut command = Command::new(program);
            let output = command.args(arguments).current_dir(&partial).output();
            let output = output.with_context(|| format!("install {program}"))?;
            let errors = String::from_utf8_lossy(&output.stderr);
            ensure!(output.status.success(), "{program} failed:\n{errors}");
            Ok(String::from_utf8(output.stdout)?)
        };
        let archive = run("npm", &["pack", package])?;
        run("tar", &["-xzf", archive.trim_end()])?;
        fs::rename(partial, &folder)?;
    }
    Ok(folder.join("package"))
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
