//! Items that are made before they are yielded: those that were peeked at, and those that were emitted.
//!
//! While any is queued the fast paths are closed, so the iterator looks here only when it leaves them.

use posix_lex_core::scan::ModeStack;
use posix_lex_core::source::sealed::Sealed;

use crate::emitted::{Action, Found, Step};
use crate::{Lexer, Scanner, Span};

/// An item that is made but not yet yielded.
#[derive(Clone, Debug)]
pub(super) struct Queued<T, E> {
    /// `None` if [`Scanner::peek`] met the end.
    item: Option<Result<T, E>>,
    /// `None` if it came from [`Scanner::emit`].
    peeked: Option<Peeked>,
}

/// Where a peeked item lies, and what the cursor held before it, in case it is taken back.
#[derive(Clone, Debug)]
struct Peeked {
    place: Found,
    modes: ModeStack,
    was_finished: bool,
}

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// The item that [`Iterator::next`] will yield. The current token stays as it is, but the next one's
    /// callback and change of mode take place now, and it is not lexed again if the mode changes later.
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
    pub fn peek(&mut self) -> Option<&Result<T, T::Error>> {
        if self.queue.is_empty() {
            let (current, mut counted) = (self.cursor.token, *self.cursor.counted.get_mut());
            let (modes, was_finished) = (self.cursor.modes.clone(), self.cursor.is_finished);
            let item = self.next();
            self.cursor.interrupt();
            let place = core::mem::replace(&mut self.cursor.token, current);
            let peeked = Some(Peeked {
                place,
                modes,
                was_finished,
            });
            self.queue.push_front(Queued { item, peeked });
            if self.cursor.counted.get_mut().at > current.start {
                // A callback has counted lines past the current token, and the count cannot go back.
                counted.seek(self.input(), current.start, T::Source::IS_TEXT);
                *self.cursor.counted.get_mut() = counted;
            }
        }
        self.queue.front()?.item.as_ref()
    }

    /// Takes back the first item that was peeked at, with all that came of it and after it.
    #[cold]
    pub(super) fn unpeek(&mut self) {
        let is_emitted = |queued: &&Queued<T, T::Error>| queued.peeked.is_none();
        let kept = self.queue.iter().take_while(is_emitted).count();
        if let Some(peeked) = self.queue.drain(kept..).find_map(|queued| queued.peeked) {
            self.cursor.modes = peeked.modes;
            self.cursor.is_finished = peeked.was_finished;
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
        self.cursor.interrupt();
        let before_end = self.queue.len()
            - usize::from(
                self.queue
                    .back()
                    .is_some_and(|queued| queued.item.is_none()),
            );
        self.queue.insert(
            before_end,
            Queued {
                item: Some(Ok(token)),
                peeked: None,
            },
        );
    }

    /// Runs `action` on the current token, and hands `sink` what it yields and queues, until `sink` fails.
    pub(crate) fn perform<B>(
        &mut self,
        action: Action,
        mut sink: impl FnMut(Result<T, T::Error>, Span) -> Result<(), B>,
    ) -> Result<(), B> {
        self.cursor.interrupt();
        match self.act(action) {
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
    #[cold]
    pub(super) fn dequeue(&mut self) -> Option<Result<T, T::Error>> {
        let Queued { item, peeked } = self.queue.pop_front()?;
        let end = self.cursor.token.end;
        self.cursor.token = peeked.map(|peeked| peeked.place).unwrap_or(Found {
            action: Action::NONE,
            start: end,
            end,
        });
        item
    }
}
