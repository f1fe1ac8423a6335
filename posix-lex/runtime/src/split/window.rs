//! Bit masks for 64 bytes of the input, by which the start and the end of a token are each one count of zeros.
//!
//! The bytes are cut into *runs*: letters in a row, blanks in a row, and every other byte by itself.

use core::num::NonZeroU64;

use super::runs::padded;
use super::vector::VECTOR;

/// The bytes that a [`Window`] describes.
const WIDTH: usize = u64::BITS as usize;

/// The runs ahead of a cursor, for the letters and blanks of one mode.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Window {
    base: usize,
    /// The last bytes of all runs.
    lasts: u64,
    /// The bytes whose runs may be longer than one.
    joining: u64,
    /// The bytes at the end of the input that get no runs because more may follow. A `bool` would leave padding,
    /// which a clone copies with loads that stall.
    held_back: usize,
    /// Whether the last scan to reach the end of such an input had no match there, and so must go on.
    pub(super) must_go_on: bool,
    /// The first bytes of the runs that are yet to come, are not skipped, and are known to their end. Every
    /// token writes it, so it lies apart from the other words, which a clone copies with wide loads.
    starts: u64,
}

/// A run in a [`Window`].
#[derive(Clone, Copy)]
pub(super) struct Run {
    offset: u32,
    /// Where it starts in the input.
    pub start: usize,
}

impl Window {
    /// Forgets everything, because the input or the rules have changed, or the cursor has gone back.
    #[inline(always)]
    pub fn clear(&mut self) {
        self.starts = 0;
    }

    /// Whether more input may follow. A piece that depends on it is then not taken.
    #[inline(always)]
    pub(super) fn is_partial(&self) -> bool {
        self.held_back != 0
    }

    #[inline(always)]
    pub(super) fn set_partial(&mut self, is_partial: bool) {
        // A pair of signs depends on the byte after it.
        self.held_back = if is_partial { 2 } else { 0 };
        self.clear();
    }

    /// Becomes `other`, field by field, as [`Piece::set`](super::Piece::set) does.
    #[inline(always)]
    pub(super) fn set(&mut self, other: &Self) {
        (self.base, self.starts, self.held_back) = (other.base, other.starts, other.held_back);
        (self.lasts, self.joining) = (other.lasts, other.joining);
    }

    /// Drops the runs that start in front of `at`, and all if it lies inside one.
    #[inline(always)]
    pub(super) fn pass(&mut self, at: usize) {
        let last = at.wrapping_sub(self.base).wrapping_sub(1);
        let later = !1 << (last % WIDTH);
        let ends_run = (last < WIDTH) & (self.lasts >> (last % WIDTH) & 1 != 0);
        self.starts &= if ends_run { later } else { 0 };
    }

    /// Takes the next run.
    #[inline(always)]
    pub(super) fn take(&mut self) -> Option<Run> {
        let offset = NonZeroU64::new(self.starts)?.trailing_zeros();
        self.starts &= self.starts - 1;
        let start = self.base + offset as usize;
        Some(Run { offset, start })
    }

    /// Whether `run` is neither letters nor blanks.
    #[inline(always)]
    pub(super) fn is_sign(&self, run: Run) -> bool {
        self.joining >> run.offset & 1 == 0
    }

    /// The bytes in `run`, which are fewer than [`WIDTH`].
    #[inline(always)]
    pub(super) fn len(&self, run: Run) -> usize {
        // The bit changes nothing, but tells the optimiser how large the count can be.
        (self.lasts >> run.offset | 1 << (WIDTH - 2)).trailing_zeros() as usize + 1
    }

    /// Moves to `base`. `tests` finds the letters and the blanks of a vector.
    #[inline(never)]
    pub(super) fn fill<const SKIPS_BLANKS: bool>(
        &mut self,
        input: &[u8],
        base: usize,
        tests: impl Fn(&[u8; VECTOR]) -> [u32; 2],
    ) {
        let (mut letters, mut blanks) = (0, 0);
        let mut add = |chunk: &[u8; VECTOR], overlap: usize, offset: usize| {
            let [more_letters, more_blanks] = tests(chunk).map(u64::from);
            letters |= more_letters >> overlap << offset;
            blanks |= more_blanks >> overlap << offset;
        };
        if let Some(bytes) = input[base..].first_chunk::<WIDTH>() {
            for (index, chunk) in bytes.as_chunks().0.iter().enumerate() {
                add(chunk, 0, index * VECTOR);
            }
        } else {
            // A vector that would pass the end is moved back, and the bits of what it sees again are dropped.
            match input.len().checked_sub(VECTOR) {
                None => add(&padded(input), base + VECTOR - input.len(), 0),
                Some(last) => {
                    for offset in [0, VECTOR, 2 * VECTOR, 3 * VECTOR] {
                        let at = last.min(base + offset);
                        if let Some(chunk) = input[at..].first_chunk() {
                            add(chunk, base + offset - at, offset);
                        }
                    }
                }
            }
        }
        let (skipped, blanks) = if SKIPS_BLANKS {
            (blanks, 0)
        } else {
            (0, blanks)
        };
        // The window's last byte is not known to end its run.
        let rest = (input.len() - base).saturating_sub(self.held_back);
        let known = (1 << rest.min(WIDTH - 1)) - 1;
        let lasts = !(letters & letters >> 1 | blanks & blanks >> 1) & known;
        let complete = u64::MAX.unbounded_shr(lasts.leading_zeros());
        let starts = (lasts << 1 | 1) & !skipped & complete;
        (self.base, self.starts, self.lasts) = (base, starts, lasts);
        self.joining = letters | blanks;
    }
}
