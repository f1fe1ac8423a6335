//! Small crates written at run time, to measure what a user's build costs. They live in the target
//! folder and start from this crate's lock file.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use common::rules::{Derive, Grammar};

const BENCH: &str = env!("CARGO_MANIFEST_DIR");
const EMPTY: &str = "fn main() {}";

/// One of Cargo's two default profiles.
#[derive(Clone, Copy)]
pub enum Profile {
    Debug,
    Release,
}

/// A binary crate whose only dependency is one derive's package.
pub struct Scratch {
    derive: Derive,
    folder: PathBuf,
}

impl Scratch {
    pub fn new(derive: Derive) -> Result<Self> {
        let folder = env::current_exe()?
            .with_file_name("scratch")
            .join(derive.package());
        let dependency = match derive {
            Derive::PosixLex => format!(
                "{{ path = {:?} }}",
                Path::new(BENCH).join("../../posix-lex")
            ),
            Derive::Logos => r#""0.16""#.to_owned(),
        };
        let manifest = format!(
            "[package]\nname = \"scratch\"\nedition = \"2024\"\n[workspace]\n\
             [dependencies]\n{} = {dependency}\n\
             [profile.release]\nstrip = true\n",
            derive.package(),
        );
        fs::create_dir_all(folder.join("src"))?;
        fs::write(folder.join("Cargo.toml"), manifest)?;
        fs::copy(
            Path::new(BENCH).join("Cargo.lock"),
            folder.join("Cargo.lock"),
        )?;
        let scratch = Self { derive, folder };
        scratch.write_file("main.rs", EMPTY)?;
        Ok(scratch)
    }

    /// Makes the program `main` with `grammar`'s `Token` in scope. The next build compiles it anew.
    pub fn write(&self, grammar: &Grammar, main: &str) -> Result<()> {
        let tokens = self.derive.token_enum(grammar);
        self.write_file(
            "main.rs",
            &format!("{main}\nuse {} as _;\n{tokens}", self.derive.path()),
        )
    }

    pub fn write_file(&self, name: &str, source: &str) -> Result<()> {
        Ok(fs::write(self.folder.join("src").join(name), source)?)
    }

    /// Builds an empty program, so that the next build finds the dependencies ready.
    pub fn warm(&self, profile: Profile) -> Result<()> {
        self.write_file("main.rs", EMPTY)?;
        self.build(profile).map(drop)
    }

    /// Removes everything that has been built.
    pub fn clean(&self) -> Result<()> {
        self.cargo(&["clean"]).map(drop)
    }

    /// Builds the program, and says how long that took.
    pub fn build(&self, profile: Profile) -> Result<Duration> {
        match profile {
            Profile::Debug => self.cargo(&["build"]),
            Profile::Release => self.cargo(&["build", "--release"]),
        }
    }

    /// The program that the release profile built, without its symbols.
    pub fn binary(&self) -> PathBuf {
        self.folder
            .join("target/release/scratch")
            .with_extension(env::consts::EXE_EXTENSION)
    }

    fn cargo(&self, arguments: &[&str]) -> Result<Duration> {
        let start = Instant::now();
        let output = Command::new(env!("CARGO"))
            .args(arguments)
            .args(["--offline", "--quiet", "--target-dir", "target"])
            .current_dir(&self.folder)
            // Either cache would serve the generated code of the round before.
            .env("CARGO_INCREMENTAL", "0")
            .env("RUSTC_WRAPPER", "")
            .output()
            .context("cannot run cargo")?;
        let errors = String::from_utf8_lossy(&output.stderr);
        ensure!(
            output.status.success(),
            "cargo failed in {}:\n{errors}",
            self.folder.display()
        );
        Ok(start.elapsed())
    }
}
