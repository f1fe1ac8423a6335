//! Lexing input that arrives in pieces.
//!
//! The [`buffer`] holds the text, and the [`position`] a view of it. Most tokens are made by the [`plain`] host.
//! Where that halts, [`lexing`] runs [`callbacks`] with [`caution`], or [`wait`]s for more.

mod buffer;
mod callbacks;
mod caution;
mod complete;
mod kept;
mod lexing;
mod plain;
mod position;
mod steer;
mod wait;

use alloc::{collections::VecDeque, vec::Vec};
use core::fmt;

use self::buffer::Buffer;
use self::lexing::{Item, Lexing, POISONED, Phase};
use self::plain::Plain;
use self::position::Position;
#[cfg(feature = "std")]
pub(crate) use self::steer::Mode;
use crate::act::{self, Copied};
use crate::{AnyStreamable, Location, Span};

const DEFAULT_BUFFER_LIMIT: usize = 64 << 20;

/// A lexer for input that arrives in pieces. It does no I/O and needs no `std`.
///
/// However the input is cut, the items are those of [`Lexer::lexer`](crate::Lexer::lexer), and each comes as
/// soon as it is certain. Spans count from the start of the input. Bytes that are not UTF-8 end the text before
/// them and are an error, and lexing goes on after them. An error for a limit is the last item.
///
/// ```
/// use posix_lex::{Feed, Lexer};
///
/// #[derive(Lexer, Debug, PartialEq)]
/// #[lexer(skip " +")]
/// enum Token<'s> {
///     #[regex(r"\w+")]
///     Word(&'s str),
/// }
///
/// let mut feed = Feed::<Token>::new();
/// feed.push(b"au caf\xC3");
/// assert_eq!(feed.next_token(), Some((Ok(Token::Word("au")), 0..2)));
/// assert_eq!(feed.next_token(), None);
/// feed.push(b"\xA9");
/// feed.finish();
/// assert_eq!(feed.next_token(), Some((Ok(Token::Word("café")), 3..8)));
/// assert_eq!((feed.span(), feed.location().column), (3..8, 4));
/// ```
///
/// # Callbacks that look ahead
///
/// A callback runs as soon as its token is certain. If it then bumps or peeks past what has arrived, or takes
/// the [remainder](crate::Scanner::remainder) when that is shorter than the [lookahead](Self::lookahead), it is
/// undone and runs again later. That puts back a clone of `extras`; any other effect takes place twice. Where
/// there is no clone, the feed ends with [`ErrorKind::BufferLimit`](crate::ErrorKind::BufferLimit).
pub struct Feed<T: AnyStreamable> {
    buffer: Buffer<T::StreamSource>,
    lexing: Lexing<T>,
    /// Whether the plain host can go on after the current piece, with all of the buffer in view.
    is_plain: bool,
    /// The texts that the last item borrows, if it had been kept.
    lent: Vec<Copied>,
}

impl<T: AnyStreamable> Feed<T> {
    /// A feed to which nothing has been pushed.
    pub fn new() -> Self
    where
        T::StreamExtras: Default,
    {
        Self::with_extras(Default::default())
    }

    /// Like [`Self::new`], with the first value of [`Self::extras`].
    ///
    /// ```
    /// # use posix_lex::{Feed, Lexer};
    /// #[derive(Lexer)]
    /// #[lexer(extras = u32)]
    /// enum Token {
    ///     #[token("+", |s| s.extras += 1)]
    ///     Plus,
    /// }
    ///
    /// let mut feed = Feed::<Token>::with_extras(40);
    /// feed.push("++");
    /// while feed.next_token().is_some() {}
    /// assert_eq!(*feed.extras(), 42);
    /// ```
    pub fn with_extras(extras: T::StreamExtras) -> Self {
        Self::starting_at(0, extras)
    }

    fn starting_at(start: usize, extras: T::StreamExtras) -> Self {
        Self {
            buffer: Buffer::new(start),
            lexing: Lexing::new(Position::new(start, DEFAULT_BUFFER_LIMIT), extras),
            is_plain: false,
            lent: Vec::new(),
        }
    }

    /// Sets how many bytes a token, with all that must be read to know where it ends, may take. The default is
    /// 64 MiB. Past it the feed ends with [`ErrorKind::BufferLimit`](crate::ErrorKind::BufferLimit). A piece
    /// may be larger.
    ///
    /// ```
    /// # use posix_lex::{ErrorKind, Feed, Lexer};
    /// #[derive(Lexer, Debug)]
    /// enum Token {
    ///     #[regex("a+")]
    ///     Run,
    /// }
    ///
    /// let mut feed = Feed::<Token>::new().buffer_limit(3);
    /// feed.push("aaaa");
    /// assert_eq!(feed.next_token().unwrap().0.unwrap_err().kind(), ErrorKind::BufferLimit);
    /// ```
    #[must_use]
    pub fn buffer_limit(mut self, bytes: usize) -> Self {
        self.lexing.position.limit = bytes;
        self
    }

    /// Says how far past their token callbacks read. One that may look ahead then waits for so many bytes, or
    /// for the end of the input. Unless this is set, only one that takes the remainder waits, for 1 MiB.
    ///
    /// ```
    /// # use posix_lex::{Feed, Lexer};
    /// #[derive(Lexer, Debug, PartialEq)]
    /// enum Token {
    ///     #[token("f", |s| Some(s.remainder().starts_with('(')))]
    ///     Name(bool),
    /// }
    ///
    /// let mut feed = Feed::<Token>::new().lookahead(1);
    /// feed.push("f");
    /// assert_eq!(feed.next_token(), None);
    /// feed.push("(");
    /// assert_eq!(feed.next_token(), Some((Ok(Token::Name(true)), 0..1)));
    /// ```
    #[must_use]
    pub fn lookahead(mut self, bytes: usize) -> Self {
        self.lexing.caution.lookahead = Some(bytes);
        self.waiting()
    }

    /// Makes every callback that may look ahead wait for its lookahead.
    pub(crate) fn waiting(mut self) -> Self {
        self.lexing.caution.waits = true;
        self
    }

    /// Ends the stream where a callback bumps past the text that it was given.
    #[cfg(feature = "std")]
    pub(crate) fn limited(mut self) -> Self {
        self.lexing.caution.is_limit = true;
        self
    }

    /// Adds a piece of the input, which may end inside a token or a character. After [`Self::finish`], or an
    /// error that ends the feed, it does nothing.
    pub fn push(&mut self, piece: impl AsRef<[u8]>) {
        self.push_bytes(piece.as_ref());
    }

    fn push_bytes(&mut self, piece: &[u8]) {
        if self.is_over() {
            return;
        }
        let Lexing {
            position, phase, ..
        } = &mut self.lexing;
        let len = position.discard(&mut self.buffer);
        if let Phase::Waiting(wait, _) = phase {
            wait.discard(len);
        }
        let limit = position.limit;
        (self.buffer).push(piece, limit.saturating_add(limit / 2 + 16));
        // Each push would send those lookaheads over all the backlog again. The view widens when it must.
        let is_lexing = matches!(phase, Phase::Lexing | Phase::Resuming(_));
        if is_lexing && position.cursor.has_starved_on(position.view.len()) {
            self.is_plain = false;
        } else {
            self.take_in();
        }
    }

    /// Says that the input has ended, so that [`Self::next_token`] gives the rest.
    pub fn finish(&mut self) {
        self.buffer.finish();
        self.take_in();
    }

    /// Says that the input goes on but cannot be had. `error` follows the last item that is certain, and gets
    /// the offset at which the input broke off.
    #[cfg(feature = "std")]
    pub(crate) fn break_off(&mut self, error: impl FnOnce(Span) -> crate::Error) {
        let at = self.buffer.received();
        self.buffer.break_off(error(at..at));
        self.take_in();
    }

    fn take_in(&mut self) {
        self.is_plain = false;
        self.lexing.resolve_doubt(&self.buffer);
        self.lexing.position.widen(&self.buffer);
    }

    /// The next item and its span, or `None` if nothing more is certain yet. The item may borrow from the feed.
    ///
    /// # Panics
    ///
    /// If a callback of this feed has panicked.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_token(&mut self) -> Option<Item<'_, T>> {
        let mut halted = None;
        if self.is_plain {
            let (source, lexing) = (self.buffer.text(), &mut self.lexing);
            match act::next(&mut Plain { source, lexing })? {
                Ok(token) => return Some((Ok(token), self.lexing.position.span())),
                Err(job) => {
                    // It stays so if the callback panics.
                    self.is_plain = false;
                    halted = self.lexing.run_if_simple(job, source);
                    self.is_plain = halted.is_some();
                }
            }
        }
        let (lent, is_plain) = (&mut self.lent, &mut self.is_plain);
        let item = match halted {
            Some(item) => item,
            None => Self::next_apart(&self.buffer, &mut self.lexing, lent, is_plain)?.0,
        };
        // Taken apart for the reason that `act::next` gives.
        match item {
            Ok(token) => Some((Ok(token), self.lexing.position.span())),
            Err(error) => Some((Err(error), self.lexing.position.span())),
        }
    }

    #[inline(never)]
    fn next_apart<'a>(
        buffer: &'a Buffer<T::StreamSource>,
        lexing: &mut Lexing<T>,
        lent: &'a mut Vec<Copied>,
        is_plain: &mut bool,
    ) -> Option<Item<'a, T>> {
        *is_plain = false;
        assert!(lexing.extras.is_some(), "{POISONED}");
        if let Some(entry) = lexing.take_kept() {
            let item = entry.lend(lent);
            lexing.position.set_span(item.1.clone());
            return Some(item);
        }
        let mut queued = VecDeque::new();
        let item = lexing.advance(buffer, &mut queued);
        if !queued.is_empty() {
            lexing.keep(queued.into_iter());
        }
        *is_plain = lexing.is_plain(buffer);
        item
    }

    /// Calls `visit` with each item that is certain, and its span. Unlike [`Self::next_token`] it copies no
    /// token that was emitted or peeked at, unless `visit` fails in front of it.
    ///
    /// # Errors
    ///
    /// The first that `visit` returns. The next call goes on with the next item.
    ///
    /// ```
    /// # use posix_lex::{Feed, Lexer};
    /// #[derive(Lexer)]
    /// #[lexer(skip " ")]
    /// enum Token<'s> {
    ///     #[regex("[a-z]+")]
    ///     Word(&'s str),
    /// }
    ///
    /// let (mut feed, mut initials) = (Feed::<Token>::new(), String::new());
    /// feed.push("read only mem");
    /// feed.try_for_each_token(|item, _span| item.map(|Token::Word(word)| initials.push_str(&word[..1])))?;
    /// assert_eq!(initials, "ro");
    /// # Ok::<(), posix_lex::Error>(())
    /// ```
    #[inline]
    pub fn try_for_each_token<E>(
        &mut self,
        mut visit: impl FnMut(Result<T::Token<'_>, T::StreamError>, Span) -> Result<(), E>,
    ) -> Result<(), E> {
        let (buffer, lexing) = (&self.buffer, &mut self.lexing);
        assert!(lexing.extras.is_some(), "{POISONED}");
        self.is_plain = false;
        // `visit` is called in one place only, so that it is inlined however large it is. Each item that was kept
        // has a lifetime of its own, and so a round of its own.
        'round: loop {
            let mut queued = VecDeque::new();
            queued.extend(lexing.take_kept().map(|entry| entry.lend(&mut self.lent)));
            let was_kept = !queued.is_empty();
            let mut plain = None;
            loop {
                let item = 'made: {
                    let mut halted = None;
                    if let Some(source) = plain {
                        match act::next(&mut Plain { source, lexing }) {
                            Some(Ok(token)) => break 'made Ok(token),
                            Some(Err(job)) => halted = lexing.run_if_simple(job, source),
                            None => return Ok(()),
                        }
                    }
                    let item = match halted {
                        Some(item) => item,
                        None if was_kept && queued.is_empty() => continue 'round,
                        None => {
                            let Some(item) = lexing.next_unkept(buffer, &mut queued) else {
                                return Ok(());
                            };
                            let is_plain = matches!(lexing.phase, Phase::Lexing) && !was_kept;
                            plain = is_plain.then(|| buffer.part(lexing.position.view.clone()));
                            item
                        }
                    };
                    // Taken apart for the reason that `act::next` gives.
                    match item {
                        Ok(token) => break 'made Ok(token),
                        Err(error) => Err(error),
                    }
                };
                if let Err(error) = visit(item, lexing.position.span()) {
                    lexing.keep(queued.into_iter());
                    return Err(error);
                }
            }
        }
    }

    /// Whether no token is begun and no mode is pushed, so that a REPL can run what it has. Text that a skip
    /// rule matches as it stands, such as a line break, is no token. Ask when [`Self::next_token`] has given
    /// `None`.
    ///
    /// ```
    /// # use posix_lex::{Feed, Lexer};
    /// #[derive(Lexer)]
    /// #[lexer(skip r"\s+")]
    /// enum Token {
    ///     #[regex("'[^']*'")]
    ///     Text,
    /// }
    ///
    /// let mut feed = Feed::<Token>::new();
    /// for (line, is_complete) in [("'one\n", false), ("two'\n", true)] {
    ///     feed.push(line);
    ///     while feed.next_token().is_some() {}
    ///     assert_eq!(feed.is_complete(), is_complete);
    /// }
    /// ```
    pub fn is_complete(&self) -> bool {
        complete::is_complete(&self.lexing, &self.buffer)
    }

    /// Whether no item will ever follow: the last one after [`Self::finish`] has been taken and `None` given,
    /// or an error has ended the feed.
    ///
    /// ```
    /// # use posix_lex::{Feed, Lexer};
    /// # #[derive(Lexer)]
    /// # enum Token {
    /// #     #[token("a")]
    /// #     A,
    /// # }
    /// let mut feed = Feed::<Token>::new();
    /// assert!(feed.next_token().is_none() && !feed.is_over());
    /// feed.finish();
    /// assert!(feed.next_token().is_none() && feed.is_over());
    /// ```
    pub fn is_over(&self) -> bool {
        matches!(self.lexing.phase, Phase::Over)
    }

    /// Where the last item lies. After `None`, it starts where the next piece of the input does.
    #[inline]
    pub fn span(&self) -> Span {
        self.lexing.position.span()
    }

    /// The line and column at which [`Self::span`] starts.
    pub fn location(&self) -> Location {
        let Position { cursor, view, .. } = &self.lexing.position;
        let source = self.buffer.part(view.start..self.buffer.span().end);
        cursor.locate(source, cursor.piece.start)
    }

    /// The state that callbacks keep. See [`Self::with_extras`].
    ///
    /// # Panics
    ///
    /// If a callback of this feed has panicked.
    pub fn extras(&mut self) -> &mut T::StreamExtras {
        self.lexing.extras.as_mut().expect(POISONED)
    }

    #[cfg(feature = "std")]
    pub(crate) fn limit(&self) -> usize {
        self.lexing.position.limit
    }

    pub(crate) fn steps(&self) -> usize {
        self.lexing.position.cursor.steps()
    }
}

impl<T: AnyStreamable<StreamExtras: Default>> Default for Feed<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: AnyStreamable> fmt::Debug for Feed<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Feed")
            .field("span", &self.span())
            .finish_non_exhaustive()
    }
}
