//! Tokens that are found ahead of time, for lexers that take their derivatives at run time.

use alloc::vec::Vec;

use super::{SHORT_OVERSHOOT, Scan};
use crate::direct::action::Action;
use crate::support::id::{ModeId, RuleId};

/// The most tokens of a batch.
const ROOM: usize = 480;

/// A token of a [`Batch`].
#[derive(Clone, Copy, Debug)]
pub struct Found {
    /// Where it starts.
    pub start: usize,
    /// The action of its rule.
    pub action: Action,
    /// Where it ends.
    pub end: usize,
}

/// Tokens in a row, of one input and one set of rules. Each depends on one symbol after it, and on no more.
#[derive(Debug, Default)]
pub struct Batch {
    tokens: Vec<Found>,
    /// How many of them count. The rest is room.
    len: usize,
    taken: usize,
    mode: ModeId,
    /// Where the sweep began.
    start: usize,
    /// Where the last token that was taken ends.
    at: usize,
}

impl Batch {
    /// The next token, if a lexer that is at `at` in `mode` has done nothing but take the earlier ones.
    #[inline(always)]
    pub fn take(&mut self, mode: ModeId, at: usize) -> Option<Found> {
        if self.taken == self.len || at != self.at || mode != self.mode {
            return None;
        }
        self.advance()
    }

    /// The next token, unless it is the last. Only that one can be a skip, or change the mode.
    #[inline(always)]
    pub fn take_inner(&mut self) -> Option<Found> {
        if self.taken + 1 >= self.len {
            return None;
        }
        self.advance()
    }

    #[inline(always)]
    fn advance(&mut self) -> Option<Found> {
        let found = *self.tokens.get(self.taken)?;
        (self.taken, self.at) = (self.taken + 1, found.end);
        Some(found)
    }
}

/// How far a [`Collector`] has got.
#[derive(Clone, Copy)]
pub struct Progress {
    kept: usize,
    /// Where the last token ends, whether or not it was kept.
    end: usize,
}

/// Fills a batch.
pub struct Collector<'a> {
    tokens: &'a mut [Found],
    actions: &'a [u32],
    /// How far it has got.
    pub progress: Progress,
}

impl Collector<'_> {
    /// A copy that a loop can hold in registers. Its progress has to be copied back.
    #[inline(always)]
    pub fn lend(&mut self) -> Collector<'_> {
        Collector {
            tokens: self.tokens,
            actions: self.actions,
            progress: self.progress,
        }
    }

    /// How many more tokens fit.
    #[inline]
    pub fn room(&self) -> usize {
        self.tokens.len() - self.progress.kept
    }

    /// Where the last token ends.
    #[inline]
    pub fn end(&self) -> usize {
        self.progress.end
    }

    /// The action of `rule`.
    #[inline]
    pub fn action(&self, rule: RuleId) -> Action {
        Action(self.actions[rule.index()])
    }

    /// Adds the next token, unless there is no room or its `action` is none. The one after a skip overwrites it.
    #[inline(always)]
    pub fn push(&mut self, action: Action, end: usize) -> bool {
        let Progress { kept, end: start } = self.progress;
        let Some(place) = (self.tokens.get_mut(kept)).filter(|_| action != Action::NONE) else {
            return false;
        };
        *place = Found { start, action, end };
        self.progress = Progress {
            kept: kept + usize::from(action != Action::SKIP),
            end,
        };
        true
    }

    /// The same with a branch for skips, which is faster where that is predicted.
    #[inline(always)]
    pub fn push_by_branch(&mut self, action: Action, end: usize) -> bool {
        if action > Action::SKIP {
            return self.push(action, end);
        }
        action == Action::SKIP && self.push(Action::SKIP, end)
    }
}

/// The work of a sweep.
#[derive(Clone, Copy, Debug)]
pub struct Swept {
    /// How far it has come.
    pub read: usize,
    /// The bytes that it has stepped over besides, on a guess.
    pub besides: usize,
}

/// An automaton that finds many tokens in one loop.
pub trait Sweeper {
    /// Whether it can at present.
    fn can_sweep(&self) -> bool;

    /// Finds tokens from `start` on for as long as the symbol after each shows that it has ended. Only for the first
    /// does it read past `limit`, which lies within `input`.
    fn sweep(
        &mut self,
        input: &[u8],
        mode: ModeId,
        start: usize,
        limit: usize,
        tokens: &mut Collector<'_>,
    ) -> Swept;
}

impl Scan<'_> {
    /// Fills `batch` with the tokens from `start` on, as far as that is easy, which may be not at all. `actions` has
    /// the action of each rule, and must be the same for all sweeps of one `sweeper`, which remembers them.
    /// A token whose action is [`Action::SKIP`] is left out, unless it is the last.
    /// No token depends on what was read in vain, so [`Self::furthest`] stays as it is.
    pub fn sweep(
        &mut self,
        sweeper: &mut impl Sweeper,
        mode: ModeId,
        start: usize,
        actions: &[u32],
        batch: &mut Batch,
    ) {
        // What is found ahead may never be taken, so there is only a few times as much as was taken of the last.
        let ahead = (batch.at - batch.start)
            .saturating_mul(4)
            .max(SHORT_OVERSHOOT);
        let limit = start.saturating_add(ahead).min(self.input.len());
        (batch.len, batch.taken) = (0, 0);
        (batch.mode, batch.start, batch.at) = (mode, start, start);
        let closed = self.given_back.max(self.memo.swept).max(self.memo.sprinted);
        if start < closed || !sweeper.can_sweep() {
            return;
        }
        let room = ROOM.min((limit - start) / 2 + 1).max(batch.tokens.len());
        batch.tokens.reserve_exact(room - batch.tokens.len());
        batch.tokens.resize(
            room,
            Found {
                start,
                action: Action::NONE,
                end: start,
            },
        );
        let (tokens, progress) = (
            &mut batch.tokens[..],
            Progress {
                kept: 0,
                end: start,
            },
        );
        let mut collector = Collector {
            tokens,
            actions,
            progress,
        };
        let Swept { read, besides } = sweeper.sweep(self.input, mode, start, limit, &mut collector);
        self.steps += read - start + 1 + besides;
        let Progress { kept, end } = collector.progress;
        let kept_end = batch.tokens[..kept].last().map_or(start, |last| last.end);
        batch.len = kept + usize::from(kept_end < end);
        if end == start && read - start > SHORT_OVERSHOOT {
            self.memo.swept = read;
        }
    }
}
