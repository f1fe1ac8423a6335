//! The workspace in the build folder in which the published lexers are compiled.
//!
//! Each lexer has one folder of source, two libraries of it that differ in their dependency on
//! logos alone, and a program that links both. Files are written only when they change, so that
//! Cargo rebuilds no more than a change to posix-lex calls for.

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use super::subjects::{Part, Subject};
use crate::registry;

const BENCH: &str = env!("CARGO_MANIFEST_DIR");

const MAIN: &str = r#"
fn main() -> std::process::ExitCode {
    common::race::main(&logos::SIDE, &ours::SIDE, include_str!("files.txt"))
}
"#;

pub struct Workspace {
    folder: PathBuf,
}

impl Workspace {
    pub fn new() -> Result<Self> {
        let folder = env::current_exe()?.with_file_name("published");
        Ok(Self { folder })
    }

    /// The folder of `NAME@VERSION`, as it was published.
    pub fn package(&self, package: &str) -> Result<PathBuf> {
        registry::fetch(package, &self.folder.join("packages"))
    }

    /// Writes the crates for `subject`, whose program is to lex `files`.
    pub fn add(&self, subject: &Subject, files: &[PathBuf]) -> Result<()> {
        let Subject { name, version, .. } = subject;
        let package = self.package(&format!("{name}@{version}"))?;
        let folder = self.folder.join(name);
        copy_source(subject, &package, &folder.join("src"))?;

        let published = read(&package.join("Cargo.toml"))?;
        let edition = published.lines().find(|line| line.starts_with("edition"));
        let edition = edition.context("the package has no edition")?;
        let common = format!("common.path = {:?}", Path::new(BENCH).join("common"));
        let ours = Path::new(BENCH).join("../../posix-lex/logos");
        let features: String = (subject.features.iter())
            .map(|feature| format!("{feature} = []\n"))
            .collect();
        for (side, logos) in [
            ("logos", format!("\"={}\"", subject.logos)),
            (
                "ours",
                format!("{{ package = \"posix-lex-logos\", path = {ours:?} }}"),
            ),
        ] {
            let manifest = format!(
                "[package]\nname = \"{name}-{side}\"\n{edition}\n\
                 [lib]\npath = \"../src/lib.rs\"\n\
                 [lints.rust]\nwarnings = \"allow\"\n\
                 [features]\ndefault = {:?}\n{features}\
                 [dependencies]\nlogos = {logos}\n{common}\n{}\n",
                subject.features,
                subject.dependencies.join("\n"),
            );
            write(&folder.join(side).join("Cargo.toml"), &manifest)?;
        }

        let manifest = format!(
            "[package]\nname = \"{name}\"\nedition = \"2024\"\n\
             [[bin]]\nname = \"{name}\"\npath = \"main.rs\"\n\
             [dependencies]\n{common}\n\
             logos = {{ package = \"{name}-logos\", path = \"../logos\" }}\n\
             ours = {{ package = \"{name}-ours\", path = \"../ours\" }}\n"
        );
        let paths: String = (files.iter())
            .map(|file| format!("{}\n", file.display()))
            .collect();
        write(&folder.join("program/Cargo.toml"), &manifest)?;
        write(&folder.join("program/files.txt"), &paths)?;
        write(&folder.join("program/main.rs"), MAIN)
    }

    /// Builds the programs of `subjects`, which have been added.
    pub fn build(&self, subjects: &[&Subject]) -> Result<()> {
        let members: Vec<_> = (subjects.iter())
            .map(|subject| format!("{}/program", subject.name))
            .collect();
        let manifest = format!("[workspace]\nresolver = \"3\"\nmembers = {members:?}\n");
        write(&self.folder.join("Cargo.toml"), &manifest)?;
        let status = registry::cargo()
            .args(["build", "--release", "--keep-going"])
            .args(["--target-dir", "target"])
            .current_dir(&self.folder)
            .status()
            .context("cannot run cargo")?;
        ensure!(
            status.success(),
            "cargo failed in {}",
            self.folder.display()
        );
        Ok(())
    }

    pub fn program(&self, subject: &Subject) -> PathBuf {
        let name = format!("{}{}", subject.name, env::consts::EXE_SUFFIX);
        self.folder.join("target/release").join(name)
    }
}

/// Puts the driver in `folder`, as the root of a crate, and the parts of `package` beside it.
fn copy_source(subject: &Subject, package: &Path, folder: &Path) -> Result<()> {
    let driver = Path::new(BENCH).join(format!("drivers/{}.rs", subject.name));
    write(&folder.join("lib.rs"), &read(&driver)?)?;
    let copy = |name: &str, source: &str| {
        let edits = subject.port.iter();
        let source = edits.fold(source.to_owned(), |text, (old, new)| text.replace(old, new));
        write(&folder.join(format!("{name}.rs")), &source)
    };
    for part in subject.parts {
        match *part {
            Part::Module(file, name) => copy(name, &read(&package.join(file))?)?,
            Part::Items(file, names) => {
                let source = read(&package.join(file))?;
                for name in names {
                    let item = item(&source, name);
                    copy(
                        name,
                        &item.with_context(|| format!("{file} has no {name}"))?,
                    )?;
                }
            }
        }
    }
    Ok(())
}

/// The top-level item `name` with its attributes, from source that is laid out as rustfmt does.
fn item(source: &str, name: &str) -> Option<String> {
    let is_top = |line: &str| !line.starts_with([' ', '/']);
    let declares = |line: &&str| {
        let words: Vec<_> = line.split([' ', '(', '<', ':', ';']).collect();
        let keywords = ["const", "enum", "fn", "struct", "type"];
        let mut pairs = words.windows(2);
        is_top(line) && pairs.any(|pair| keywords.contains(&pair[0]) && pair[1] == name)
    };
    let lines: Vec<_> = source.lines().collect();
    let head = lines.iter().position(declares)?;
    let above = lines[..head].iter().rev();
    let start = head - above.take_while(|line| line.starts_with("#[")).count();
    let end =
        (head..lines.len()).find(|&at| is_top(lines[at]) && lines[at].ends_with(['}', ';']))?;
    Some(lines[start..=end].join("\n"))
}

fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
}

fn write(path: &Path, text: &str) -> Result<()> {
    if fs::read_to_string(path).is_ok_and(|old| old == text) {
        return Ok(());
    }
    fs::create_dir_all(path.parent().context("a file has a folder")?)?;
    Ok(fs::write(path, text)?)
}
