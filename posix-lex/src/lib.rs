#![doc = include_str!("../README.md")]
#![no_std]

pub use posix_lex_macros::Lexer;
#[doc(hidden)]
pub use posix_lex_runtime::__private;
#[doc(inline)]
pub use posix_lex_runtime::*;
