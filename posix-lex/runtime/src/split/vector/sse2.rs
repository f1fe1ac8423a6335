//! The vectors of x86.

use safe_arch::{
    add_i16_m128i, add_saturating_u8_m128i, cmp_eq_mask_i8_m128i, m128i, move_mask_i8_m128i,
    pack_i16_to_i8_m128i, set_splat_i8_m128i, shl_all_u16_m128i, sub_i8_m128i,
    sub_saturating_u8_m128i,
};

use super::VECTOR;

#[derive(Clone, Copy)]
pub struct Vector(m128i);

impl Vector {
    #[inline(always)]
    pub fn new(bytes: [u8; VECTOR]) -> Self {
        Self(bytes.into())
    }

    #[inline(always)]
    pub fn splat(byte: u8) -> Self {
        Self(set_splat_i8_m128i(byte.cast_signed()))
    }

    #[inline(always)]
    pub fn to_array(self) -> [u8; VECTOR] {
        self.0.into()
    }

    /// The highest bit of each byte.
    #[inline(always)]
    pub fn signs(self) -> u32 {
        move_mask_i8_m128i(self.0) as u32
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
        Self(cmp_eq_mask_i8_m128i(self.0, other.0))
    }

    #[inline(always)]
    pub fn wrapping_sub(self, other: Self) -> Self {
        Self(sub_i8_m128i(self.0, other.0))
    }

    #[inline(always)]
    pub fn saturating_add(self, other: Self) -> Self {
        Self(add_saturating_u8_m128i(self.0, other.0))
    }

    #[inline(always)]
    pub fn saturating_sub(self, other: Self) -> Self {
        Self(sub_saturating_u8_m128i(self.0, other.0))
    }
}

/// One `bit` of each of `words`.
#[inline(always)]
pub fn bits_of_words(words: &[u16; 16], bit: u32) -> u16 {
    // Narrowing keeps the sign, and the mask takes it.
    let (halves, shift) = (
        words.as_chunks::<8>().0,
        m128i::from(u128::from(u16::BITS - 1 - bit)),
    );
    let signs = |half: usize| shl_all_u16_m128i(halves[half].into(), shift);
    move_mask_i8_m128i(pack_i16_to_i8_m128i(signs(0), signs(1))) as u16
}

#[inline(always)]
pub fn add_words(these: [u16; 8], those: [u16; 8]) -> [u16; 8] {
    add_i16_m128i(these.into(), those.into()).into()
}
