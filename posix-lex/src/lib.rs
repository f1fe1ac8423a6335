#![doc = include_str!("../README.md")]
#![no_std]

pub use posix_lex_macros::Lexer;
pub use posix_lex_patterns::{
    Comparison, Grammar, Lexeme, Lexemes, Matches, PatternError, PatternErrorKind, Regex, reference,
};
#[doc(hidden)]
pub use posix_lex_runtime::__private;
#[doc(inline)]
pub use posix_lex_runtime::*;
