//! A calculator whose LALRPOP parser reads `Scanner::triples` directly.
//!
//! ```text
//! cargo run -p lalrpop-calculator [FILE]
//! ```

#[path = "../../common/mod.rs"]
mod common;
#[path = "../../common/document.rs"]
mod document;
mod token;

use std::collections::HashMap;
use std::process::ExitCode;

use lalrpop_util::{ParseError, lalrpop_mod};
use posix_lex::{Error, Lexer, Location};

use crate::document::Document;
use crate::token::Token;

lalrpop_mod!(grammar);

fn main() -> ExitCode {
    common::run(|out| {
        let document = Document::from_arguments(include_str!("../../samples/sample.calc"))?;
        let tokens = Token::lexer(&document.text).triples();
        let results = grammar::ProgramParser::new()
            .parse(&mut HashMap::new(), tokens)
            .map_err(|error| describe(error, &document))?;
        Ok(results
            .iter()
            .try_for_each(|result| writeln!(out, "{result}"))?)
    })
}

fn describe(
    error: ParseError<usize, Token<'_>, Error>,
    Document { name, text }: &Document,
) -> String {
    let at = |offset: usize| format!("{name}:{}", Location::of(text.as_str(), offset).line);
    match error {
        ParseError::User { error } => format!(
            "{}: {error:#}: {:?}",
            at(error.span().start),
            &text[error.span()]
        ),
        ParseError::UnrecognizedToken {
            token: (start, _, end),
            expected,
        } => {
            format!(
                "{}: found `{}`, expected {}",
                at(start),
                &text[start..end],
                expected.join(" or ")
            )
        }
        ParseError::UnrecognizedEof { location, expected } => {
            format!(
                "{}: found the end, expected {}",
                at(location),
                expected.join(" or ")
            )
        }
        ParseError::InvalidToken { location }
        | ParseError::ExtraToken {
            token: (location, ..),
        } => {
            format!("{}: unexpected input", at(location))
        }
    }
}
