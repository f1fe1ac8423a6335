//! The part of posix-lex that both its derive and its runtime need. **Depend on `posix-lex`**, which
//! re-exports all that is meant for users; the rest of this crate changes without notice.
//!
//! Data flows one way:
//!
//! 1. [`syntax`] parses pattern text into a [`tree`], and [`rules`] ranks the patterns.
//! 2. [`terms`] takes their derivatives, and [`automaton`] makes states of those.
//! 3. [`check`] finds the rules that lose, and [`direct`] has the formats in which the derive writes the rest down.
//! 4. [`scan`] runs an automaton to find tokens.
//! 5. [`bitcoded`] takes derivatives with bits to find values and groups, and [`fields`] stages that for the derive.
//! 6. A [`runner`] holds the caches for the last two, and hands out [`results`].

#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

pub mod automaton;
pub mod bitcoded;
pub mod check;
pub mod direct;
pub mod fields;
pub mod limits;
pub mod results;
pub mod rules;
pub mod runner;
pub mod scan;
pub mod support;
pub mod syntax;
pub mod terms;
pub mod tree;

pub use results::captures::Captures;
pub use results::error::{Error, ErrorKind, Span};
pub use results::source::Source;
pub use results::value::{Bit, Code, Value};
pub use syntax::{PatternError, PatternErrorKind};
