//! Prints the tokens of a JavaScript file. One whose name ends in `.mjs` is a module, and any other a script.
//!
//! ```text
//! cargo run --example javascript [FILE]
//! ```

#[path = "../common/mod.rs"]
mod common;
mod context;
#[path = "../common/document.rs"]
mod document;
mod lexer;
mod token;

use std::process::ExitCode;

use crate::document::Document;
use crate::lexer::Lexer;
use crate::token::Goal;

fn main() -> ExitCode {
    common::run(|out| {
        let Document { name, text } =
            Document::from_arguments(include_str!("../samples/sample.js"))?;
        let goal = if name.ends_with(".mjs") {
            Goal::Module
        } else {
            Goal::Script
        };
        let mut lexer = Lexer::new(&text, goal);
        while let Some(token) = lexer.next() {
            let (start, text) = (lexer.scanner.location(), lexer.scanner.slice());
            let token = token.map_err(|error| format!("{name}:{start}: {error:#}: {text:?}"))?;
            let (place, kind) = (start.to_string(), format!("{token:?}"));
            writeln!(out, "{place:<8} {kind:<14} {text:?}")?;
        }
        Ok(())
    })
}
