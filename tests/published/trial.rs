//! A copy of a published crate in the build folder, and runs of its tests.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::manifest::Manifest;
use crate::outcome::Outcome;
use crate::registry;

/// What a crate's `logos` is.
#[derive(Clone, Copy)]
pub enum Side {
    Logos,
    Ours,
}

impl Side {
    fn name(self) -> &'static str {
        match self {
            Self::Logos => "logos",
            Self::Ours => "posix-lex-logos",
        }
    }

    /// Packages leave out the snapshots of insta. The run on logos writes them, and ours is held to
    /// those.
    fn snapshot_updates(self) -> &'static str {
        match self {
            Self::Logos => "unseen",
            Self::Ours => "no",
        }
    }
}

pub struct Trial {
    /// The crate as it was published.
    package: PathBuf,
    /// The copy that both sides are built in, so that they share all but the lexer.
    copy: PathBuf,
    target: PathBuf,
    on_logos: Manifest,
    ours: Manifest,
}

impl Trial {
    pub fn new(package: &str, folder: &Path) -> Result<Self> {
        let package = registry::fetch(package, &folder.join("packages"))?;
        let on_logos = Manifest::parse(&fs::read_to_string(package.join("Cargo.toml"))?)?;
        let ours = Path::new(env!("CARGO_MANIFEST_DIR")).join("posix-lex/logos");
        let name = package.file_name().context("a package has a name")?;
        Ok(Self {
            copy: registry::copy_once(&package, &folder.join(name))?,
            target: folder.join("target"),
            ours: on_logos.without_logos(&ours)?,
            on_logos,
            package,
        })
    }

    /// `NAME-VERSION`.
    pub fn name(&self) -> String {
        let name = self.copy.file_name().unwrap_or_default();
        name.to_string_lossy().into_owned()
    }

    /// The file with all that Cargo and the tests printed.
    pub fn log(&self, side: Side) -> PathBuf {
        let name = format!("{}.{}.log", self.name(), side.name());
        self.copy.with_file_name(name)
    }

    /// Tests each target by itself, since one that cannot be built would stop them all.
    pub fn run(&self, side: Side) -> Result<Outcome> {
        let manifest = match side {
            Side::Logos => &self.on_logos,
            Side::Ours => &self.ours,
        };
        fs::write(self.copy.join("Cargo.toml"), manifest.text())?;
        let lock = self.package.join("Cargo.lock");
        if lock.exists() {
            fs::copy(lock, self.copy.join("Cargo.lock"))?;
        }

        let mut log = File::create(self.log(side))?;
        let mut outcome = Outcome::default();
        for target in self.targets()? {
            eprintln!("{} on {}: cargo test {target}", self.name(), side.name());
            writeln!(log, "== cargo test {target}")?;
            let mut command = self.cargo("test");
            command.args(target.split(' ')).stderr(log.try_clone()?);
            command.env("INSTA_UPDATE", side.snapshot_updates());
            let output = command.output().context("cannot run cargo")?;
            log.write_all(&output.stdout)?;
            let printed = String::from_utf8_lossy(&output.stdout);
            outcome.add(&target, &printed, output.status.success());
        }
        Ok(outcome)
    }

    /// The arguments that pick each target with tests.
    fn targets(&self) -> Result<Vec<String>> {
        let mut command = self.cargo("metadata");
        let output = command.args(["--no-deps", "--format-version=1"]).output()?;
        let errors = String::from_utf8_lossy(&output.stderr);
        ensure!(output.status.success(), "cargo failed:\n{errors}");
        let metadata: Value = serde_json::from_slice(&output.stdout)?;
        let targets = metadata["packages"][0]["targets"].as_array();

        let mut picks = Vec::new();
        for target in targets.context("cargo lists no targets")? {
            if target["test"] == true {
                picks.push(
                    match (target["kind"][0].as_str(), target["name"].as_str()) {
                        (Some(kind @ ("bin" | "test" | "example" | "bench")), Some(name)) => {
                            format!("--{kind} {name}")
                        }
                        _ => "--lib".to_owned(),
                    },
                );
            }
            if target["doctest"] == true {
                picks.push("--doc".to_owned());
            }
        }
        Ok(picks)
    }

    fn cargo(&self, subcommand: &str) -> Command {
        let mut command = registry::cargo();
        command
            .arg(subcommand)
            .current_dir(&self.copy)
            .env("CARGO_TARGET_DIR", &self.target)
            .env("CARGO_PROFILE_DEV_DEBUG", "false");
        command
    }
}
