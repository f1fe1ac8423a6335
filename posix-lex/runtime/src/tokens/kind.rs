//! What ties the enum of kinds to its lexer.

use posix_lex_core::automaton::Packed;
use posix_lex_core::direct::label::Label;
use posix_lex_core::scan::Effect;

use crate::split::{Action, Store};
use crate::{AnyStreamable, Streamable};

type Cause<K> = <<K as TokenKind>::Lexer as AnyStreamable>::__StreamCause;
pub(super) type Text<K> = <<K as TokenKind>::Lexer as Streamable<Cause<K>>>::StreamSource;
pub(super) type Extras<K> = <<K as TokenKind>::Lexer as Streamable<Cause<K>>>::StreamExtras;
pub(super) type Failure<K> = <<K as TokenKind>::Lexer as Streamable<Cause<K>>>::StreamError;
pub(super) type Token<'s, K> = <<K as TokenKind>::Lexer as Streamable<Cause<K>>>::Token<'s>;

/// The enum that `#[lexer(kind = Kind)]` declares, of which there can be [`Tokens`](crate::Tokens). It cannot be
/// implemented by hand.
///
/// ```
/// # use posix_lex::{Lexer, TokenKind};
/// #[derive(Lexer)]
/// #[lexer(kind = Kind)]
/// enum Token<'s> {
///     #[token("+=")]
///     AddTo,
///     #[regex("[a-z]+")]
///     Name(&'s str),
/// }
///
/// fn expected<K: TokenKind>(kind: K) -> String {
///     format!("expected {kind}")
/// }
/// assert_eq!(Kind::ALL.map(expected), ["expected `+=`", "expected Name"]);
/// assert_eq!(Token::Name("x").kind() as u16, 1);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a kind of token that `Tokens` can hold",
    note = "write `#[lexer(kind = Kind)]` on the enum, and then `Tokens::<Kind>`",
    note = "the enum may have a lifetime but no other generic parameter, and its `extras` and `error` cannot borrow the input"
)]
pub trait TokenKind: Copy + Eq + core::fmt::Debug + core::fmt::Display + 'static {
    /// The token type, with `'static` for its lifetime.
    type Lexer: AnyStreamable;

    #[doc(hidden)]
    const __ALL: &'static [Self];

    /// The label of each action.
    #[doc(hidden)]
    const __LABELS: Packed<'static>;

    /// Whether there is an `error(T, f)`.
    #[doc(hidden)]
    const __MAKES_ERRORS: bool;

    #[doc(hidden)]
    fn __store() -> &'static Store;

    #[doc(hidden)]
    fn __number(token: &Token<'_, Self>) -> u16;

    /// The change of mode of an action that has no callback.
    #[doc(hidden)]
    fn __effect(action: Action) -> Option<Effect>;

    /// Whether `extras` are equal, if the derive could see that they are `PartialEq`.
    #[doc(hidden)]
    fn __are_same(one: &Extras<Self>, other: &Extras<Self>) -> bool;
}

#[inline(always)]
pub(super) fn label_of<K: TokenKind>(action: Action) -> Label {
    Label(K::__LABELS.get(action.0 as usize))
}

/// What some of the text is, in [`Tokens`](crate::Tokens).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Piece<K> {
    /// A token. One that was emitted, or is `#[eof]`, has no text.
    Token(K),
    /// One match that is skipped.
    Skip,
    /// What [`Lexer::lexer`](crate::Lexer::lexer) yields an error for, unless that is a field's.
    Error,
}

impl<K: TokenKind> Piece<K> {
    #[inline(always)]
    pub(super) fn of(label: Label) -> Self {
        match K::__ALL.get(usize::from(label.0)) {
            Some(&kind) => Self::Token(kind),
            None if label == Label::SKIP => Self::Skip,
            None => Self::Error,
        }
    }
}
