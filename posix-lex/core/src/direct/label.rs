//! What the arrays of `Tokens` say of a piece. The derive writes a label for each action.

use crate::direct::action::Action;

/// The number of a kind of token, or one of the constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label(pub u16);

impl Label {
    /// A piece that is an error. The kinds lie below this.
    pub const ERROR: Self = Self(crate::limits::MAX_KINDS as u16);
    /// A piece that is skipped.
    pub const SKIP: Self = Self(Self::ERROR.0 + 1);
    /// The bit of a piece that needs more than its label: a callback, a condition or a change of mode.
    pub const BUSY: u16 = 0x8000;

    /// Whether it has [`Self::BUSY`].
    #[inline(always)]
    pub const fn is_busy(self) -> bool {
        self.0 & Self::BUSY != 0
    }

    /// The same without that bit.
    #[inline(always)]
    pub const fn settled(self) -> Self {
        Self(self.0 & !Self::BUSY)
    }

    /// How the lanes name a busy piece: by its `action`, which an automaton's budget keeps small enough.
    pub const fn of_busy(action: Action) -> Self {
        Self(Self::BUSY | action.0 as u16)
    }

    /// The reverse of [`Self::of_busy`].
    #[inline(always)]
    pub const fn action(self) -> Action {
        Action(self.settled().0 as u32)
    }
}

const _: () = assert!(!Label::SKIP.is_busy());
