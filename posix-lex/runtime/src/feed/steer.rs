//! `shorten` and `relex` for a parser that takes its tokens from a feed.

use super::Feed;
use super::lexing::{Item, Phase, Token};
use crate::scanner::Detour;
use crate::{AnyStreamable, Lexer, Scanner};

/// The modes of a stream's lexer.
pub(crate) type Mode<T> =
    <Token<'static, T> as Lexer<'static, <T as AnyStreamable>::__StreamCause>>::Mode;

impl<T: AnyStreamable> Feed<T> {
    /// As [`Scanner::shorten`], for the last item. Returns whether it has become shorter.
    ///
    /// That item cannot be changed once [`Self::next_token`] has given `None`, while tokens wait that a callback
    /// has emitted or peeked at, or if it is an error for bytes that are not UTF-8 or for a limit.
    ///
    /// ```
    /// # use posix_lex::{Feed, Lexer};
    /// #[derive(Lexer, Debug, PartialEq)]
    /// enum Token {
    ///     #[regex(">>?")]
    ///     Angles,
    /// }
    ///
    /// let mut feed = Feed::<Token>::new();
    /// feed.push(">>");
    /// assert!(feed.next_token().is_some() && feed.shorten(1));
    /// feed.push(">");
    /// assert_eq!(feed.next_token(), Some((Ok(Token::Angles), 1..3)));
    /// ```
    pub fn shorten(&mut self, len: usize) -> bool {
        let source = self.buffer.part(self.lexing.position.view.clone());
        let is_shorter = self.can_steer() && self.lexing.position.cursor.shorten(source, len);
        if is_shorter {
            self.lexing.phase = Phase::Lexing;
        }
        is_shorter
    }

    /// As [`Scanner::relex`], for the last item. If the new one is not certain yet, this gives `None`, and
    /// [`Self::next_token`] gives it later. Where the last item [cannot be changed](Self::shorten), this is just
    /// [`Self::next_token`].
    ///
    /// # Panics
    ///
    /// If a callback of this feed has panicked.
    ///
    /// ```
    /// # use posix_lex::{Feed, Lexer};
    /// #[derive(Lexer, Debug, PartialEq)]
    /// #[lexer(modes(Code, Operand))]
    /// enum Token {
    ///     #[token("/")]
    ///     Slash,
    ///     #[regex("/[^/]+/", mode = Operand)]
    ///     Regex,
    /// }
    ///
    /// let mut feed = Feed::<Token>::new();
    /// feed.push("/a");
    /// assert_eq!(feed.next_token(), Some((Ok(Token::Slash), 0..1)));
    /// assert_eq!(feed.relex(TokenMode::Operand), None);
    /// feed.push("+/");
    /// assert_eq!(feed.next_token(), Some((Ok(Token::Regex), 0..4)));
    /// ```
    pub fn relex(&mut self, mode: Mode<T>) -> Option<Item<'_, T>> {
        self.rewind(mode);
        let (lent, is_plain) = (&mut self.lent, &mut self.is_plain);
        Self::next_apart(&self.buffer, &mut self.lexing, lent, is_plain)
    }

    /// Makes the next item that of [`Self::relex`].
    pub(crate) fn rewind(&mut self, mode: Mode<T>) {
        if self.can_steer() {
            self.is_plain = false;
            let lexing = &mut self.lexing;
            lexing.position.cursor.rewind();
            lexing.phase = Phase::Lexing;
            lexing.detour = Some(Detour {
                from: lexing.position.modes.current(),
                to: Scanner::<Token<'static, T>>::mode_id(mode),
            });
        }
    }

    /// Whether the current piece is the last item, and nothing has been made of the text after it.
    fn can_steer(&self) -> bool {
        let span = self.span();
        let invalid = self.buffer.invalid_from(span.start);
        matches!(self.lexing.phase, Phase::Lexing | Phase::Resuming(_))
            && self.lexing.kept.is_empty()
            && invalid.is_none_or(|invalid| invalid.start >= span.end)
    }
}
