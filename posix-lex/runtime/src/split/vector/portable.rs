//! The vectors of NEON or WebAssembly, or else loops.

use wide::{i8x16, i16x16, u8x16, u16x8};

use super::VECTOR;

#[derive(Clone, Copy)]
pub struct Vector(u8x16);

impl Vector {
    #[inline(always)]
    pub fn new(bytes: [u8; VECTOR]) -> Self {
        Self(u8x16::new(bytes))
    }

    #[inline(always)]
    pub fn splat(byte: u8) -> Self {
        Self(u8x16::splat(byte))
    }

    #[inline(always)]
    pub fn to_array(self) -> [u8; VECTOR] {
        self.0.to_array()
    }

    /// The highest bit of each byte.
    #[inline(always)]
    pub fn signs(self) -> u32 {
        self.0.move_mask() as u32
    }

    #[inline(always)]
    pub fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    #[inline(always)]
    pub fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline(always)]
    pub fn xor(self, other: Self) -> Self {
        Self(self.0 ^ other.0)
    }

    /// All ones where the bytes are equal, and else zero.
    #[inline(always)]
    pub fn equals(self, other: Self) -> Self {
        Self(self.0.cmp_eq(other.0))
    }

    #[inline(always)]
    pub fn wrapping_sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }

    #[inline(always)]
    pub fn saturating_add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }

    #[inline(always)]
    pub fn saturating_sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

/// One `bit` of each of `words`.
#[inline(always)]
pub fn bits_of_words(words: &[u16; 16], bit: u32) -> u16 {
    // Narrowing keeps the sign, and the mask takes it.
    let signs = i16x16::new(words.map(u16::cast_signed)) << (u16::BITS - 1 - bit);
    i8x16::from_i16x16_saturate(signs).move_mask() as u16
}

#[inline(always)]
pub fn add_words(these: [u16; 8], those: [u16; 8]) -> [u16; 8] {
    (u16x8::new(these) + u16x8::new(those)).to_array()
}
