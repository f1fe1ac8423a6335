//! What users can rely on at run time, through derived lexers.

mod callbacks;
mod eof;
mod field_types;
mod fields;
mod introduction;
mod lifetimes;
mod locations;
mod lookahead;
mod macros;
mod modes;
mod reader;
mod scanner;
mod steering;

use posix_lex::{Error, ErrorKind, Span};

fn error(kind: ErrorKind, span: Span, detail: &'static str) -> Error {
    Error::new(kind, span).with_detail(detail)
}
