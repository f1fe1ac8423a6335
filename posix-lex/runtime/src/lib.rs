//! The drivers of posix-lex, apart from its derive so that the two are built side by side. **Depend on `posix-lex`**,
//! which re-exports both.
//!
//! `split` turns bytes into pieces, `act` turns pieces into items, and the other modules drive those two.

#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod act;
mod feed;
mod lexer;
#[cfg(feature = "std")]
mod reader;
mod scanner;
mod spanned;
mod split;
mod tokenize;
mod tokens;

pub use posix_lex_core::{Error, ErrorKind, Source, Span, limits};
pub use posix_lex_derivatives::{Bit, Captures, Code, Value};

pub use crate::act::callback::{Filter, Skip};
pub use crate::feed::Feed;
pub use crate::lexer::{AnyLexer, AnyStreamable, Engine, Lexer, Streamable};
#[cfg(feature = "std")]
pub use crate::reader::{Reader, SpannedReader};
pub use crate::scanner::{Scanner, skip};
pub use crate::spanned::{Spanned, Triples};
pub use crate::split::Location;
pub use crate::tokens::{Change, EditError, Piece, Pieces, TokenKind, Tokens};

/// What the derive's output calls. It is no part of the API, and changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use posix_lex_core::automaton::{Classifier, Packed, Tables, Transitions};
    pub use posix_lex_core::conditions::Conditions;
    pub use posix_lex_core::direct::entry::{FollowId, Reading};
    pub use posix_lex_core::direct::keywords::Keywords;
    pub use posix_lex_core::scan::Effect;
    pub use posix_lex_core::scan::ModeStack;
    pub use posix_lex_core::staged::Staged;
    pub use posix_lex_core::support::id::{ModeId, StateId};
    pub use posix_lex_core::symbol::Unit;
    pub use posix_lex_derivatives::fields::Sieve;

    pub use crate::act::callback::{
        IntoError, Outcome, call, expect, expect_failure, failing, finish, make_error,
    };
    pub use crate::act::*;
    pub use crate::split::*;
    pub use crate::tokens::{Tuning, tuned};

    /// Runs an action that has no callback.
    #[inline(always)]
    pub fn fill<'s, T: crate::AnyLexer<'s>>(
        scanner: &mut crate::Scanner<'s, T>,
        action: Action,
    ) -> Step<T, T::Error> {
        T::__fill(scanner, action)
    }

    /// As [`steps`], for a feed.
    pub fn feed_steps<T: crate::AnyStreamable>(feed: &crate::Feed<T>) -> usize {
        feed.steps()
    }

    /// The work that a scanner and its clones have done off the direct path, for tests of linear time.
    pub fn steps<'s>(host: &impl Host<'s>) -> usize {
        host.cursor().steps()
    }
}
