//! What splitting yields.

use super::Action;
use crate::Span;

/// A piece of the input, and what to do about it.
///
/// Its ends lie apart so that no one load reads both, which would stall until both stores were done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Piece {
    /// Where the piece starts.
    pub start: usize,
    /// What to do.
    pub action: Action,
    /// Where it ends.
    pub end: usize,
}

impl Piece {
    /// A piece with no text and no rule.
    #[inline(always)]
    pub const fn empty(at: usize) -> Self {
        piece(Action::NONE.0, at, at)
    }

    /// Becomes `other`, and returns its action. A piece has mostly just been written field by field, and a copy
    /// in one go would stall.
    #[inline(always)]
    pub fn set(&mut self, other: Self) -> Action {
        (self.start, self.action, self.end) = (other.start, other.action, other.end);
        other.action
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
