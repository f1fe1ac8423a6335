//! What a lexer of posix-lex needs at run time once its tables are built. **Depend on `posix-lex`**, which re-exports
//! all that is meant for users; the rest of this crate changes without notice.
//!
//! - [`automaton`], [`direct`] and [`staged`] have the formats in which the derive writes a lexer down.
//! - [`scan`] runs an automaton over the [`symbol`]s of a [`source`], with the rules whose [`conditions`] hold, and
//!   finds tokens or an [`error`].

#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

pub mod automaton;
pub mod conditions;
pub mod direct;
pub mod error;
pub mod limits;
pub mod scan;
pub mod source;
pub mod staged;
pub mod support;
pub mod symbol;

pub use error::{Error, ErrorKind, Span};
pub use source::Source;
