//! What the masks of the direct path know of each byte. The derive writes it, and the runtime reads it.

use crate::direct::action::Action;

/// One of the sets of bytes that could make a token longer than its run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FollowId(pub u8);

impl FollowId {
    /// How many sets there can be.
    pub const COUNT: usize = u32::BITS as usize;

    /// The set that holds everything, for the tokens that only the states can take.
    pub const ALL: Self = Self(0);
}

/// The token that a run is, unless the byte after it is in `follow`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reading {
    /// Its action, which fits a `u16`.
    pub action: Action,
    /// The bytes that could make it longer.
    pub follow: FollowId,
}

impl Reading {
    /// Leaves the token to the states.
    pub const NONE: Self = Self {
        action: Action::NONE,
        follow: FollowId::ALL,
    };

    /// The reading, and a byte to spare.
    pub fn encode(self, spare: u8) -> [u8; 4] {
        let [low, high] = (self.action.0 as u16).to_le_bytes();
        [low, high, self.follow.0, spare]
    }

    /// The reverse of [`Self::encode`].
    #[inline(always)]
    pub fn decode(bytes: &[u8; 4]) -> Self {
        Self {
            action: Action(u16::from_le_bytes(bytes.as_chunks().0[0]).into()),
            follow: FollowId(bytes[2]),
        }
    }
}

/// The kind of run that a byte starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape(pub u8);

impl Shape {
    /// The byte alone.
    pub const SIGN: Self = Self(0);

    /// All the letters that follow.
    pub const WORD: Self = Self(u8::MAX);

    /// All the blanks that follow.
    pub const BLANKS: Self = Self(u8::MAX - 1);

    /// All the letters that follow, if they are digits and the run has at most `len` bytes.
    pub const fn digits(len: u8) -> Self {
        Self(len)
    }
}

/// What is known of a byte, as the first of a run or as the one after it.
#[derive(Clone, Copy, Debug)]
pub struct Entry<'a>(pub &'a [[u8; 4]; 2]);

impl Entry<'_> {
    /// The entry of a byte that is in those sets whose bits `memberships` has.
    pub fn encode(shape: Shape, reading: Reading, memberships: u32) -> [[u8; 4]; 2] {
        [reading.encode(shape.0), memberships.to_le_bytes()]
    }

    /// The kind of run that starts with this byte.
    #[inline(always)]
    pub fn shape(self) -> Shape {
        Shape(self.0[0][3])
    }

    /// The token of such a run, if it is no keyword.
    #[inline(always)]
    pub fn reading(self) -> Reading {
        Reading::decode(&self.0[0])
    }

    /// Whether this byte is in the set `follow`.
    #[inline(always)]
    pub fn is_in(self, follow: FollowId) -> bool {
        u32::from_le_bytes(self.0[1]).wrapping_shr(follow.0.into()) & 1 != 0
    }
}
