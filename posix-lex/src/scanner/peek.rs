//! `peek` and `emit`, which make items before they are yielded.

use alloc::boxed::Box;

use posix_lex_core::limits::MAX_PEEK_DEPTH;

use crate::act::{Before, Host, Peeked, Queue, Queued, Step, next};
use crate::split::Piece;
use crate::{AnyLexer, Error, ErrorKind, Scanner, Span};

impl<'s, T: AnyLexer<'s>> Scanner<'s, T> {
    /// The item that [`Iterator::next`] will yield. The current token stays as it is, but the next one's
    /// callback and change of mode take place now, and it is not lexed again if the mode changes later.
    ///
    /// Where callbacks peek at tokens whose callbacks peek, more than
    /// [`MAX_PEEK_DEPTH`](crate::limits::MAX_PEEK_DEPTH) deep, the next item is an error of kind
    /// [`ErrorKind::PeekLimit`] with an empty span.
    ///
    /// ```
    /// # use posix_lex::Lexer;
    /// #[derive(Lexer, Debug, PartialEq)]
    /// enum Token {
    ///     #[regex("[a-z]")]
    ///     Letter(char),
    /// }
    ///
    /// let mut scanner = Token::lexer("ab");
    /// scanner.next();
    /// assert_eq!(scanner.peek(), Some(&Ok(Token::Letter('b'))));
    /// assert_eq!(scanner.slice(), "a");
    /// ```
    #[inline]
    pub fn peek(&mut self) -> Option<&Result<T, T::Error>> {
        if self.has_queued() {
            return self.queue.as_ref()?.first()?.item.as_ref();
        }
        // Only the `f` of `error(T, f)` gets here, as it makes the error for the limit.
        if usize::from(self.peek_depth) > MAX_PEEK_DEPTH {
            return None;
        }
        let current = self.cursor.piece;
        let before = Before {
            modes: self.modes.clone(),
            was_finished: self.is_finished,
        };
        self.peek_depth += 1;
        let item = if usize::from(self.peek_depth) <= MAX_PEEK_DEPTH {
            next(self)
        } else {
            self.peek_too_deep()
        };
        self.peek_depth -= 1;
        let piece = core::mem::replace(&mut self.cursor.piece, current);
        self.queue().push_peeked(item, Peeked { piece, before })
    }

    #[cold]
    fn peek_too_deep(&mut self) -> Option<Result<T, T::Error>> {
        self.cursor.piece = Piece::empty(self.cursor.piece.end);
        let error = Error::new(ErrorKind::PeekLimit, self.span());
        Some(Err(self.error(error)))
    }

    /// Takes back what was peeked at.
    #[inline]
    pub(super) fn unpeek(&mut self) {
        if let Some(before) = self.queue.as_mut().and_then(|queue| queue.unpeek()) {
            (self.modes, self.is_finished) = (before.modes, before.was_finished);
            self.cursor.window.clear();
        }
    }

    /// Queues `token` to be yielded after the current one and any already queued, with an empty span.
    ///
    /// ```
    /// # use posix_lex::Lexer;
    /// #[derive(Lexer, Debug, PartialEq)]
    /// enum Token {
    ///     #[token("}", |s| s.emit(Token::Semicolon))]
    ///     Close,
    ///     Semicolon,
    /// }
    ///
    /// assert_eq!(Token::tokenize("}"), Ok(vec![(Token::Close, 0..1), (Token::Semicolon, 1..1)]));
    /// ```
    pub fn emit(&mut self, token: T) {
        self.queue().push_emitted(Ok(token));
    }

    #[inline(always)]
    fn queue(&mut self) -> &mut Queue<Result<T, T::Error>> {
        #[cold]
        fn empty<I>() -> Box<Queue<I>> {
            Box::default()
        }
        self.queue.get_or_insert_with(empty)
    }

    #[inline(always)]
    pub(super) fn has_queued(&self) -> bool {
        (self.queue.as_ref()).is_some_and(|queue| queue.first().is_some())
    }

    /// Hands `sink` what `step` yields and what is queued, until `sink` fails.
    pub(crate) fn deliver<B>(
        &mut self,
        step: Step<T, T::Error>,
        mut sink: impl FnMut(Result<T, T::Error>, Span) -> Result<(), B>,
    ) -> Result<(), B> {
        match step {
            Step::Emit(token) => sink(Ok(token), self.span())?,
            Step::Fail(error) => sink(Err(error), self.span())?,
            Step::Skip => {}
        }
        while let Some(item) = self.dequeue() {
            sink(item, self.span())?;
        }
        Ok(())
    }

    /// Makes the first queued item the current one.
    #[inline]
    pub(super) fn dequeue(&mut self) -> Option<Result<T, T::Error>> {
        let Queued { item, peeked } = self.queue.as_mut()?.pop()?;
        self.cursor.piece = match peeked {
            Some(peeked) => peeked.piece,
            None => Piece::empty(self.cursor.piece.end),
        };
        item
    }
}
