//! The part of posix-lex that both its derive and its runtime need. **Depend on `posix-lex`**, which
//! re-exports all that is meant for users; the rest of this crate changes without notice.
//!
//! Data flows one way:
//!
//! 1. [`syntax`] parses pattern text into a [`tree`], and [`rules`] ranks the patterns.
//! 2. [`terms`] takes their derivatives, and [`automaton`] makes states of those.
//! 3. [`scan`] runs an automaton to find tokens.
//! 4. [`bitcoded`] takes derivatives with bits, to find the [`value`] and the groups of a token.

#![no_std]

extern crate alloc;

pub mod action;
pub mod automaton;
pub mod bitcoded;
mod captures;
pub mod check;
pub mod conditions;
pub mod encoding;
pub mod engine;
pub mod entry;
pub mod error;
pub mod fields;
pub mod grammar;
pub mod id;
pub mod keywords;
pub mod label;
pub mod limits;
pub mod pool;
pub mod reference;
pub mod regex;
pub mod rules;
pub mod scan;
pub mod sorted;
pub mod source;
pub mod syntax;
pub mod terms;
pub mod tree;
pub mod value;

pub use captures::Captures;
pub use error::{Error, ErrorKind, Span};
pub use grammar::{Grammar, Lexeme, Lexemes};
pub use regex::{Comparison, Matches, Regex};
pub use source::Source;
pub use syntax::{PatternError, PatternErrorKind};
pub use value::{Bit, Code, Value};
