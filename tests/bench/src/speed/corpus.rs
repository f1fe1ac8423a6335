//! Where the real inputs come from. None is kept in this repository: they are files of packages
//! in the lock file, of the installed Python, and of Debian's `postgresql` and `iso-codes`.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use anyhow::{Context, Result, ensure};
use peers::{Language, Text};

use super::reshape;
use crate::input;
use crate::packages::{self, Package};

/// Files in one language, each lexed by a lexer of its own.
pub struct Corpus {
    pub name: String,
    pub language: Language,
    files: Box<dyn Fn() -> Result<Vec<PathBuf>>>,
}

impl Corpus {
    fn new(
        language: Language,
        name: &str,
        files: impl Fn() -> Result<Vec<PathBuf>> + 'static,
    ) -> Self {
        Self {
            name: name.to_owned(),
            language,
            files: Box::new(files),
        }
    }

    /// Reads the files. The generators recover from errors in different ways, so a file that the
    /// grammar does not cover could not be compared, and is left out with a note.
    pub fn read(&self) -> Result<Text> {
        let mut sources = Vec::new();
        for file in (self.files)()? {
            match input::read(&file) {
                Ok(source) => match reshape::first_error(self.language, &source) {
                    None => sources.push(source),
                    Some(at) => {
                        let line = source[..at].matches('\n').count() + 1;
                        eprintln!("left out {}: an error token on line {line}", file.display());
                    }
                },
                Err(error) => eprintln!("left out {error}"),
            }
        }
        let text = Text::from_iter(sources);
        ensure!(text.bytes() > 0, "there is nothing to lex");
        Ok(text)
    }
}

/// The usual input for `language`.
pub fn standard(language: Language) -> Corpus {
    match language {
        Language::C => in_package(language, "sqlite3.c", "libsqlite3-sys", "sqlite3/sqlite3.c"),
        Language::Rust => in_package(language, "syn", "syn", "src"),
        Language::Python => Corpus::new(language, "standard library", python_library),
        Language::Sql => Corpus::new(language, "PostgreSQL's scripts", postgres_scripts),
        Language::Json => Corpus::new(language, "iso-codes", iso_codes),
    }
}

/// The JSON files under `POSIX_LEX_DATA`, if it is set.
pub fn json_benchmarks() -> Result<Vec<Corpus>> {
    let Some(data) = std::env::var_os("POSIX_LEX_DATA") else {
        return Ok(Vec::new());
    };
    let files = packages::files(&Path::new(&data).join("json"), &["json"])?;
    ensure!(!files.is_empty(), "POSIX_LEX_DATA has no json/*.json");
    Ok(Vec::from_iter(
        files.iter().map(|file| at(Language::Json, file)),
    ))
}

/// JSON that lists common words of many languages, in their own scripts.
pub fn stop_words() -> Corpus {
    in_package(
        Language::Json,
        "stop-words",
        "stop-words",
        "src/iso/stopwords-iso.json",
    )
}

/// The files in `language` at or below `path`.
pub fn at(language: Language, path: &Path) -> Corpus {
    let name = path
        .file_name()
        .unwrap_or(path.as_os_str())
        .to_string_lossy();
    let path = path.to_owned();
    Corpus::new(language, &name, move || {
        Ok(packages::files(&path, language.extensions())?)
    })
}

fn in_package(language: Language, name: &str, package: &'static str, file: &'static str) -> Corpus {
    static PACKAGES: OnceLock<std::io::Result<Vec<Package>>> = OnceLock::new();
    Corpus::new(language, name, move || {
        let dependencies = PACKAGES.get_or_init(packages::dependencies).as_ref()?;
        let path = packages::path_in(dependencies, package, file)?;
        Ok(packages::files(&path, language.extensions())?)
    })
}

/// The top-level modules: the packages beside them hold tests, tables and third-party code.
fn python_library() -> Result<Vec<PathBuf>> {
    let script = "import sysconfig; print(sysconfig.get_path('stdlib'))";
    let folder = printed_path("python3", &["-c", script])?;
    let mut files = Vec::new();
    for entry in folder.read_dir()? {
        files.push(entry?.path());
    }
    files.retain(|file| file.extension().is_some_and(|extension| extension == "py"));
    files.sort();
    Ok(files)
}

/// The scripts that create the system catalogues and the bundled extensions.
pub fn postgres_scripts() -> Result<Vec<PathBuf>> {
    let folder = printed_path("pg_config", &["--sharedir"]).context("install postgresql")?;
    let files = packages::files(&folder, &["sql"])?;
    ensure!(
        !files.is_empty(),
        "install postgresql: {} has no scripts",
        folder.display()
    );
    Ok(files)
}

/// The ISO lists of languages, regions and currencies.
fn iso_codes() -> Result<Vec<PathBuf>> {
    let prefix = printed_path("pkg-config", &["--variable=prefix", "iso-codes"]);
    let folder = prefix
        .context("install iso-codes and pkg-config")?
        .join("share/iso-codes/json");
    Ok(packages::files(&folder, &["json"])?)
}

fn printed_path(program: &str, arguments: &[&str]) -> Result<PathBuf> {
    let output = Command::new(program).args(arguments).output();
    let output = output.with_context(|| format!("cannot run {program}"))?;
    ensure!(output.status.success(), "{program} failed");
    Ok(String::from_utf8(output.stdout)?.trim_end().into())
}
