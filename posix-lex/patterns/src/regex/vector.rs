//! What the searches share whose loops over lanes are written for the optimiser to make vectors of.

/// The bytes that are tested at once.
pub(super) const LANES: usize = 16;

/// A lane as a comparison of vectors leaves it.
#[inline(always)]
pub(super) fn ones_if(is_true: bool) -> u8 {
    if is_true { u8::MAX } else { 0 }
}

/// The first lane of `hits` that is not 0.
#[inline(always)]
pub(super) fn first_hit(hits: [u8; LANES]) -> usize {
    u128::from_le_bytes(hits).trailing_zeros() as usize / 8
}
