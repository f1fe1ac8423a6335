//! The derivatives of posix-lex, which its derive takes at compile time and its `Regex` at run time. **Depend on
//! `posix-lex`**, which re-exports all that is meant for users; the rest of this crate changes without notice.
//!
//! Data flows one way:
//!
//! 1. [`syntax`] parses pattern text into a [`tree`], and [`rules`] ranks the patterns.
//! 2. [`terms`] takes their derivatives, and [`automaton`] makes states of those.
//! 3. [`check`] finds the rules that lose.
//! 4. [`bitcoded`] takes derivatives with bits to find values and groups, and [`fields`] stages that for the derive.
//! 5. A [`runner`] holds the caches of states and of bits, and hands out [`results`].

#![no_std]

extern crate alloc;

pub mod automaton;
pub mod bitcoded;
pub mod check;
pub mod fields;
pub mod results;
pub mod rules;
pub mod runner;
pub mod syntax;
pub mod terms;
pub mod tree;

pub use results::captures::Captures;
pub use results::value::{Bit, Code, Value};
pub use syntax::{PatternError, PatternErrorKind};
