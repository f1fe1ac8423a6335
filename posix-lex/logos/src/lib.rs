#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod callback;
mod drive;
mod lexer;
pub mod source;
pub mod steer;

use core::fmt::Debug;

#[cfg(feature = "export_derive")]
pub use posix_lex_macros::Logos;
pub use posix_lex_runtime::{Filter, Skip, Span};

pub use crate::callback::{FilterResult, skip};
pub use crate::lexer::{Lexer, SpannedIter};
pub use crate::source::Source;

/// A type of token. `#[derive(Logos)]` implements it for an enum.
pub trait Logos<'source>: Sized {
    /// The state that callbacks share: `()`, or the type in `#[logos(extras = T)]`.
    type Extras;

    /// The input: `str`, or `[u8]` with `#[logos(utf8 = false)]`.
    type Source: Source + ?Sized + 'source;

    /// The error: `()`, or the type in `#[logos(error = T)]`. Text that no rule takes gets its default
    /// value, or what `f` makes with `#[logos(error(T, f))]`.
    type Error: Default + Clone + PartialEq + Debug + 'source;

    /// Lexes one item from the *start* of the current span. [`Lexer::next`] calls this, once it has moved
    /// that start past the last token.
    fn lex(lexer: &mut Lexer<'source, Self>) -> Option<Result<Self, Self::Error>>;

    /// An iterator over the tokens of `source`.
    #[inline]
    fn lexer(source: &'source Self::Source) -> Lexer<'source, Self>
    where
        Self::Extras: Default,
    {
        Lexer::new(source)
    }

    /// Like [`Self::lexer`], with the extras to begin with.
    #[inline]
    fn lexer_with_extras(
        source: &'source Self::Source,
        extras: Self::Extras,
    ) -> Lexer<'source, Self> {
        Lexer::with_extras(source, extras)
    }
}

/// What the derive's output calls. It is no part of the API, and changes without notice.
#[doc(hidden)]
pub mod __private {
    // The names below take the place of those that they share with these.
    pub use posix_lex_runtime::__private::*;

    pub use crate::callback::{
        Failure, IntoError, Outcome, SkipOutcome, call, failed, finish, finish_skip,
    };
    pub use crate::drive::{Acts, lex, with_effect};
}
