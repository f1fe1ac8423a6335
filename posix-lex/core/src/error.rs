//! Errors in the input.

use alloc::{borrow::Cow, boxed::Box};
use core::{fmt, num, ops::Range};

/// A range of byte offsets into the input.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// let span: posix_lex::Span = 4..7;
/// assert_eq!(&"let one"[span], "one");
/// ```
pub type Span = Range<usize>;

/// What went wrong in the input. Each kind says what [`Error::span`] and [`Error::detail`] are.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::{ErrorKind, Grammar};
///
/// let errors = Grammar::new(["ab"])?.lexer("!aba").filter_map(Result::err).collect::<Vec<_>>();
/// assert_eq!(errors[0].kind(), ErrorKind::Unexpected);
/// assert_eq!(errors[1].kind(), ErrorKind::Unfinished);
/// # Ok::<(), posix_lex::PatternError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No token starts anywhere in the span, and no rule begins with its first character.
    Unexpected,
    /// No token starts anywhere in the span, but a rule was begun at its start. The detail names it.
    Unfinished,
    /// The text in the span does not convert to a field's type. The detail names the field.
    InvalidField,
    /// A callback refused the token in the span. The detail is its message, if it gave one.
    Rejected,
    /// The input ended in the mode that the token in the span pushed. The detail names the mode.
    UnclosedMode,
    /// The token in the span pops a mode, but none was pushed.
    UnmatchedPop,
    /// The bytes of a stream in the span are not UTF-8. If they are the byte order mark of another encoding,
    /// the detail names it, and no item follows.
    InvalidUtf8,
    /// Reading a stream failed at the start of the span. The detail is the I/O error's message.
    Io,
    /// The token that starts the span does not fit a stream's buffer. The detail names the setting.
    BufferLimit,
    /// More than [`MAX_PEEK_DEPTH`](crate::limits::MAX_PEEK_DEPTH) callbacks in a row peeked, each at the
    /// token of the next. The span is empty, and lexing goes on after it.
    /// A call of `relex` counts as a peek.
    PeekLimit,
    /// The token in the span was emitted or peeked at in a stream, and has a field that cannot be kept until
    /// the next call. No item follows.
    QueueLimit,
    /// A stream goes on past the last offset that a `usize` holds, where the empty span lies. No item follows.
    OffsetLimit,
}

/// A part of the input that gave no token.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// let error = posix_lex::Grammar::new(["a"])?.tokenize("a🦀🦀a").unwrap_err();
/// assert_eq!(error.span(), 1..9);
/// assert_eq!(error.to_string(), "unexpected input at 1..9");
/// # Ok::<(), posix_lex::PatternError>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Error(Box<Details>);

/// Boxed, so that a `Result` is little larger than its token and can stay in registers.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Details {
    kind: ErrorKind,
    span: Span,
    detail: Cow<'static, str>,
}

impl Error {
    /// An error of `kind` at `span`, with no detail.
    ///
    /// ```
    /// # use posix_lex_patterns as posix_lex;
    /// use posix_lex::{Error, ErrorKind};
    ///
    /// assert_eq!(Error::new(ErrorKind::Rejected, 2..5).to_string(), "invalid token at 2..5");
    /// ```
    #[cold]
    pub fn new(kind: ErrorKind, span: Span) -> Self {
        Self(Box::new(Details {
            kind,
            span,
            detail: Cow::Borrowed(""),
        }))
    }

    /// The same error with a name or a message.
    ///
    /// ```
    /// # use posix_lex_patterns as posix_lex;
    /// use posix_lex::{Error, ErrorKind};
    ///
    /// let error = Error::new(ErrorKind::Rejected, 2..5).with_detail("unknown escape");
    /// assert_eq!(error.to_string(), "unknown escape at 2..5");
    /// ```
    #[inline]
    #[must_use]
    pub fn with_detail(mut self, detail: impl Into<Cow<'static, str>>) -> Self {
        self.0.detail = detail.into();
        self
    }

    /// What went wrong.
    ///
    /// ```
    /// # use posix_lex_core::{Error, ErrorKind};
    /// assert_eq!(Error::new(ErrorKind::Rejected, 2..5).kind(), ErrorKind::Rejected);
    /// ```
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Where it went wrong.
    ///
    /// ```
    /// # use posix_lex_core::{Error, ErrorKind};
    /// assert_eq!(Error::new(ErrorKind::Rejected, 2..5).span(), 2..5);
    /// ```
    pub fn span(&self) -> Span {
        self.0.span.clone()
    }

    /// The name or message that goes with the [kind](ErrorKind), if there is one.
    ///
    /// ```
    /// # use posix_lex_core::{Error, ErrorKind};
    /// assert_eq!(Error::new(ErrorKind::Unfinished, 0..1).with_detail("String").detail(), Some("String"));
    /// ```
    pub fn detail(&self) -> Option<&str> {
        Some(&*self.0.detail).filter(|detail| !detail.is_empty())
    }
}

/// Writes the message and the span. The alternate form, `{:#}`, leaves the span out, for programs
/// that show the place themselves.
impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let detail_or = |default| self.detail().unwrap_or(default);
        match self.kind() {
            ErrorKind::Unexpected => f.write_str("unexpected input"),
            ErrorKind::Unfinished => write!(f, "unfinished {}", detail_or("token")),
            ErrorKind::InvalidField => write!(f, "invalid value for {}", detail_or("a field")),
            ErrorKind::Rejected => f.write_str(detail_or("invalid token")),
            ErrorKind::UnclosedMode => write!(
                f,
                "the input ends inside {}, which was opened",
                detail_or("a mode")
            ),
            ErrorKind::UnmatchedPop => f.write_str("nothing is open to be closed"),
            ErrorKind::InvalidUtf8 => match self.detail() {
                Some(encoding) => write!(f, "the input is {encoding}, not UTF-8"),
                None => f.write_str("invalid UTF-8"),
            },
            ErrorKind::Io => write!(f, "cannot read the input ({})", detail_or("I/O error")),
            ErrorKind::BufferLimit => write!(f, "token too long for {}", detail_or("the buffer")),
            ErrorKind::PeekLimit => {
                f.write_str("too many callbacks in a row peek (MAX_PEEK_DEPTH)")
            }
            ErrorKind::QueueLimit => {
                f.write_str("a stream cannot keep the fields of a token emitted or peeked at")
            }
            ErrorKind::OffsetLimit => f.write_str("the stream is too long for `usize`"),
        }?;
        if f.alternate() {
            Ok(())
        } else {
            write!(f, " at {:?}", self.span())
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Error")
            .field("kind", &self.kind())
            .field("span", &self.span())
            .field("detail", &self.detail())
            .finish()
    }
}

impl core::error::Error for Error {}

/// The message with its span, for `#[lexer(error = String)]`.
impl From<Error> for alloc::string::String {
    fn from(error: Error) -> Self {
        alloc::format!("{error}")
    }
}

/// Lets callbacks return these errors as they are. The scanner fills in the token's span.
macro_rules! rejections {
    ($($type:ty => |$error:pat_param| $detail:expr;)*) => {$(
        /// A [rejection](ErrorKind::Rejected). When a callback returns it, it gets the token's span.
        impl From<$type> for Error {
            fn from($error: $type) -> Self {
                Self::new(ErrorKind::Rejected, 0..0).with_detail($detail)
            }
        }
    )*};
}

rejections! {
    () => |()| "";
    &'static str => |message| message;
    alloc::string::String => |message| message;
    num::ParseIntError => |error| alloc::format!("{error}");
    num::ParseFloatError => |error| alloc::format!("{error}");
}

/// Gives `span` to an error that was converted from a type that has none.
pub fn locate(mut error: Error, span: Span) -> Error {
    if error.kind() == ErrorKind::Rejected && error.span() == (0..0) {
        error.0.span = span;
    }
    error
}
