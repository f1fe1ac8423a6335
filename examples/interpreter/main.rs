//! An interpreter for Tiny, a language with string interpolation, nested comments and indented
//! blocks. `examples/samples/sample.tiny` shows all of it, and `lexer.rs` is the part to read.
//!
//! ```text
//! cargo run --example interpreter [FILE]
//! ```

#[path = "../common/mod.rs"]
mod common;
#[path = "../common/document.rs"]
mod document;
mod eval;
mod lexer;
mod parser;
mod report;
mod tree;

use std::process::ExitCode;

use posix_lex::Lexer;

use crate::document::Document;
use crate::eval::Stop;
use crate::lexer::Token;
use crate::parser::Lexeme;
use crate::report::Problem;
use crate::tree::Block;

/// A file in another language would have a mistake on every line.
const MAX_PROBLEMS: usize = 10;

fn main() -> ExitCode {
    common::run(|out| {
        let document = Document::from_arguments(include_str!("../samples/sample.tiny"))?;
        let problems = match compile(&document.text).map(|program| eval::run(&program, out)) {
            Ok(Ok(())) => return Ok(()),
            Ok(Err(Stop::Output(error))) => return Err(error.into()),
            Ok(Err(Stop::Problem(problem))) => vec![problem],
            Err(problems) => problems,
        };
        out.flush()?;
        // The exit code must tell of the mistake even if standard error is closed.
        let _ = report::draw(&problems, &document.name, &document.text);
        Err(format!("could not run {}", document.name).into())
    })
}

/// The lexer goes on after an error, so its errors are reported together. The parser stops at one.
fn compile(source: &str) -> Result<Block<'_>, Vec<Problem>> {
    let (mut lexemes, mut problems) = (Vec::new(), Vec::new());
    for (token, span) in Token::lexer(source).spanned() {
        match token {
            Ok(token) => lexemes.push(Lexeme { token, span }),
            Err(error) if problems.len() < MAX_PROBLEMS => {
                problems.push(Problem::lexical(&error, source))
            }
            Err(_) => break,
        }
    }
    if !problems.is_empty() {
        return Err(problems);
    }
    parser::parse(&lexemes).map_err(|problem| vec![problem])
}
