//! Takes a published crate from the registry into a build folder. The benchmarks use this too.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

use anyhow::{Context, Result, ensure};

/// The Cargo that built this program, kept to its compiler: some packages name another to rustup.
pub fn cargo() -> Command {
    let mut command = Command::new(env!("CARGO"));
    if let Some(toolchain) = option_env!("RUSTUP_TOOLCHAIN") {
        command.env("RUSTUP_TOOLCHAIN", toolchain);
    }
    command
}

/// The folder `NAME-VERSION` under `parent`, with the files of `package` as they were published.
/// `package` is `NAME@VERSION`, or `NAME` for the latest version that this compiler can build.
pub fn fetch(package: &str, parent: &Path) -> Result<PathBuf> {
    if let Some((name, version)) = package.split_once('@') {
        let folder = parent.join(format!("{name}-{version}"));
        if folder.exists() {
            return Ok(folder);
        }
    }
    let name = download(package)?;
    copy_once(&unpacked(&name)?, &parent.join(name))
}

/// Copies the folder `from` unless `to` exists, and gives `to`.
pub fn copy_once(from: &Path, to: &Path) -> Result<PathBuf> {
    if !to.exists() {
        // An interrupted copy must not pass for a whole one.
        let mut partial = to.as_os_str().to_owned();
        partial.push(".partial");
        copy(from, partial.as_ref())?;
        fs::rename(partial, to)?;
    }
    Ok(to.to_owned())
}

/// Has Cargo download `package` alone, without its dependencies, and gives its `NAME-VERSION`.
fn download(package: &str) -> Result<String> {
    let output = cargo()
        .args(["info", "--color=never", package])
        // Within a workspace, Cargo would prefer the version that is locked there.
        .current_dir(env::temp_dir())
        .output()
        .context("cannot run cargo")?;
    let errors = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "cannot fetch {package}:\n{errors}");

    let info = String::from_utf8(output.stdout)?;
    let word_after = |label| {
        let rest = info.lines().find_map(|line| line.strip_prefix(label));
        let word = rest.and_then(|rest| rest.split_whitespace().next());
        word.with_context(|| format!("cargo did not describe {package}"))
    };
    Ok(format!("{}-{}", word_after("")?, word_after("version: ")?))
}

/// Where Cargo has unpacked `NAME-VERSION`.
fn unpacked(name: &str) -> Result<PathBuf> {
    let home = env::var_os("CARGO_HOME").map(PathBuf::from);
    let home = home.or_else(|| Some(env::home_dir()?.join(".cargo")));
    let sources = home.context("set CARGO_HOME")?.join("registry/src");
    let registries = sources.read_dir()?.flatten();
    let mut folders = registries.map(|registry| registry.path().join(name));
    let folder = folders.find(|folder| folder.exists());
    folder.with_context(|| format!("{name} is not under {}", sources.display()))
}

fn copy(from: &Path, to: &Path) -> io::Result<()> {
    fs::create_dir_all(to)?;
    for entry in from.read_dir()? {
        let entry = entry?;
        let to = to.join(entry.file_name());
        if entry.file_type()?.is_dir() {
            copy(&entry.path(), &to)?;
        } else {
            fs::copy(entry.path(), to)?;
        }
    }
    Ok(())
}
