//! What posix-lex adds to a [`Lexer`]. It is a trait to import, so that it cannot take the place of a method
//! that a program written for logos has added itself.

use crate::Lexer;
use crate::drive::Acts;

/// Lets a parser or a callback cut the current token short.
pub trait Shorten {
    /// Keeps the first `len` bytes of the current token or error; the rest is lexed again.
    ///
    /// It keeps all of a character that it would split, and at least one character, so that lexing always
    /// moves on. If that is the whole token, nothing happens.
    ///
    /// ```
    /// # extern crate posix_lex_logos as logos;
    /// use logos::{Logos, steer::Shorten};
    ///
    /// #[derive(Logos, Debug, PartialEq)]
    /// enum Token {
    ///     #[token(">")]
    ///     Greater,
    ///     #[token(">>")]
    ///     Shift,
    /// }
    ///
    /// # fn main() {
    /// let mut lexer = Token::lexer(">>");
    /// assert_eq!(lexer.next(), Some(Ok(Token::Shift)));
    /// lexer.shorten(1);
    /// assert_eq!((lexer.next(), lexer.span()), (Some(Ok(Token::Greater)), 1..2));
    /// # }
    /// ```
    fn shorten(&mut self, len: usize);
}

impl<'source, Token: Acts<'source>> Shorten for Lexer<'source, Token> {
    #[inline]
    fn shorten(&mut self, len: usize) {
        let text = Token::__input(self.source());
        self.position.shorten(text, len);
    }
}
