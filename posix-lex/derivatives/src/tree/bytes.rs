//! Sets of bytes, which the derive turns into tests and searches.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

/// A set of bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct ByteSet([u128; 2]);

impl ByteSet {
    /// Every byte.
    pub const ALL: Self = Self([u128::MAX; 2]);

    /// The bytes outside ASCII.
    pub const HIGH: Self = Self([0, u128::MAX]);

    /// How many bytes the set holds.
    pub fn count(self) -> u32 {
        self.0[0].count_ones() + self.0[1].count_ones()
    }

    /// The intersection.
    #[must_use]
    pub fn and(self, other: Self) -> Self {
        Self([self.0[0] & other.0[0], self.0[1] & other.0[1]])
    }

    /// Whether `byte` is in the set.
    pub fn contains(self, byte: u8) -> bool {
        self.0[usize::from(byte >> 7)] >> (byte & 0x7F) & 1 != 0
    }

    /// Adds `byte`.
    pub fn insert(&mut self, byte: u8) {
        self.0[usize::from(byte >> 7)] |= 1 << (byte & 0x7F);
    }

    /// The bytes that are not in the set.
    #[must_use]
    pub fn complement(self) -> Self {
        Self(self.0.map(|half| !half))
    }

    /// The set as ranges, in order.
    pub fn ranges(self) -> Vec<RangeInclusive<u8>> {
        let mut ranges = Vec::new();
        let mut from = 0;
        while let Some(first) = self.first_from(from) {
            from = self.complement().first_from(first).unwrap_or(256);
            ranges.push(first as u8..=(from - 1) as u8);
        }
        ranges
    }

    fn first_from(self, from: u32) -> Option<u32> {
        let rest = |half: u32| {
            self.0[half as usize]
                & u128::MAX
                    .checked_shl(from.saturating_sub(128 * half))
                    .unwrap_or(0)
        };
        (0..2)
            .find(|&half| rest(half) != 0)
            .map(|half| 128 * half + rest(half).trailing_zeros())
    }

    /// The union.
    #[must_use]
    pub fn or(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }

    /// Whether the two have a byte in common.
    pub fn meets(self, other: Self) -> bool {
        self.and(other) != Self::default()
    }
}
