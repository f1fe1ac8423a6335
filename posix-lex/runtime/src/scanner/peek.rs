//! `peek` and `emit`, which make items before they are yielded.

use alloc::boxed::Box;

use posix_lex_core::limits::MAX_PEEK_DEPTH;

use crate::act::{Before, Host, Queue, finish_apart, glance, is_plain};
use crate::split::{Action, Glimpse, Piece, piece};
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
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek(&mut self) -> Option<&Result<T, T::Error>> {
        if !self.has_queued() {
            let current = self.cursor.piece;
            let action = glance(self);
            if is_plain::<T>(action) {
                let (token, place) = (self.plain(action), self.cursor.piece);
                self.watch(Glimpse::Until(place.end));
                self.cursor.piece.set(current);
                return Some(self.queue().push_plain(Ok(token), place));
            }
            self.peek_on(action, current.action, current.start..current.end);
        }
        self.queue.as_ref()?.first()
    }

    /// Where the item lies that [`Self::peek`] gives, which is what [`Self::span`] will say once it is yielded.
    /// It peeks, if that has not been done.
    ///
    /// ```
    /// # use posix_lex::Lexer;
    /// #[derive(Lexer)]
    /// #[lexer(skip " ")]
    /// enum Token {
    ///     #[regex("[a-z]+")]
    ///     Word,
    /// }
    ///
    /// let mut scanner = Token::lexer("one two");
    /// scanner.next();
    /// assert_eq!((scanner.peek_span(), scanner.span()), (Some(4..7), 0..3));
    /// scanner.next();
    /// assert_eq!(scanner.peek_span(), None);
    /// ```
    #[inline]
    pub fn peek_span(&mut self) -> Option<Span> {
        self.peek()?;
        let emitted = Piece::empty(self.cursor.piece.end);
        let place = self.queue.as_ref()?.place().unwrap_or(emitted);
        let offset = self.offset();
        Some(offset + place.start..offset + place.end)
    }

    /// Goes on from a glance, and then returns to the piece of `action` at `span`.
    #[inline(never)]
    fn peek_on(&mut self, glanced: Action, action: Action, span: Span) {
        // Only the `f` of `error(T, f)` peeks deeper, as it makes the error for the limit. It sees nothing.
        if usize::from(self.peek_depth) > MAX_PEEK_DEPTH {
            self.cursor.piece.set(piece(action.0, span.start, span.end));
            return self.cursor.window.clear();
        }
        let before = self.before();
        self.peek_depth += 1;
        let item = if usize::from(self.peek_depth) <= MAX_PEEK_DEPTH {
            finish_apart(self, glanced)
        } else {
            self.peek_too_deep(span.end)
        };
        self.peek_depth -= 1;
        let place = self.cursor.piece;
        self.watch(Glimpse::Until(place.end));
        self.cursor.piece.set(piece(action.0, span.start, span.end));
        self.queue().push_peeked(item, place, before);
    }

    #[inline(always)]
    fn before(&self) -> Before {
        Before {
            modes: self.modes.clone(),
            was_finished: self.is_finished,
        }
    }

    /// Must precede a change of mode.
    #[inline(always)]
    pub(super) fn note_modes(&mut self) {
        if self.has_queued() {
            let before = self.before();
            self.queue().note(&before);
        }
    }

    #[cold]
    fn peek_too_deep(&mut self, at: usize) -> Option<Result<T, T::Error>> {
        self.cursor.piece = Piece::empty(at);
        self.cursor.window.clear();
        let error = Error::new(ErrorKind::PeekLimit, self.span());
        Some(Err(self.error(error)))
    }

    /// Takes back what was peeked at.
    #[inline]
    pub(super) fn unpeek(&mut self) {
        if self.has_queued() {
            self.cursor.window.clear();
            if let Some(before) = self.queue().unpeek() {
                (self.modes, self.is_finished) = (before.modes, before.was_finished);
            }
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
    pub(crate) fn has_queued(&self) -> bool {
        (self.queue.as_ref()).is_some_and(|queue| !queue.is_empty())
    }

    /// Makes the first queued item the current one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn dequeue(&mut self) -> Option<Result<T, T::Error>> {
        let queue = self.queue.as_mut().filter(|queue| !queue.is_empty())?;
        let emitted = Piece::empty(self.cursor.piece.end);
        self.cursor.piece.set(queue.place().unwrap_or(emitted));
        queue.pop()
    }
}
