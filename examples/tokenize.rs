//! Prints the tokens of a C, Rust or JSON file, each with its line and column.
//!
//! ```text
//! cargo run --example tokenize -- [--language c|rust|json] [FILE]
//! ```

#[path = "languages/c.rs"]
mod c;
mod common;
#[path = "languages/json.rs"]
mod json;
#[path = "languages/rust.rs"]
mod rust;

use std::ffi::OsStr;
use std::fmt::Debug;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use common::Failure;
use posix_lex::{Lexer, Scanner};

const USAGE: &str = "\
usage: tokenize [--language c|rust|json] [FILE]

Prints the tokens of FILE, or of a bundled sample. The extension picks the language.";

#[derive(Clone, Copy)]
enum Language {
    C,
    Rust,
    Json,
}

impl Language {
    /// The language with this name or extension.
    fn named(name: &OsStr) -> Option<Self> {
        match name.to_ascii_lowercase().to_str()? {
            "c" | "h" => Some(Self::C),
            "rust" | "rs" => Some(Self::Rust),
            "json" => Some(Self::Json),
            _ => None,
        }
    }

    fn of(file: &Path) -> Result<Self, String> {
        file.extension().and_then(Self::named).ok_or_else(|| {
            format!(
                "{}: cannot tell the language; pass --language c, rust or json",
                file.display()
            )
        })
    }

    fn sample(self) -> &'static str {
        match self {
            Self::C => include_str!("samples/sample.c"),
            Self::Rust => include_str!("samples/sample.rs"),
            Self::Json => include_str!("samples/sample.json"),
        }
    }

    fn read(self, file: &Path) -> Result<String, Failure> {
        Ok(match self {
            // Lines are numbered as by gcc, for which a lone CR ends one in any file.
            Self::C => common::input::read_as_saved(file)?
                .replace("\r\n", "\n")
                .replace('\r', "\n"),
            Self::Rust | Self::Json => common::input::read(file)?,
        })
    }

    fn print_tokens(self, source: &str, out: &mut dyn Write) -> Result<(), Failure> {
        match self {
            Self::C => print(c::Token::lexer(source), out),
            Self::Rust => print(rust::Token::lexer(source), out),
            Self::Json => print(json::Token::lexer(source), out),
        }
    }
}

fn main() -> ExitCode {
    common::run(|out| {
        let (mut language, mut file) = (None, None);
        let mut arguments = std::env::args_os().skip(1);
        while let Some(argument) = arguments.next() {
            if argument == "--help" || argument == "-h" {
                return Ok(writeln!(out, "{USAGE}")?);
            } else if argument == "--language" {
                let named = arguments.next().and_then(|name| Language::named(&name));
                language = Some(named.ok_or("--language takes c, rust or json")?);
            } else if file.is_none() && !argument.as_encoded_bytes().starts_with(b"-") {
                file = Some(PathBuf::from(argument));
            } else {
                return Err(format!("unexpected argument {}\n{USAGE}", argument.display()).into());
            }
        }

        let Some(file) = file else {
            let language = language.unwrap_or(Language::Rust);
            return language.print_tokens(language.sample(), out);
        };
        let language = language.map_or_else(|| Language::of(&file), Ok)?;
        language.print_tokens(&language.read(&file)?, out)
    })
}

/// Prints errors in their place among the tokens, and fails at the end if there were any.
fn print<'s, T>(mut scanner: Scanner<'s, T>, out: &mut dyn Write) -> Result<(), Failure>
where
    T: Lexer<'s, Source = str, Error = posix_lex::Error> + Debug,
{
    let mut errors = 0;
    while let Some(token) = scanner.next() {
        let location = scanner.location().to_string();
        match token {
            Ok(token) => writeln!(out, "{location:<8} {token:?}")?,
            Err(error) => {
                errors += 1;
                writeln!(out, "{location:<8} error: {error}: {:?}", scanner.slice())?;
            }
        }
    }
    match errors {
        0 => Ok(()),
        1 => Err("the input has 1 lexical error".into()),
        _ => Err(format!("the input has {errors} lexical errors").into()),
    }
}
