//! The simple path, which handles every case.

use core::sync::atomic::Ordering::Relaxed;

use posix_lex_core::automaton::{Machine, Verdict};
use posix_lex_core::conditions::Conditions;
use posix_lex_core::scan::{Gap, Match, SHORT_OVERSHOOT, Scan};
use posix_lex_core::support::id::{ModeId, StateId};

use super::patterns::Caches;
use super::shared::Scans;
use super::{Action, Cursor, Direct, Glimpse, Piece, Spec};

/// What the current piece turned out to be.
#[derive(Clone, Copy, Debug)]
pub enum Split {
    /// A match, with its action.
    Match(Action),
    /// Text at which no token starts.
    Gap(Gap),
    /// Nothing, at the end of the input.
    End,
    /// Nothing yet: it depends on what follows a partial input.
    Starved,
}

/// The text to split, and the rules for it.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    /// The lexer.
    pub spec: &'static Spec,
    /// Its mode.
    pub mode: ModeId,
    /// The conditions that do not hold, whose rules are off.
    pub failed: Conditions,
    /// All the input that is at hand.
    pub input: &'a [u8],
}

impl Task<'_> {
    /// Whether the byte at `at` is an error all by itself. Parsers try other rules on a clone, and expect these.
    #[inline(always)]
    fn is_stray(&self, at: usize) -> bool {
        let tables = self.spec.tables().filter(|_| self.spec.automaton.attempts);
        tables.is_some_and(|tables| {
            let symbol = tables.classifier.at(self.input, at);
            let start = tables.start_of(self.mode, tables.classifier.kind_before(self.input, at));
            symbol.len == 1
                && tables.next(start, symbol.class) == StateId::DEAD
                && tables.verdict(start, symbol.class) == Verdict::None
        })
    }
}

/// Scans the token at a position, with the engine of a lexer.
pub(super) type Simple = fn(&Task<'_>, &mut Caches, &mut Scan<'_>, usize) -> Result<Match, Gap>;

pub(super) fn scan_tables<const ATTEMPTS: bool>(
    task: &Task<'_>,
    _: &mut Caches,
    scan: &mut Scan<'_>,
    start: usize,
) -> Result<Match, Gap> {
    let tables = task.spec.tables();
    let mut tables = tables.expect("`Automaton::tables` pairs this function with tables");
    token::<ATTEMPTS>(scan, &mut tables, task.mode, start)
}

pub(super) fn scan_derivatives<const ATTEMPTS: bool>(
    task: &Task<'_>,
    caches: &mut Caches,
    scan: &mut Scan<'_>,
    start: usize,
) -> Result<Match, Gap> {
    token::<ATTEMPTS>(scan, caches.of(task.spec), task.mode, start)
}

pub(super) fn scan_conditional<const ATTEMPTS: bool>(
    task: &Task<'_>,
    caches: &mut Caches,
    scan: &mut Scan<'_>,
    start: usize,
) -> Result<Match, Gap> {
    if let Some(mut tables) = task.spec.tables_for(task.failed) {
        return token::<ATTEMPTS>(scan, &mut tables, task.mode, start);
    }
    let lazy = caches.of(task.spec);
    lazy.turn_off(task.spec.off(task.failed));
    token::<ATTEMPTS>(scan, lazy, task.mode, start)
}

fn token<const ATTEMPTS: bool>(
    scan: &mut Scan<'_>,
    machine: &mut impl Machine,
    mode: ModeId,
    start: usize,
) -> Result<Match, Gap> {
    if ATTEMPTS {
        scan.attempt(machine, mode, start)
    } else {
        scan.token(machine, mode, start)
    }
}

impl Cursor {
    /// Moves to the next piece by either path. One that is [`Split::Starved`] is left empty.
    #[inline(always)]
    pub fn split<D: Direct>(&mut self, task: &Task<'_>) -> Split {
        if self.glance::<D>(task.input, task.mode) == Action::NONE {
            if D::__HAS_TABLES {
                self.scan::<D>(task.input, task.mode);
            } else {
                self.sweep(task.spec, task.input, task.mode);
            }
        }
        let action = self.piece.action;
        let is_off = D::__HAS_CONDITIONS && task.spec.condition(action).meets(task.failed);
        if action < Action::SKIP || is_off {
            return self.split_again(task);
        }
        Split::Match(self.piece.action)
    }

    /// Scans from the start of the current piece, which is what the direct path has read in vain.
    pub fn split_again(&mut self, task: &Task<'_>) -> Split {
        let read = self.piece.span();
        self.piece = Piece::empty(read.start);
        self.window.clear();
        if read.start == task.input.len() {
            return if self.window.is_partial() {
                Split::Starved
            } else {
                Split::End
            };
        }
        if task.is_stray(read.start) {
            self.piece.end += 1;
            return Split::Gap(Gap {
                end: self.piece.end,
                unfinished: None,
            });
        }
        let is_partial = self.window.is_partial();
        // What went on there may have been a rule that is off.
        let must_go_on = self.window.must_go_on && task.failed.is_empty();
        if is_partial && must_go_on && read.end == task.input.len() {
            return self.starve(task, read);
        }
        let shared = self.shared();
        // A clone on another thread may hold these for a long scan. Going without them is only slower.
        let (mut guard, mut fresh) = (shared.scans.try_lock(), None);
        let Scans { memo, caches } = match &mut guard {
            Some(scans) => scans,
            None => fresh.insert(Scans::default()),
        };
        let scan = Scan::new(task.input, memo).partial(is_partial);
        let mut scan = scan.given_back(shared.given_back.load(Relaxed));
        let found = (task.spec.automaton.simple)(task, caches, &mut scan, read.start);
        if let Ok(Match { rule, end }) = found
            && is_partial
            && end == task.input.len()
        {
            scan.starved |= task.spec.groups_look_ahead.contains(&rule.0);
        }
        shared.glimpses.add(Glimpse::Until(scan.furthest));
        let (starved, steps) = (scan.starved, scan.steps + read.len());
        if starved {
            shared.notes.starved(task, scan.open);
        } else if read.len() > SHORT_OVERSHOOT {
            shared.careful_until.fetch_max(read.end, Relaxed);
        }
        let steps = shared.steps.load(Relaxed).wrapping_add(steps);
        shared.steps.store(steps, Relaxed);
        drop(guard);
        match found {
            _ if starved => Split::Starved,
            Ok(Match { rule, end }) => {
                (self.piece.action, self.piece.end) = (task.spec.action(rule), end);
                Split::Match(self.piece.action)
            }
            Err(gap) => {
                self.piece.end = gap.end;
                Split::Gap(gap)
            }
        }
    }
}
