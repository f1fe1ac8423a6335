//! `Feed` and `reader` against `lexer`, however the input is cut.

#![allow(dead_code, reason = "tokens are compared as they print")]

mod bom;
mod callbacks;
mod cuts;
mod empty;
mod linear;
mod prompt;
mod scripted;
mod seeded;
mod sight;
mod steering;

use posix_lex::{Error, ErrorKind, Span};

fn error(kind: ErrorKind, span: Span, detail: &'static str) -> Error {
    Error::new(kind, span).with_detail(detail)
}
