//! Lines and columns, counted only when asked for and never twice.

use core::fmt;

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
    /// The column in UTF-16 code units. The Language Server Protocol wants this, less one.
    pub utf16_column: usize,
}

impl Location {
    /// The position `offset` bytes into `source`, or its end if that comes first. This counts from the
    /// start each time, so it is for errors; for every token use [`Scanner::location`](crate::Scanner::location).
    ///
    /// ```
    /// assert_eq!(posix_lex::Location::of("one\ntwo", 5).to_string(), "2:2");
    /// ```
    pub fn of<S: Source + ?Sized>(source: &S, offset: usize) -> Self {
        let input = source.as_ref();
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
pub(crate) struct Counted {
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

    /// The location of `to`, which is not before `self.at`. The count moves on, but not past the last
    /// byte: if that is a CR in a stream, an LF may yet follow.
    pub fn seek(&mut self, input: &[u8], to: usize, is_text: bool) -> Location {
        let settled = to.min(input.len().saturating_sub(1)).max(self.at);
        *self = self.advanced(input, settled, is_text);
        if settled == to {
            self.location
        } else {
            self.advanced(input, to, is_text).location
        }
    }

    /// Counts on to `to`, which is not before `self.at`.
    pub fn advanced(self, input: &[u8], to: usize, is_text: bool) -> Self {
        let Self { at, mut location } = self;
        let ends_line = |at: usize| {
            input[at] == b'\n' || (input[at] == b'\r' && input.get(at + 1) != Some(&b'\n'))
        };
        let mut line = &input[at..to];
        if let Some(last) = (at..to).rfind(|&at| ends_line(at)) {
            let pairs = input[at..last].iter().zip(&input[at + 1..]);
            let earlier = pairs
                .filter(|&(&byte, &next)| (byte == b'\n') | ((byte == b'\r') & (next != b'\n')))
                .count();
            location = Location {
                line: location.line + earlier + 1,
                ..Self::START.location
            };
            line = &input[last + 1..to];
        }
        let chars = line
            .iter()
            .filter(|&&byte| !is_text || byte & 0xC0 != 0x80)
            .count();
        location.column += chars;
        location.utf16_column +=
            chars + line.iter().filter(|&&byte| is_text && byte >= 0xF0).count();
        Self { at: to, location }
    }
}
