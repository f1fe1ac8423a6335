//! The part of posix-lex that its derive has no use for: patterns given at run time, their graphs, and the papers'
//! definitions. **Depend on `posix-lex`**, which re-exports all that is meant for users; the rest of this crate changes
//! without notice.

#![no_std]

extern crate alloc;

mod dot;
pub mod grammar;
pub mod reference;
pub mod regex;

pub use grammar::{Grammar, Lexeme, Lexemes};
pub use posix_lex_core::{Error, ErrorKind, Source, Span, limits};
pub use posix_lex_derivatives::{Bit, Captures, Code, PatternError, PatternErrorKind, Value};
pub use regex::{Comparison, Matches, Regex};
