#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod callback;
mod cursor;
mod emitted;
mod lexer;
mod location;
#[cfg(feature = "std")]
mod reader;
mod scanner;
mod spanned;
mod tokenize;

pub use posix_lex_core::{
    Bit, Captures, Code, Comparison, Error, ErrorKind, Grammar, Lexeme, Lexemes, Matches,
    PatternError, PatternErrorKind, Regex, Source, Span, Value, limits, reference,
};
pub use posix_lex_macros::Lexer;

pub use crate::callback::{Filter, Skip, skip};
pub use crate::lexer::{Engine, Lexer, Streamable};
pub use crate::location::Location;
#[cfg(feature = "std")]
pub use crate::reader::{Reader, SpannedReader};
pub use crate::scanner::Scanner;
pub use crate::spanned::{Spanned, Triples};

/// What the derive's output calls. It is no part of the API, and changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use posix_lex_core::automaton::{Classifier, Packed, Tables};
    pub use posix_lex_core::id::{ModeId, StateId};
    pub use posix_lex_core::rules::Effect;
    pub use posix_lex_core::tree::Unit;

    pub use crate::callback::{IntoError, Outcome, call, expect, expect_failure, finish};
    pub use crate::cursor::{Cursor, Host, Lanes, Next};
    pub use crate::emitted::*;
}
