//! Lexing what a [`Read`] gives: a loop around a [`Feed`].

use alloc::{string::ToString, vec::Vec};
use core::{fmt, iter::FusedIterator};
use std::io::{self, Read};

use crate::{AnyStreamable, Error, ErrorKind, Feed, Location, Span};

/// The most that one read asks for.
const CHUNK: usize = 64 << 10;

/// The most that it asks for until one has given that much. Room must be zeroed, which small files would feel.
const FIRST_CHUNK: usize = 4 << 10;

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
    feed: Feed<T>,
    input: R,
    /// Room for one read.
    chunk: Vec<u8>,
    chunk_len: usize,
    io_error: Option<io::Error>,
}

impl<R: Read, T: AnyStreamable> Reader<R, T> {
    pub(crate) fn new(input: R, extras: T::StreamExtras) -> Self {
        Self {
            // A reader can wait, and so spare callbacks a second run.
            feed: Feed::with_extras(extras).waiting(),
            input,
            chunk: Vec::new(),
            chunk_len: FIRST_CHUNK,
            io_error: None,
        }
    }

    /// Reads once, or returns `None` if the feed needs no more.
    #[cold]
    fn read(&mut self) -> Option<()> {
        if self.feed.is_over() {
            return None;
        }
        let len = (self.feed.limit() / 4).clamp(1, self.chunk_len);
        self.chunk.resize(len, 0);
        match self.input.read(&mut self.chunk) {
            Ok(0) => self.feed.finish(),
            Ok(read) if read < len => self.feed.push(&self.chunk[..read]),
            Ok(_) => {
                self.feed.push(&self.chunk);
                self.chunk_len = CHUNK;
            }
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => {
                let detail = self.io_error.insert(error).to_string();
                (self.feed).break_off(|span| Error::new(ErrorKind::Io, span).with_detail(detail));
            }
        }
        Some(())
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
        self.feed = self.feed.buffer_limit(bytes);
        self
    }

    /// Sets how many bytes are read ahead before a callback runs that may look past its token, for its
    /// [`remainder`](crate::Scanner::remainder). The default is 1 MiB. For interactive input, set it to 0. A
    /// callback that bumps or peeks further is undone and run again, as [`Feed`] describes. But once this is
    /// set, one that reads the text and bumps past its end is a [`BufferLimit`](ErrorKind::BufferLimit) error,
    /// if more input follows.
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
        self.feed = self.feed.lookahead(bytes).limited();
        self
    }

    /// Where the last item lies in the stream.
    #[inline]
    pub fn span(&self) -> Span {
        self.feed.span()
    }

    /// The line and column at which the last item starts.
    pub fn location(&self) -> Location {
        self.feed.location()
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
        self.feed.extras()
    }

    /// The failure behind an [`ErrorKind::Io`](crate::ErrorKind::Io).
    pub fn io_error(&self) -> Option<&io::Error> {
        self.io_error.as_ref()
    }

    /// As [`Feed::shorten`].
    pub fn shorten(&mut self, len: usize) -> bool {
        self.feed.shorten(len)
    }

    /// As [`Feed::relex`], but it reads on until the item is certain. The tokens must own their data.
    pub fn relex(&mut self, mode: crate::feed::Mode<T>) -> Option<<Self as Iterator>::Item>
    where
        Self: Iterator,
    {
        self.feed.rewind(mode);
        self.next()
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
        loop {
            #[allow(
                clippy::redundant_closure,
                reason = "a call through a reference is not inlined"
            )]
            self.feed.try_for_each_token(
                #[inline(always)]
                |item, span| visit(item, span),
            )?;
            if self.read().is_none() {
                return Ok(());
            }
        }
    }
}

impl<R: Read, T: for<'a> AnyStreamable<Token<'a> = T>> Iterator for Reader<R, T> {
    type Item = Result<T, T::StreamError>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some((item, _)) = self.feed.next_token() {
                return Some(item);
            }
            self.read()?;
        }
    }
}

impl<R: Read, T: for<'a> AnyStreamable<Token<'a> = T>> FusedIterator for Reader<R, T> {}

impl<R, T: AnyStreamable> fmt::Debug for Reader<R, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader")
            .field("span", &self.feed.span())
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        Some((self.0.next()?, self.0.span()))
    }
}

impl<R: Read, T: for<'a> AnyStreamable<Token<'a> = T>> FusedIterator for SpannedReader<R, T> {}
