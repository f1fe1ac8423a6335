//! What failed scans have shown, so that no text is scanned again and again (Reps 1998).
//!
//! An outcome is kept only at *checkpoints*, one every `spacing` bytes, and only once a scan has run
//! well past its last match. So ordinary input leaves the memo empty, and a scan that has joined an
//! earlier one stops at the next checkpoint.

use alloc::{collections::BTreeMap, vec::Vec};

use crate::terms::Fingerprint;

/// A scan that ends within this many bytes of its last match is not worth remembering.
pub const SHORT_OVERSHOOT: usize = 16;

/// The bytes between checkpoints at first. A power of two, and longer than any character.
const FIRST_SPACING: usize = 32;

/// The memo may hold this many outcomes, or one for every [`FIRST_SPACING`] bytes of input.
const MIN_CAPACITY: usize = 4096;

/// A state at a checkpoint.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Visit {
    pub at: usize,
    pub state: Fingerprint,
}

/// The outcomes of earlier scans of one input.
#[derive(Clone, Debug)]
pub struct Memo {
    /// Whether a scan matched after this visit.
    outcomes: BTreeMap<Visit, bool>,
    /// The visits of the scans in progress since their last match.
    pub(super) trail: Vec<Visit>,
    spacing: usize,
    /// No outcome lies beyond this position.
    pub(super) horizon: usize,
    /// Where the last long scan failed, if any has.
    pub(super) barrier: Option<usize>,
}

impl Default for Memo {
    fn default() -> Self {
        Self {
            outcomes: BTreeMap::new(),
            trail: Vec::new(),
            spacing: FIRST_SPACING,
            horizon: 0,
            barrier: None,
        }
    }
}

impl Memo {
    /// Whether nothing has been remembered.
    pub fn is_empty(&self) -> bool {
        self.outcomes.is_empty()
    }

    /// The first checkpoint after `at`. A scan visits it at the first symbol that starts there or later.
    #[inline(always)]
    pub(super) fn checkpoint_after(&self, at: usize) -> usize {
        (at | (self.spacing - 1)) + 1
    }

    pub(super) fn outcome(&self, visit: &Visit) -> Option<bool> {
        self.outcomes.get(visit).copied()
    }

    /// Gives the visits of the trail from `floor` on their outcome, in an input of `len` bytes.
    #[cold]
    pub(super) fn record(&mut self, floor: usize, matched: bool, len: usize) {
        for visit in self.trail.drain(floor..) {
            self.horizon = self.horizon.max(visit.at);
            self.outcomes.insert(visit, matched);
        }
        // A checkpoint holds each state once at most, so the spacing stays within a constant of the
        // grammar, and with it the time per byte.
        while self.outcomes.len() > MIN_CAPACITY.max(len / FIRST_SPACING) {
            self.spacing *= 2;
            self.outcomes
                .retain(|visit, _| visit.at % self.spacing < char::MAX.len_utf8());
        }
    }
}
