//! Scans of text that was taken as a token and then given back, as `shorten` and `relex` do.
//!
//! A long match costs nothing extra as long as it is consumed. If all but one character of `>>>>…` is given back
//! each time, the matches are quadratic. So within such text the memo also notes where each scan ended, and a
//! later one that joins it at a checkpoint ends there too.

use alloc::boxed::Box;
use core::fmt::Debug;
use core::panic::{RefUnwindSafe, UnwindSafe};

use super::memo::Visit;
use super::{Match, Memo, Scan};
use crate::automaton::{Entry, Fingerprint, Machine};
use crate::support::id::RuleId;
use crate::support::table::Table;
use crate::symbol::Kind;

/// The last match after each visit. It is a trait so that only a program that gives text back links their table.
pub(super) trait Endings: Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
    fn after(&self, visit: &Visit) -> Option<Match>;
    fn add(&mut self, visit: Visit, last: Match);
    fn keep(&mut self, stays: &dyn Fn(&Visit) -> bool);
    fn count(&self) -> usize;
}

impl Endings for Table<Visit, Match> {
    fn after(&self, visit: &Visit) -> Option<Match> {
        self.get(visit).copied()
    }

    fn add(&mut self, visit: Visit, last: Match) {
        *self.entry(visit, last) = last;
    }

    fn keep(&mut self, stays: &dyn Fn(&Visit) -> bool) {
        self.rebuild(
            |visit, last| stays(&visit).then_some((visit, last)),
            |_, _| {},
        );
    }

    fn count(&self) -> usize {
        self.len()
    }
}

impl Memo {
    /// Makes room for the endings of the scans of text that is [given back](Scan::given_back).
    pub fn keep_endings(&mut self) {
        (self.endings).get_or_insert_with(|| Box::new(Table::<Visit, Match>::default()));
    }
}

/// Keeps the visits of the searches for an error's end apart from those of the scans for a token.
#[derive(Clone, Copy)]
pub(super) enum Search {
    Gap = 1,
    Attempt,
}

impl Search {
    /// What a visit of this search in `state` goes by.
    pub fn name(self, state: Fingerprint) -> Fingerprint {
        state.with(u64::MAX - self as u64)
    }
}

/// A name for the rules of `entry`.
pub(super) fn rules_of(machine: &mut impl Machine, entry: Entry) -> Fingerprint {
    Kind::ALL
        .into_iter()
        .fold(Fingerprint([0; 2]), |all, kind| {
            let start = machine.start(entry, kind);
            all.then(machine.fingerprint(start))
        })
}

impl Scan<'_> {
    /// Says that the text up to `end` may have been scanned with success before.
    #[inline]
    #[must_use]
    pub fn given_back(self, end: usize) -> Self {
        Self {
            given_back: end,
            ..self
        }
    }

    /// The last match of an earlier scan that was in `state` at the checkpoint `at`, if it lay no earlier.
    #[cold]
    pub(super) fn recall(&mut self, at: usize, state: Fingerprint) -> Option<Match> {
        let visit = Visit { at, state };
        self.memo.passed.push(visit);
        self.memo.endings.as_ref()?.after(&visit)
    }

    /// Ends the scan that has called [`Self::recall`], if it has. One that has starved has shown nothing.
    #[inline]
    pub(super) fn remember(&mut self, last: Option<Match>) {
        if !self.memo.passed.is_empty() {
            let last = last.filter(|_| !self.starved);
            self.memo.record_ending(last, self.input.len());
        }
    }

    /// The same for the search for an error's end.
    #[inline]
    pub(super) fn remember_end(&mut self, end: usize) {
        let rule = RuleId::default();
        self.remember(Some(Match { rule, end }));
    }
}
