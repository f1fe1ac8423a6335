//! What splitting yields.

use super::Action;
use crate::Span;

/// A piece of the input, and what to do about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Piece {
    /// What to do.
    pub action: Action,
    /// Where the piece starts.
    pub start: usize,
    /// Where it ends.
    pub end: usize,
}

impl Piece {
    /// A piece with no text and no rule.
    #[inline(always)]
    pub const fn empty(at: usize) -> Self {
        piece(Action::NONE.0, at, at)
    }

    /// Where it lies.
    #[inline(always)]
    pub const fn span(&self) -> Span {
        self.start..self.end
    }
}

/// A [`Piece`], in few tokens for the compiler to read.
#[inline(always)]
pub const fn piece(action: u32, start: usize, end: usize) -> Piece {
    Piece {
        action: Action(action),
        start,
        end,
    }
}
