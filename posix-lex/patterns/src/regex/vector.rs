//! What the searches share whose loops over lanes are written for the optimiser to make vectors of.

/// The bytes that are tested at once.
pub(super) const LANES: usize = 16;

/// A lane as a comparison of vectors leaves it.
#[inline(always)]
pub(super) fn ones_if(is_true: bool) -> u8 {
    if is_true { u8::MAX } else { 0 }
}
