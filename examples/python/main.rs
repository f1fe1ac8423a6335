//! Prints the tokens of a Python file, with INDENT and DEDENT, much as `python3 -m tokenize` does.
//!
//! ```text
//! cargo run --example python [FILE]
//! ```

mod coding;
#[path = "../common/mod.rs"]
mod common;
#[path = "../common/document.rs"]
#[allow(dead_code, reason = "Python files are not read in the usual way")]
mod document;
mod lexer;

use std::fs;
use std::path::Path;
use std::process::ExitCode;

use crate::common::{Failure, input};
use crate::document::Document;

/// The text of a file in the coding that it declares. As for CPython, LF, CRLF and CR all end a line.
fn read(file: &Path) -> Result<String, Failure> {
    let name = file.display();
    let bytes = fs::read(file).map_err(|error| format!("{name}: {error}"))?;
    let text = match coding::decode(&bytes).map_err(|error| format!("{name}: {error}"))? {
        Some(text) => text,
        None => {
            input::text(file, &bytes).map_err(|error| format!("{error}, or declare its coding"))?
        }
    };
    let text = text.strip_prefix('\u{FEFF}').unwrap_or(&text);
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

fn main() -> ExitCode {
    common::run(|out| {
        let Document { name, mut text } =
            Document::read_by(read, include_str!("../samples/sample.py"))?;
        lexer::terminate(&mut text);
        let mut scanner = lexer::lexer(&text);
        while let Some(token) = scanner.next() {
            let start = scanner.location();
            let token = token
                .map_err(|error| format!("{name}:{start}: {error:#}: {:?}", scanner.slice()))?;
            let (place, kind) = (start.to_string(), format!("{token:?}").to_uppercase());
            writeln!(out, "{place:<8} {kind:<10} {:?}", scanner.slice())?;
        }
        Ok(())
    })
}
