//! A scanner's items in the shapes that parsers want.

use core::ops::{Deref, DerefMut};
use core::{fmt, iter::FusedIterator};

use crate::{AnyLexer, Scanner, Span};

/// The iterator of [`Scanner::spanned`]. It dereferences to its scanner.
///
/// ```
/// # use posix_lex::Lexer;
/// #[derive(Lexer, Debug, PartialEq)]
/// #[lexer(skip " ")]
/// enum Token {
///     #[token("+")]
///     Plus,
/// }
///
/// assert!(Token::lexer("+ +").spanned().eq([(Ok(Token::Plus), 0..1), (Ok(Token::Plus), 2..3)]));
/// ```
pub struct Spanned<'s, T: AnyLexer<'s>>(pub(crate) Scanner<'s, T>);

impl<'s, T: AnyLexer<'s>> Iterator for Spanned<'s, T> {
    type Item = (Result<T, T::Error>, Span);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        Some((self.0.next()?, self.0.span()))
    }
}

/// The iterator of [`Scanner::triples`]. It dereferences to its scanner.
///
/// ```
/// # use posix_lex::Lexer;
/// #[derive(Lexer, Debug, PartialEq)]
/// #[lexer(skip " ")]
/// enum Token {
///     #[token("+")]
///     Plus,
/// }
///
/// assert!(Token::lexer(" +").triples().eq([Ok((1, Token::Plus, 2))]));
/// ```
pub struct Triples<'s, T: AnyLexer<'s>>(pub(crate) Scanner<'s, T>);

impl<'s, T: AnyLexer<'s>> Iterator for Triples<'s, T> {
    type Item = Result<(usize, T, usize), T::Error>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        Some(
            self.0
                .next()?
                .map(|token| (self.0.span().start, token, self.0.span().end)),
        )
    }
}

macro_rules! wrappers {
    ($($wrapper:ident)*) => {$(
        impl<'s, T: AnyLexer<'s>> FusedIterator for $wrapper<'s, T> {}

        impl<'s, T: AnyLexer<'s>> Deref for $wrapper<'s, T> {
            type Target = Scanner<'s, T>;

            fn deref(&self) -> &Self::Target {
                &self.0
            }
        }

        impl<'s, T: AnyLexer<'s>> DerefMut for $wrapper<'s, T> {
            fn deref_mut(&mut self) -> &mut Self::Target {
                &mut self.0
            }
        }

        impl<'s, T: AnyLexer<'s, Extras: Clone, Error: Clone> + Clone> Clone for $wrapper<'s, T> {
            #[inline]
            fn clone(&self) -> Self {
                Self(self.0.clone())
            }
        }

        impl<'s, T: AnyLexer<'s, Extras: fmt::Debug>> fmt::Debug for $wrapper<'s, T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_tuple(stringify!($wrapper)).field(&self.0).finish()
            }
        }
    )*};
}

wrappers!(Spanned Triples);
