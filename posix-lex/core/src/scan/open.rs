//! A scan that has run into the end of a partial input, and is taken up again as more arrives.
//!
//! While it stays open the piece that needed it is not certain, so nothing else has to be scanned again.

use super::{SHORT_OVERSHOOT, Stop};
use crate::automaton::{Entry, Machine, Verdict};
use crate::conditions::Conditions;
use crate::support::id::{ClassId, StateId};
use crate::symbol::Kind;

/// What a scan was asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    /// Which token starts here?
    Token,
    /// Does a rule's lookahead hold here?
    Lookahead,
    /// Does the run of symbols at which no token starts end here?
    GapEnd,
}

/// A scan whose answer a piece depends on.
#[derive(Clone, Copy, Debug)]
pub struct OpenScan {
    /// What it was asked.
    pub question: Question,
    /// The conditions that failed when it began. Its machine must leave out their rules.
    pub failed: Conditions,
    entry: Entry,
    start: usize,
    at: usize,
    /// `None` until it is taken up, since the states of another machine mean nothing to that one.
    state: Option<StateId>,
}

impl OpenScan {
    /// The scan from `entry` at `start`, to be taken up from there.
    pub fn new(question: Question, entry: Entry, start: usize) -> Self {
        Self {
            question,
            failed: Conditions::NONE,
            entry,
            start,
            at: start,
            state: None,
        }
    }

    /// Adjusts to an input that has lost its first `len` bytes.
    pub fn discard(&mut self, len: usize) {
        self.start -= len;
        self.at -= len;
    }

    /// Where it has got to.
    pub fn at(&self) -> usize {
        self.at
    }

    /// Goes on to the end of `input`, and returns whether it is still open there. `machine` must be the same at
    /// every call, and run nothing else.
    pub fn resume<M: Machine>(&mut self, machine: &mut M, input: &[u8]) -> bool {
        let stop = match self.question {
            Question::Token => Stop::Last,
            Question::Lookahead | Question::GapEnd => Stop::First,
        };
        loop {
            let state = *self.state.get_or_insert_with(|| {
                let before = machine.classifier().kind_before(input, self.start);
                machine.start(self.entry, before)
            });
            if state == StateId::DEAD {
                // Long failed scans are left to the memo, without which this would be quadratic.
                if self.question != Question::GapEnd || self.at - self.start > SHORT_OVERSHOOT {
                    return false;
                }
                let len = machine.classify(input, self.start).len;
                if len == 0 {
                    self.state = None;
                    return true;
                }
                (self.start, self.at, self.state) = (self.start + len, self.start + len, None);
                continue;
            }
            let symbol = machine.classify(input, self.at);
            if symbol.len == 0 {
                return !is_decided(machine, state, stop);
            }
            let edge = machine.edge(state, symbol.class);
            if stop == Stop::First && edge.verdict != Verdict::None {
                return false;
            }
            (self.state, self.at) = (Some(edge.next), self.at + symbol.len);
        }
    }

    /// What would match from its start to where it has got to, if the input ended there.
    pub fn verdict_at_end<M: Machine>(&self, machine: &mut M) -> Option<Verdict> {
        let end = machine.classifier().end();
        Some(machine.verdict_of(self.state?, end))
    }
}

/// Whether a scan in `state` has its answer whatever comes next.
#[cold]
pub(super) fn is_decided<M: Machine>(machine: &mut M, state: StateId, stop: Stop) -> bool {
    let mut classes = (0..machine.classifier().columns()).map(ClassId::new);
    machine.is_final(state)
        || stop == Stop::First && classes.all(|class| surely_matches(machine, state, class))
}

/// Whether a rule that needs no lookahead matches in `state` in front of `class`.
fn surely_matches<M: Machine>(machine: &mut M, state: StateId, class: ClassId) -> bool {
    let list = match machine.verdict_of(state, class) {
        Verdict::None => return false,
        Verdict::Rule(_) => return true,
        Verdict::Check(list) => list,
    };
    let mut index = 0;
    while let Some(rule) = machine.candidate(list, index) {
        if machine.probe().start(Entry::Follow(rule), Kind::Edge) == StateId::DEAD {
            return true;
        }
        index += 1;
    }
    false
}
