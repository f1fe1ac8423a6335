//! Prints the tokens of a Python file, with INDENT and DEDENT, much as `python3 -m tokenize` does.
//!
//! ```text
//! cargo run --example python [FILE]
//! ```

#[path = "../common/mod.rs"]
mod common;
#[path = "../common/document.rs"]
mod document;
mod lexer;

use std::process::ExitCode;

use crate::document::Document;

fn main() -> ExitCode {
    common::run(|out| {
        let Document { name, mut text } =
            Document::from_arguments(include_str!("../samples/sample.py"))?;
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
