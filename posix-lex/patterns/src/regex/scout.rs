//! Lets memchr look for a part of a landmark, and probes test only the places that it finds.
//!
//! That is several times as fast as probes alone if the part is rare, and slower if it is not. Which it is depends on
//! the text, as for `&` in Python and in C. So a part that turns out to be common gives way to the next, and after
//! the last the probes are alone for a while.

use alloc::vec::Vec;

use super::needles::{Cleared, Needles};
use super::probes::Probes;
use super::vector::LANES;

/// The most parts that take turns.
pub(super) const PARTS: usize = 2;

/// In the time that a place found by memchr takes, probes pass about so many.
const SPACING: usize = 512;

/// A part may be found so many times more than is worth it.
const BURST: usize = 16;

/// The places that are left to the probes when all parts have given way.
const PAUSE: usize = 64 << 10;

/// How a search has fared.
#[derive(Default)]
pub(super) struct Pace {
    /// The part whose turn it is.
    part: usize,
    /// How far the probes would have come in the time that it has taken.
    due: usize,
    /// The places in front of this are left to the probes.
    until: usize,
}

#[derive(Debug)]
pub(super) struct Scout {
    /// At least one, in the order in which they are tried.
    pub parts: Vec<Needles>,
    pub probes: Probes,
}

impl Scout {
    /// A place from `from` on in front of which the landmark does not stand. `None` if it stands nowhere.
    #[inline(never)]
    pub fn search(
        &self,
        input: &[u8],
        mut from: usize,
        cleared: &mut Cleared,
        pace: &mut Pace,
    ) -> Option<usize> {
        loop {
            if from >= pace.until {
                from = self.parts[pace.part].search(input, from, cleared)?;
                (pace.due, pace.until) = (pace.due.max(from) + SPACING, from + LANES);
                if pace.due > from + BURST * SPACING {
                    (pace.part, pace.due) = ((pace.part + 1) % self.parts.len(), 0);
                    *cleared = Cleared::default();
                    if pace.part == 0 {
                        pace.until = from + PAUSE;
                    }
                }
            }
            from = self.probes.search_until(input, from, pace.until);
            if from < pace.until {
                return Some(from);
            }
        }
    }
}
