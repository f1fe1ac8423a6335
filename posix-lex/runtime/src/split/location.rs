//! Lines and columns, and how they are counted.

use core::fmt;

use super::runs::{mask, search};
use super::vector::VECTOR;
use crate::Source;

/// A position in the input. Every number counts from 1. A line ends at LF, CRLF or CR.
///
/// ```
/// # use posix_lex::Lexer;
/// #[derive(Lexer)]
/// #[lexer(skip "[^x]")]
/// enum Token {
///     #[token("x")]
///     X,
/// }
///
/// let mut scanner = Token::lexer("\r\n🦀x");
/// scanner.next();
/// let location = scanner.location();
/// assert_eq!((location.line, location.column, location.utf16_column), (2, 2, 3));
/// assert_eq!(location.to_string(), "2:2");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Location {
    /// The line.
    pub line: usize,
    /// The column in characters, or in bytes if the lexer reads bytes.
    pub column: usize,
    /// The column in UTF-16 code units. The Language Server Protocol wants this, less one. Bytes are
    /// taken for UTF-8.
    pub utf16_column: usize,
}

impl Location {
    /// The position `offset` bytes into `source`, or its end if that comes first. This counts from the
    /// start each time, so it is for errors; for every token use [`Scanner::location`](crate::Scanner::location).
    /// A leading byte order mark takes no column.
    ///
    /// ```
    /// assert_eq!(posix_lex::Location::of("one\ntwo", 5).to_string(), "2:2");
    /// ```
    pub fn of<S: Source + ?Sized>(source: &S, offset: usize) -> Self {
        let whole = source.as_ref();
        let input = whole.strip_prefix(super::bom::BOM).unwrap_or(whole);
        let offset = offset.saturating_sub(whole.len() - input.len());
        Counted::START
            .advanced(input, offset.min(input.len()), S::IS_TEXT)
            .location
    }
}

/// Writes `line:column`.
impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// How far lines have been counted.
#[derive(Clone, Copy, Debug)]
pub(super) struct Counted {
    pub at: usize,
    pub location: Location,
}

impl Counted {
    pub const START: Self = Self {
        at: 0,
        location: Location {
            line: 1,
            column: 1,
            utf16_column: 1,
        },
    };

    /// Counts on to `to`, which is not before `self.at`.
    #[inline]
    pub fn advanced(mut self, input: &[u8], to: usize, is_text: bool) -> Self {
        while self.at < to {
            self = match input[self.at] {
                b'\r' if input.get(self.at + 1) == Some(&b'\n') => self.along(1),
                b'\n' | b'\r' => self.next_line(),
                byte @ 0x80.. => {
                    let chars = usize::from(byte >= 0xC0);
                    self.location.column += if is_text { chars } else { 1 };
                    self.location.utf16_column += chars + usize::from(byte >= 0xF0);
                    self.at += 1;
                    self
                }
                _ => {
                    // A vector may read past `to`, but the search must not run on from there.
                    let near = &input[..input.len().min(to + VECTOR)];
                    self.along(search(near, self.at + 1, irregular).min(to) - self.at)
                }
            };
        }
        self
    }

    /// Passes `len` bytes that each take one column.
    #[inline(always)]
    pub fn along(mut self, len: usize) -> Self {
        self.at += len;
        self.location.column += len;
        self.location.utf16_column += len;
        self
    }

    /// Passes the last byte of a line.
    #[inline(always)]
    pub fn next_line(self) -> Self {
        Self {
            at: self.at + 1,
            location: Location {
                line: self.location.line + 1,
                ..Self::START.location
            },
        }
    }
}

/// A bit for each byte that may do something else than take one column.
#[inline(always)]
fn irregular(chunk: &[u8; VECTOR]) -> u32 {
    mask::<false, false>(chunk, &[[b'\n', b'\n'], [b'\r', b'\r'], [0x80, 0xFF]])
}
