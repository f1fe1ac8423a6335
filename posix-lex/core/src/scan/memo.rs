//! What failed scans have shown, so that no text is scanned again and again (Reps 1998).
//!
//! An outcome is kept only at *checkpoints*, one every `spacing` bytes, and only once a scan has run
//! well past its last match. So ordinary input leaves the memo empty, and a scan that has joined an
//! earlier one stops at the next checkpoint.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

use super::Match;
use crate::automaton::Entry;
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

/// What became of a scan after a visit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Outcome {
    Matches,
    Fails,
    /// It reached the end of a partial input, with no match.
    Starves,
}

/// The outcomes of earlier scans of one input.
#[derive(Clone, Debug)]
pub struct Memo {
    /// Whether a scan matched after this visit.
    outcomes: BTreeMap<Visit, bool>,
    /// The visits after which a lookahead starved, when the input had `starved_len` bytes.
    starved: BTreeSet<Visit>,
    starved_len: usize,
    /// The visits of the scans in progress since their last match.
    pub(super) trail: Vec<Visit>,
    /// In text that was given back: the last match of a scan, by the visits in front of it.
    pub(super) endings: BTreeMap<Visit, Match>,
    /// The visits to such text of the scan in progress.
    pub(super) passed: Vec<Visit>,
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
            starved: BTreeSet::new(),
            starved_len: 0,
            trail: Vec::new(),
            endings: BTreeMap::new(),
            passed: Vec::new(),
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

    /// Whether it holds lookaheads that starved on `len` bytes, which a longer input would make it forget.
    pub fn has_starved_on(&self, len: usize) -> bool {
        self.starved_len == len && !self.starved.is_empty()
    }

    /// The first checkpoint after `at`. A scan visits it at the first symbol that starts there or later.
    #[inline(always)]
    pub(super) fn checkpoint_after(&self, at: usize) -> usize {
        (at | (self.spacing - 1)) + 1
    }

    /// What became of an earlier scan after `visit`. `partial_len` is the length of an input that may go on.
    pub(super) fn outcome(&self, visit: &Visit, partial_len: Option<usize>) -> Option<Outcome> {
        match self.outcomes.get(visit) {
            Some(true) => Some(Outcome::Matches),
            Some(false) => Some(Outcome::Fails),
            None => (partial_len == Some(self.starved_len) && self.starved.contains(visit))
                .then_some(Outcome::Starves),
        }
    }

    /// Ends the trail from `floor` on, of a scan from `entry` that has starved on `len` bytes. Only after a
    /// lookahead does the scanning go on.
    #[cold]
    pub(super) fn record_starved(&mut self, floor: usize, entry: Entry, len: usize) {
        if let Entry::Mode(_) = entry {
            return self.trail.truncate(floor);
        }
        if core::mem::replace(&mut self.starved_len, len) != len {
            self.starved.clear();
        }
        for visit in self.trail.drain(floor..) {
            self.horizon = self.horizon.max(visit.at);
            self.starved.insert(visit);
        }
        self.thin_out(len);
    }

    /// Gives the visits of the trail from `floor` on their outcome, in an input of `len` bytes.
    #[cold]
    pub(super) fn record(&mut self, floor: usize, matched: bool, len: usize) {
        for visit in self.trail.drain(floor..) {
            self.horizon = self.horizon.max(visit.at);
            self.outcomes.insert(visit, matched);
        }
        self.thin_out(len);
    }

    /// Gives the visits that were passed the `last` match of their scan, in an input of `len` bytes.
    #[cold]
    pub(super) fn record_ending(&mut self, last: Option<Match>, len: usize) {
        for visit in self.passed.drain(..) {
            if let Some(last) = last.filter(|last| visit.at <= last.end) {
                self.endings.insert(visit, last);
            }
        }
        self.thin_out(len);
    }

    fn thin_out(&mut self, len: usize) {
        // A checkpoint holds each state once at most, so the spacing stays within a constant of the
        // grammar, and with it the time per byte.
        let capacity = MIN_CAPACITY.max(len / FIRST_SPACING);
        while self.outcomes.len() + self.starved.len() + self.endings.len() > capacity {
            self.spacing *= 2;
            let stays = |visit: &Visit| visit.at % self.spacing < char::MAX.len_utf8();
            self.outcomes.retain(|visit, _| stays(visit));
            self.endings.retain(|visit, _| stays(visit));
            self.starved.retain(stays);
        }
    }
}
