//! The iterators. They have the methods of those of logos and no others, since a further one could take
//! the place of a method in a user's extension trait.

use core::fmt;
use core::ops::{Deref, DerefMut};

use crate::drive::Position;
use crate::{Logos, Source, Span};

/// An iterator over the tokens of a source, which is also what callbacks get.
///
/// The methods describe the *current* token: the one that was yielded last, or the one whose callback is
/// running. Where no rule matches, the error covers the longest text that a token could have begun with,
/// and at least one character.
///
/// ```
/// # extern crate posix_lex_logos as logos;
/// use logos::Logos;
///
/// #[derive(Logos, Debug, PartialEq)]
/// #[logos(skip " ")]
/// enum Token {
///     #[regex("'[a-z]*'")]
///     Quoted,
/// }
///
/// # fn main() {
/// let mut lexer = Token::lexer("'a' 'bc?");
/// assert_eq!((lexer.next(), lexer.slice()), (Some(Ok(Token::Quoted)), "'a'"));
/// assert_eq!((lexer.next(), lexer.span()), (Some(Err(())), 4..7));
/// assert_eq!(lexer.remainder(), "?");
/// # }
/// ```
pub struct Lexer<'source, Token: Logos<'source>> {
    /// State for callbacks to keep, of the type given by `#[logos(extras = T)]`.
    pub extras: Token::Extras,
    source: &'source Token::Source,
    pub(crate) position: Position,
}

impl<'source, Token: Logos<'source>> Lexer<'source, Token> {
    /// The same as [`Logos::lexer`].
    #[inline]
    pub fn new(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Self::with_extras(source, Default::default())
    }

    /// The same as [`Logos::lexer_with_extras`].
    #[inline]
    pub fn with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        Self {
            extras,
            source,
            position: Position::new(false),
        }
    }

    /// A lexer for the beginning of a longer input. It yields `None` in place of an item that more input
    /// could change, and its span is then empty, at the start of that item.
    #[inline]
    pub fn new_partial(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Self::partial_with_extras(source, Default::default())
    }

    /// Like [`Self::new_partial`], with the extras to begin with.
    #[inline]
    pub fn partial_with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        Self {
            extras,
            source,
            position: Position::new(true),
        }
    }

    /// All the input.
    #[inline]
    pub fn source(&self) -> &'source Token::Source {
        self.source
    }

    /// Pairs each item with its span.
    #[inline]
    pub fn spanned(self) -> SpannedIter<'source, Token> {
        SpannedIter(self)
    }

    /// Where the current token lies.
    #[inline]
    pub fn span(&self) -> Span {
        self.position.span()
    }

    #[doc(hidden)]
    #[deprecated = "call `span`"]
    #[inline]
    pub fn range(&self) -> Span {
        self.span()
    }

    /// The text of the current token.
    #[inline]
    pub fn slice(&self) -> <Token::Source as Source>::Slice<'source> {
        self.source.slice_unchecked(self.span())
    }

    /// The input after the current token.
    #[inline]
    pub fn remainder(&self) -> <Token::Source as Source>::Slice<'source> {
        self.source
            .slice_unchecked(self.span().end..self.source.len())
    }

    /// Goes on from the current token with the rules of another lexer, whose extras are converted from these.
    #[inline]
    pub fn morph<Token2>(self) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
        Token::Extras: Into<Token2::Extras>,
    {
        self.morph_map_extras(Into::into)
    }

    /// Like [`Self::morph`], with new extras.
    #[inline]
    pub fn morph_with_extras<Token2>(self, extras: Token2::Extras) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
    {
        self.morph_map_extras(|_| extras)
    }

    /// Like [`Self::morph`], with the default extras.
    #[inline]
    pub fn morph_default_extras<Token2>(self) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
        Token2::Extras: Default,
    {
        self.morph_with_extras(Default::default())
    }

    /// Like [`Self::morph`], with a function that makes the other lexer's extras.
    #[inline]
    pub fn morph_map_extras<Token2, F>(self, f: F) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
        F: FnOnce(Token::Extras) -> Token2::Extras,
    {
        Lexer {
            extras: f(self.extras),
            source: self.source,
            position: self.position.for_other_rules(),
        }
    }

    /// Makes the current token `n` bytes longer.
    ///
    /// # Panics
    ///
    /// If the token would then end past the input, or inside a character.
    #[inline]
    #[track_caller]
    pub fn bump(&mut self, n: usize) {
        let end = self.span().end;
        match end.checked_add(n) {
            Some(end) if self.source.is_boundary(end) => self.position.extend(end),
            // Users' tests may expect the first three words.
            _ => panic!("Invalid Lexer bump: {end} + {n} is past the input or inside a character"),
        }
    }
}

impl<'source, Token: Logos<'source>> Iterator for Lexer<'source, Token> {
    type Item = Result<Token, Token::Error>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        self.position.pass_token();
        Token::lex(self)
    }
}

impl<'source, Token: Logos<'source, Extras: Clone> + Clone> Clone for Lexer<'source, Token> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn clone(&self) -> Self {
        Self {
            extras: self.extras.clone(),
            source: self.source,
            position: self.position.fork(self.source.len()),
        }
    }
}

impl<'source, Token> fmt::Debug for Lexer<'source, Token>
where
    Token: Logos<'source, Source: fmt::Debug, Extras: fmt::Debug>,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer")
            .field("source", &self.source)
            .field("extras", &self.extras)
            .finish_non_exhaustive()
    }
}

/// The iterator of [`Lexer::spanned`]. It dereferences to its lexer.
pub struct SpannedIter<'source, Token: Logos<'source>>(Lexer<'source, Token>);

impl<'source, Token: Logos<'source>> Iterator for SpannedIter<'source, Token> {
    type Item = (Result<Token, Token::Error>, Span);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        Some((self.0.next()?, self.0.span()))
    }
}

impl<'source, Token: Logos<'source, Extras: Clone> + Clone> Clone for SpannedIter<'source, Token> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<'source, Token: Logos<'source>> Deref for SpannedIter<'source, Token> {
    type Target = Lexer<'source, Token>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'source, Token: Logos<'source>> DerefMut for SpannedIter<'source, Token> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}
