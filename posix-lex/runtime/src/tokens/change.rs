//! What an edit does to the text, and to the pieces.

use core::fmt;
use core::ops::Range;

use super::Piece;
use crate::Span;
use crate::split::{NEAR, Seen};

/// The pieces that [`Tokens::edit`](crate::Tokens::edit) has replaced. All others have the kind and the text that
/// they had.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Change {
    /// The indices that the replaced pieces had.
    pub old: Range<usize>,
    /// The indices of those that stand in their place. Both ranges have the same start.
    pub new: Range<usize>,
}

impl Change {
    pub(super) fn none(at: usize) -> Self {
        Self {
            old: at..at,
            new: at..at,
        }
    }
}

/// Why an edit cannot have led to the text that [`Tokens::edit`](crate::Tokens::edit) was given.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EditError {
    /// The range runs backwards, or past the end of the old text.
    OutOfBounds {
        /// The range.
        range: Span,
        /// The length of the old text.
        len: usize,
    },
    /// The new text is not as long as the edit would make it.
    WrongLength {
        /// The length that it would have.
        expected: usize,
        /// The length that it has.
        found: usize,
    },
    /// What was put in starts or ends inside a character.
    InsideCharacter {
        /// Where, in the new text.
        at: usize,
    },
}

impl fmt::Display for EditError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OutOfBounds { range, len } => {
                write!(
                    f,
                    "the edit at {range:?} does not lie in the old text of {len} bytes"
                )
            }
            Self::WrongLength { expected, found } => {
                write!(
                    f,
                    "the edit would leave {expected} bytes, but the text has {found}"
                )
            }
            Self::InsideCharacter { at } => write!(f, "the edit splits the character at {at}"),
        }
    }
}

impl core::error::Error for EditError {}

/// An edit that fits the lengths of the old text and the new.
pub(super) struct Replacement {
    old: Span,
    new_end: usize,
}

impl Replacement {
    /// `len` bytes in the place of `range`, which turn a text of `before` bytes into one of `after`.
    pub fn new(range: Span, len: usize, before: usize, after: usize) -> Result<Self, EditError> {
        if range.start > range.end || range.end > before {
            return Err(EditError::OutOfBounds { range, len: before });
        }
        match (before - range.len()).saturating_add(len) {
            expected if expected != after => Err(EditError::WrongLength {
                expected,
                found: after,
            }),
            _ => Ok(Self {
                new_end: range.start + len,
                old: range,
            }),
        }
    }

    pub fn start(&self) -> usize {
        self.old.start
    }

    pub fn old_end(&self) -> usize {
        self.old.end
    }

    /// Where what was put in starts and ends.
    pub fn new_ends(&self) -> [usize; 2] {
        [self.old.start, self.new_end]
    }

    /// Where `at` lies in the new text, if it did not lie in what was replaced.
    #[inline]
    pub fn moved(&self, at: usize) -> usize {
        if at <= self.old.start {
            at
        } else {
            at - self.old.end + self.new_end
        }
    }

    /// Whether the pieces at `span` may have `seen` what was replaced. Assertions see the character in front of them.
    #[inline]
    pub fn affects(&self, span: Span, seen: Seen) -> bool {
        if span.start > self.old.end {
            return seen.behind;
        }
        (span.end + NEAR).saturating_add(seen.ahead) > self.old.start
    }

    /// Whether the piece `new` is the piece `old`, with the same text.
    #[inline]
    pub fn keeps<K: Eq>(&self, old: &(Piece<K>, Span), new: &(Piece<K>, Span)) -> bool {
        let ((old_piece, old), (new_piece, new)) = (old, new);
        let is_before = old.end <= self.old.start && old == new;
        let is_after = || {
            let moved = |at: usize| at - self.old.end + self.new_end;
            old.start >= self.old.end && *new == (moved(old.start)..moved(old.end))
        };
        old_piece == new_piece && (is_before || is_after())
    }
}
