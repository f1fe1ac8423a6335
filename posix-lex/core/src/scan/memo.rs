//! What failed scans have shown, so that no text is scanned again and again (Reps 1998).
//!
//! An outcome is kept only at *checkpoints*, one every `spacing` bytes, and only once a scan has run
//! well past its last match. So ordinary input leaves the memo empty, and a scan that has joined an
//! earlier one stops at the next checkpoint.
//!
//! A state that recurs takes one bit for each checkpoint. So even if every state fails everywhere, the memo stays
//! within its memory with checkpoints that are fewer bytes apart than there are states.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::Match;
use super::again::Endings;
use crate::automaton::{Entry, Fingerprint};
use crate::limits::STATE_BUDGET;
use crate::support::table::{Table, push_sparingly};

/// A scan that ends within this many bytes of its last match is not worth remembering.
pub const SHORT_OVERSHOOT: usize = 16;

/// The bytes between checkpoints at first. A power of two, and longer than any character.
const FIRST_SPACING: usize = 32;

/// The checkpoints of a page.
const PAGE: usize = 256;

/// The most bytes that a row takes.
const ROW_BYTES: usize = Table::<Row, Checkpoints>::ENTRY_BYTES;

/// The bytes that a visit takes on the trail, with the room to grow.
const VISIT_BYTES: usize = size_of::<Visit>() * 5 / 4;

/// The bytes that the memo may take for each byte of the input.
const BYTES_PER_BYTE: usize = 2;

/// The rows that it may have if one page covers the input: enough for each state of a table to match and to fail.
const ROWS_OF_ONE_PAGE: usize = 2 * STATE_BUDGET;

/// The memo may hold this many endings besides, or one for every [`FIRST_SPACING`] bytes of input.
const MIN_ENDINGS: usize = 4096;

/// A state at a checkpoint.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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

/// One state in one page.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Row {
    page: usize,
    state: Fingerprint,
}

/// A bit for each checkpoint of a page.
type Checkpoints = [u64; PAGE / 64];

/// A set of states at checkpoints, which are numbered from the start of the input.
#[derive(Debug, Default)]
struct Visits(Table<Row, Checkpoints>);

impl Visits {
    fn contains(&self, state: Fingerprint, checkpoint: usize) -> bool {
        let (page, bit) = (checkpoint / PAGE, checkpoint % PAGE);
        let row = self.0.get(&Row { page, state });
        row.is_some_and(|words| words[bit / 64] >> (bit % 64) & 1 != 0)
    }

    fn insert(&mut self, state: Fingerprint, checkpoint: usize) {
        let (page, bit) = (checkpoint / PAGE, checkpoint % PAGE);
        self.0.entry(Row { page, state }, [0; PAGE / 64])[bit / 64] |= 1 << (bit % 64);
    }

    /// Keeps every other checkpoint, and numbers them anew.
    #[inline(never)]
    fn halve(&mut self) {
        let halved = |Row { page, state }, words: Checkpoints| {
            let mut kept = [0; PAGE / 64];
            for (index, word) in words.into_iter().enumerate() {
                let mut even = word & 0x5555_5555_5555_5555;
                while even != 0 {
                    let bit = (page % 2 * PAGE + index * 64 + even.trailing_zeros() as usize) / 2;
                    kept[bit / 64] |= 1 << (bit % 64);
                    even &= even - 1;
                }
            }
            let page = page / 2;
            (kept != [0; PAGE / 64]).then_some((Row { page, state }, kept))
        };
        self.0.rebuild(halved, |words, more| {
            (words.iter_mut().zip(more)).for_each(|(word, more)| *word |= more);
        });
    }
}

/// The outcomes of earlier scans of one input.
#[derive(Debug)]
pub struct Memo {
    /// The visits with each [`Outcome`]. Those that starved did so when the input had `starved_len` bytes.
    outcomes: [Visits; 3],
    starved_len: usize,
    /// The visits of the scans in progress since their last match.
    pub(super) trail: Vec<Visit>,
    /// In text that was given back: the last match of a scan, by the visits in front of it.
    pub(super) endings: Option<Box<dyn Endings>>,
    /// The visits to such text of the scan in progress.
    pub(super) passed: Vec<Visit>,
    spacing: usize,
    /// No outcome lies beyond this position.
    pub(super) horizon: usize,
    /// Where the last long scan failed, if any has.
    pub(super) barrier: Option<usize>,
    /// A sweep has read far in vain, up to here. No other starts in that text.
    pub(super) swept: usize,
    /// The same for a sprint.
    pub(super) sprinted: usize,
}

impl Default for Memo {
    fn default() -> Self {
        Self {
            outcomes: Default::default(),
            starved_len: 0,
            trail: Vec::new(),
            endings: None,
            passed: Vec::new(),
            spacing: FIRST_SPACING,
            horizon: 0,
            barrier: None,
            swept: 0,
            sprinted: 0,
        }
    }
}

impl Memo {
    fn with(&self, outcome: Outcome) -> &Visits {
        &self.outcomes[outcome as usize]
    }

    /// Whether nothing has been remembered.
    pub fn is_empty(&self) -> bool {
        self.with(Outcome::Matches).0.is_empty() && self.with(Outcome::Fails).0.is_empty()
    }

    /// Whether it holds lookaheads that starved on `len` bytes, which a longer input would make it forget.
    pub fn has_starved_on(&self, len: usize) -> bool {
        self.starved_len == len && !self.with(Outcome::Starves).0.is_empty()
    }

    /// The first checkpoint after `at`. A scan visits it at the first symbol that starts there or later.
    #[inline(always)]
    pub(super) fn checkpoint_after(&self, at: usize) -> usize {
        (at | (self.spacing - 1)) + 1
    }

    /// The number of the checkpoint of `visit`, unless they have moved apart since and that one is gone.
    fn checkpoint(&self, visit: &Visit) -> Option<usize> {
        let is_kept = visit.at & (self.spacing - 1) < char::MAX.len_utf8();
        is_kept.then(|| visit.at >> self.spacing.trailing_zeros())
    }

    /// What became of an earlier scan after `visit`. `partial_len` is the length of an input that may go on.
    pub(super) fn outcome(&self, visit: &Visit, partial_len: Option<usize>) -> Option<Outcome> {
        let checkpoint = self.checkpoint(visit)?;
        let mut all = [Outcome::Fails, Outcome::Matches, Outcome::Starves].into_iter();
        all.find(|&outcome| self.with(outcome).contains(visit.state, checkpoint))
            .filter(|&outcome| outcome != Outcome::Starves || partial_len == Some(self.starved_len))
    }

    /// Adds `visit` to the trail.
    pub(super) fn note(&mut self, visit: Visit) {
        push_sparingly(&mut self.trail, visit);
    }

    /// Ends the trail from `floor` on, of a scan from `entry` that has starved on `len` bytes. Only after a
    /// lookahead does the scanning go on.
    #[cold]
    pub(super) fn record_starved(&mut self, floor: usize, entry: Entry, len: usize) {
        if let Entry::Mode(_) = entry {
            return self.trail.truncate(floor);
        }
        if core::mem::replace(&mut self.starved_len, len) != len {
            self.outcomes[Outcome::Starves as usize] = Visits::default();
        }
        self.record(floor, Outcome::Starves, len);
    }

    /// Gives the visits of the trail from `floor` on their outcome, in an input of `len` bytes.
    #[cold]
    pub(super) fn record(&mut self, floor: usize, outcome: Outcome, len: usize) {
        let spacing = self.spacing;
        for index in floor..self.trail.len() {
            let visit = self.trail[index];
            if let Some(checkpoint) = self.checkpoint(&visit) {
                self.horizon = self.horizon.max(visit.at);
                self.outcomes[outcome as usize].insert(visit.state, checkpoint);
                self.thin_out(len);
            }
        }
        self.trail.truncate(floor);
        if self.spacing != spacing {
            self.trail.shrink_to_fit();
        }
    }

    /// Gives the visits that were passed the `last` match of their scan, in an input of `len` bytes.
    #[cold]
    pub(super) fn record_ending(&mut self, last: Option<Match>, len: usize) {
        while let Some(visit) = self.passed.pop() {
            if let Some(last) = last.filter(|last| visit.at <= last.end)
                && self.checkpoint(&visit).is_some()
                && let Some(endings) = &mut self.endings
            {
                endings.add(visit, last);
                self.thin_out(len);
            }
        }
    }

    fn thin_out(&mut self, len: usize) {
        while self.is_full(len) {
            self.spacing *= 2;
            self.outcomes.iter_mut().for_each(Visits::halve);
            if let Some(mut endings) = self.endings.take() {
                endings.keep(&|visit| self.checkpoint(visit).is_some());
                self.endings = Some(endings);
            }
        }
    }

    /// Whether the checkpoints have to move apart. A page has one row for each state at most, so the spacing
    /// stays within a constant of the grammar, and with it the time per byte.
    fn is_full(&self, len: usize) -> bool {
        let endings = self.endings.as_ref().map_or(0, |endings| endings.count());
        if endings > MIN_ENDINGS.max(len / FIRST_SPACING) {
            return true;
        }
        let rows: usize = self.outcomes.iter().map(|visits| visits.0.len()).sum();
        let checkpoints = len / self.spacing;
        if checkpoints < PAGE {
            return rows > ROWS_OF_ONE_PAGE;
        }
        let room = len.saturating_mul(BYTES_PER_BYTE);
        rows > room.saturating_sub(checkpoints * VISIT_BYTES) / ROW_BYTES
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn halving_keeps_just_the_even_checkpoints() {
        let mut rng = fastrand::Rng::with_seed(0);
        let state = |number: u64| Fingerprint([number, 0]);
        let visit = |_| (rng.u64(..3), rng.usize(..5 * PAGE));
        let (all, mut visits) = (Vec::from_iter((0..400).map(visit)), Visits::default());
        for &(number, checkpoint) in &all {
            visits.insert(state(number), checkpoint);
        }
        for spacing in [2, 4, 8] {
            visits.halve();
            for (number, checkpoint) in (0..3 * 5 * PAGE).map(|at| (at as u64 % 3, at / 3)) {
                let expected = all.contains(&(number, checkpoint * spacing));
                assert_eq!(visits.contains(state(number), checkpoint), expected);
            }
        }
    }
}
