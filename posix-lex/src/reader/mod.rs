//! Lexing a stream. Actions run on a short-lived [`Scanner`] over the window, since that may move.

mod window;

use alloc::collections::VecDeque;
use core::{convert::Infallible, fmt, iter::FusedIterator};
use std::io::{self, Read};

use posix_lex_core::scan::ModeStack;

use self::window::Window;
use crate::act::{self, Host, Next, Step};
use crate::split::{Cursor, Split};
use crate::{AnyLexer, AnyStreamable, Location, Scanner, Span};

const DEFAULT_BUFFER_LIMIT: usize = 64 << 20;
const DEFAULT_LOOKAHEAD: usize = 1 << 20;

/// The most pieces that one scanner takes, which bounds the items that wait to be yielded.
const BATCH: usize = 128;

/// What a [`Scanner`] borrows from the reader while an action runs.
struct State<X> {
    cursor: Cursor,
    modes: ModeStack,
    is_finished: bool,
    extras: X,
}

impl<X> State<X> {
    fn of<'s, T: AnyLexer<'s, Extras = X>>(scanner: Scanner<'s, T>) -> Self {
        Self {
            cursor: scanner.cursor,
            modes: scanner.modes,
            is_finished: scanner.is_finished,
            extras: scanner.extras,
        }
    }

    fn resume<'s, T: AnyLexer<'s, Extras = X>>(
        self,
        source: &'s T::Source,
        offset: usize,
    ) -> Scanner<'s, T> {
        let mut scanner = Scanner::resume(source, self.extras, self.cursor);
        (scanner.offset, scanner.modes, scanner.is_finished) =
            (offset, self.modes, self.is_finished);
        scanner
    }
}

/// An item that is made but not yet yielded.
struct Ready<T, E> {
    item: Result<T, E>,
    span: Span,
}

/// The tokens of a stream: the same as [`Lexer::lexer`](crate::Lexer::lexer) gives, however the reads are cut.
///
/// It is an iterator if the tokens own their data. If they borrow, use [`Self::try_for_each_token`].
///
/// An interrupted read is retried. Bytes that are not UTF-8 end the text before them and are an error,
/// and lexing goes on after them. Any other I/O error, or a token that is too long, is the last item.
///
/// ```
/// use posix_lex::{ErrorKind, Lexer};
///
/// #[derive(Lexer, Debug, PartialEq)]
/// #[lexer(skip r"\s+")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word(String),
/// }
///
/// let mut reader = Token::reader(&b"one\n\xFF"[..]);
/// assert_eq!((reader.next(), reader.span()), (Some(Ok(Token::Word("one".into()))), 0..3));
/// assert_eq!(reader.next().unwrap().unwrap_err().kind(), ErrorKind::InvalidUtf8);
/// assert_eq!((reader.span(), reader.location().line), (4..5, 2));
/// assert!(reader.next().is_none() && reader.io_error().is_none());
/// ```
pub struct Reader<R, T: AnyStreamable> {
    window: Window<R, T::StreamSource>,
    /// `None` only while an action runs, or after one has panicked.
    state: Option<State<T::StreamExtras>>,
    /// Only the iterator adds to this, and its tokens borrow nothing.
    ready: VecDeque<Ready<T::Token<'static>, T::StreamError>>,
    span: Span,
}

const POISONED: &str = "a callback of this reader has panicked";

impl<R: Read, T: AnyStreamable> Reader<R, T> {
    pub(crate) fn new(input: R, extras: T::StreamExtras) -> Self {
        let window = Window::new(input, DEFAULT_BUFFER_LIMIT, DEFAULT_LOOKAHEAD);
        Self {
            window,
            state: Some(State {
                cursor: Cursor::new(0),
                modes: ModeStack::default(),
                is_finished: false,
                extras,
            }),
            ready: VecDeque::new(),
            span: 0..0,
        }
    }

    /// Sets how many bytes a token, with all that must be read to know where it ends, may take. The
    /// default is 64 MiB. Past it the reader ends with [`ErrorKind::BufferLimit`](crate::ErrorKind::BufferLimit).
    ///
    /// ```
    /// # use posix_lex::{ErrorKind, Lexer};
    /// #[derive(Lexer, Debug)]
    /// enum Token {
    ///     #[regex("a+")]
    ///     Run,
    /// }
    ///
    /// let mut reader = Token::reader(std::io::repeat(b'a')).buffer_limit(1000);
    /// assert_eq!(reader.next().unwrap().unwrap_err().kind(), ErrorKind::BufferLimit);
    /// ```
    #[must_use]
    pub fn buffer_limit(mut self, bytes: usize) -> Self {
        self.window.limit = bytes;
        self
    }

    /// Sets how many bytes are read ahead before a callback runs, for its [`Scanner::remainder`] and
    /// [`Scanner::bump`]. The default is 1 MiB. A bump that uses them all up ends the reader with
    /// [`ErrorKind::BufferLimit`](crate::ErrorKind::BufferLimit). For interactive input and callbacks
    /// that look at nothing but their token, set it to 0.
    ///
    /// ```
    /// # use posix_lex::Lexer;
    /// #[derive(Lexer, Debug, PartialEq)]
    /// enum Token {
    ///     #[token("a", |s| s.remainder().len() >= 100_000)]
    ///     A,
    /// }
    ///
    /// let mut reader = Token::reader(std::io::repeat(b'a')).lookahead(100_000);
    /// assert_eq!(reader.next(), Some(Ok(Token::A)));
    /// ```
    #[must_use]
    pub fn lookahead(mut self, bytes: usize) -> Self {
        self.window.lookahead = bytes;
        self
    }

    /// Where the last item lies in the stream.
    pub fn span(&self) -> Span {
        self.span.clone()
    }

    /// The line and column at which the last item starts.
    pub fn location(&self) -> Location {
        let cursor = &self.state.as_ref().expect(POISONED).cursor;
        let start = self.span.start.saturating_sub(self.window.offset);
        cursor.locate(&*self.window.text, start)
    }

    /// The state that callbacks keep. See [`Lexer::reader_with_extras`](crate::Lexer::reader_with_extras).
    ///
    /// ```
    /// # use posix_lex::Lexer;
    /// #[derive(Lexer)]
    /// #[lexer(extras = u32)]
    /// enum Token {
    ///     #[token("+", |s| s.extras += 1)]
    ///     Plus,
    /// }
    ///
    /// let mut reader = Token::reader(&b"+"[..]);
    /// *reader.extras() = 10;
    /// assert_eq!((reader.by_ref().count(), *reader.extras()), (1, 11));
    /// ```
    ///
    /// # Panics
    ///
    /// If a callback of this reader has panicked.
    pub fn extras(&mut self) -> &mut T::StreamExtras {
        &mut self.state.as_mut().expect(POISONED).extras
    }

    /// The failure behind an [`ErrorKind::Io`](crate::ErrorKind::Io).
    pub fn io_error(&self) -> Option<&io::Error> {
        self.window.io_error.as_ref()
    }

    /// Pairs each item with its span. See [`SpannedReader`].
    pub fn spanned(self) -> SpannedReader<R, T> {
        SpannedReader(self)
    }

    /// Calls `visit` with each item and its span. The tokens may borrow from the reader's buffer.
    ///
    /// # Errors
    ///
    /// The first that `visit` returns.
    ///
    /// ```
    /// # use posix_lex::Lexer;
    /// #[derive(Lexer)]
    /// #[lexer(skip " ")]
    /// enum Token<'s> {
    ///     #[regex("[a-z]+")]
    ///     Word(&'s str),
    /// }
    ///
    /// let mut initials = String::new();
    /// Token::reader(&b"read only memory"[..]).try_for_each_token(|item, _span| {
    ///     item.map(|Token::Word(word)| initials.push_str(&word[..1]))
    /// })?;
    /// assert_eq!(initials, "rom");
    /// # Ok::<(), posix_lex::Error>(())
    /// ```
    pub fn try_for_each_token<E>(
        &mut self,
        mut visit: impl FnMut(Result<T::Token<'_>, T::StreamError>, Span) -> Result<(), E>,
    ) -> Result<(), E> {
        while let Some(Ready { item, span }) = self.ready.pop_front() {
            self.span = span.clone();
            visit(item, span)?;
        }
        while let Some(visited) = step::<R, T, E>(
            &mut self.window,
            &mut self.state,
            &mut self.span,
            &mut visit,
        ) {
            visited?;
        }
        Ok(())
    }
}

/// Hands `sink` the items of the next piece, or returns `None` at the end. Making a scanner costs more
/// than a token does, so it goes on with the pieces that need neither a read nor a callback.
fn step<R: Read, T: AnyStreamable, E>(
    window: &mut Window<R, T::StreamSource>,
    state: &mut Option<State<T::StreamExtras>>,
    span: &mut Span,
    sink: &mut impl FnMut(Result<T::Token<'_>, T::StreamError>, Span) -> Result<(), E>,
) -> Option<Result<(), E>> {
    let State { cursor, modes, .. } = state.as_mut().expect(POISONED);
    let found = window.next::<T>(cursor, modes.current())?;
    let mut scanner = state
        .take()?
        .resume::<T::Token<'_>>(&window.text, window.offset);
    let mut deliver = |item, at: Span| {
        *span = at.clone();
        sink(item, at)
    };
    scanner.cursor.set_partial(false);
    let step = match found.map(|split| scanner.settle(split)) {
        Ok(Next::Act(action)) => scanner.perform(action),
        Ok(Next::Fail(error)) => Step::Fail(error),
        Ok(Next::End) => {
            *span = scanner.span();
            *state = Some(State::of(scanner));
            return None;
        }
        Err(error) => act::failed(&mut scanner, error),
    };
    let mut performed = scanner.deliver(step, &mut deliver);
    scanner.cursor.set_partial(window.is_partial());
    for _ in 1..BATCH {
        if performed.is_err() || scanner.cursor.piece.end == scanner.input().len() {
            break;
        }
        let task = scanner.task();
        match scanner.cursor.split::<T>(&task) {
            Split::Match(action) if action < task.spec.first_callback => {
                let step = scanner.perform(action);
                performed = scanner.deliver(step, &mut deliver);
            }
            Split::Starved => break,
            other => {
                window.put_back = Some(other);
                break;
            }
        }
    }
    let wanted_more = scanner.has_bumped_to_end;
    let cursor = &mut state.insert(State::of(scanner)).cursor;
    if performed.is_ok()
        && wanted_more
        && let Err(error) = window.check_end(cursor)
    {
        let mut scanner = state
            .take()?
            .resume::<T::Token<'_>>(&window.text, window.offset);
        *span = scanner.span();
        performed = sink(Err(scanner.error(error)), scanner.span());
        *state = Some(State::of(scanner));
    }
    Some(performed)
}

impl<R: Read, T: for<'a> AnyStreamable<Token<'a> = T>> Iterator for Reader<R, T> {
    type Item = Result<T, T::StreamError>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(Ready { item, span }) = self.ready.pop_front() {
                self.span = span;
                return Some(item);
            }
            let Ok(()) = step::<R, T, Infallible>(
                &mut self.window,
                &mut self.state,
                &mut self.span,
                &mut |item, span| {
                    self.ready.push_back(Ready { item, span });
                    Ok(())
                },
            )?;
        }
    }
}

impl<R: Read, T: for<'a> AnyStreamable<Token<'a> = T>> FusedIterator for Reader<R, T> {}

impl<R, T: AnyStreamable> fmt::Debug for Reader<R, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader")
            .field("span", &self.span)
            .finish_non_exhaustive()
    }
}

/// The iterator of [`Reader::spanned`].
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
/// assert!(Token::reader(&b" +"[..]).spanned().eq([(Ok(Token::Plus), 1..2)]));
/// ```
#[derive(Debug)]
pub struct SpannedReader<R, T: AnyStreamable>(Reader<R, T>);

impl<R: Read, T: for<'a> AnyStreamable<Token<'a> = T>> Iterator for SpannedReader<R, T> {
    type Item = (Result<T, T::StreamError>, Span);

    fn next(&mut self) -> Option<Self::Item> {
        Some((self.0.next()?, self.0.span()))
    }
}

impl<R: Read, T: for<'a> AnyStreamable<Token<'a> = T>> FusedIterator for SpannedReader<R, T> {}
