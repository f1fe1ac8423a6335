//! The vocabulary of emitted code. The derive emits tables, states and calls; the logic is here, where
//! it is written and tested once.

mod direct;
mod fields;
mod spec;

pub use posix_lex_core::action::Action;

pub use self::direct::{
    Found, found, inside, may_be_keyword, outside, search, skip_table, walk, width,
};
pub use self::fields::{Field, Fields, Many, borrowed};
pub use self::spec::{Automaton, Decoded, Spec};
use crate::{Error, ErrorKind, Lexer, Scanner};

/// The fast paths of a lexer, which the derive chooses by the shape of its rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Paths {
    /// The lanes, and the direct path between them. This is for source code, whose tokens are short and
    /// hard to predict.
    Lanes,
    /// The direct path alone. Data formats are regular enough for branches to be predicted.
    Direct,
    /// The same, so small that it is inlined into the caller.
    InlinedDirect,
}

/// What came of an action.
#[derive(Debug)]
pub enum Step<T, E> {
    /// A token.
    Emit(T),
    /// An error.
    Fail(E),
    /// Nothing.
    Skip,
}

/// The step for a token with a field that does not convert.
#[inline]
pub fn failed<'s, T: Lexer<'s>>(error: Error) -> Step<T, T::Error> {
    Step::Fail(error.into())
}

/// Gives the token's span to an error that a callback returned without one.
#[inline]
pub fn located<'s, T: Lexer<'s>>(scanner: &Scanner<'s, T>, step: Step<T, Error>) -> Step<T, Error> {
    match step {
        Step::Fail(error) => Step::Fail(posix_lex_core::error::locate(error, scanner.span())),
        other => other,
    }
}

/// Applies a rule's `push`, `switch` or `pop`, and then, unless there was nothing to pop, `act`.
#[inline]
pub fn with_effect<'s, T: Lexer<'s>>(
    scanner: &mut Scanner<'s, T>,
    effect: posix_lex_core::rules::Effect,
    act: impl FnOnce(&mut Scanner<'s, T>) -> Step<T, T::Error>,
) -> Step<T, T::Error> {
    if scanner.cursor.change_mode(effect) {
        act(scanner)
    } else {
        Step::Fail(Error::new(ErrorKind::UnmatchedPop, scanner.span()).into())
    }
}

/// The bytes that `scanner` has passed over on the simple path or in vain, for tests of linear time.
pub fn steps<'s, T: Lexer<'s>>(scanner: &Scanner<'s, T>) -> usize {
    scanner.cursor.steps
}
