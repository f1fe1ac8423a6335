//! When to try again an item that needed more input.
//!
//! Trying at every push would be quadratic, and trying only when the text has doubled would hold back an item
//! that is certain. So the scan that starved is watched as it goes on, and a budget bounds what is left.

use posix_lex_core::automaton::Verdict;
use posix_lex_core::conditions::Conditions;
use posix_lex_core::limits::RETRY_BUDGET;
use posix_lex_core::scan::OpenScan;

use super::position::Position;
use crate::act::Derived;
use crate::split::Watch;

/// A piece of up to so many bytes is quicker to scan again than to watch.
const SHORT: usize = 32;

/// What an item needs before another try can turn out differently.
#[derive(Clone, Copy)]
pub(super) struct Need {
    /// The position in the stream that the view must reach.
    pub until: usize,
    /// A scan that must have its answer.
    pub scan: Option<OpenScan>,
    /// Whether the item cannot be had from what is in view. Else more would only make it surer.
    pub is_strict: bool,
}

pub(super) struct Wait {
    need: Need,
    /// Where the view ended at the last try.
    seen: usize,
    watch: Option<Watch>,
    /// The conditions that failed at the last try.
    failed: Conditions,
}

/// The bytes that have been looked at in tries of one piece.
#[derive(Default)]
pub(super) struct Spent {
    piece_start: usize,
    bytes: usize,
}

impl Wait {
    pub fn new(need: Need, position: &Position, failed: Conditions) -> Self {
        let scan = need.scan.filter(|_| position.held() > SHORT);
        Self {
            need,
            seen: position.view.end,
            watch: scan.map(Watch::new),
            failed,
        }
    }

    /// Forgets what the item needed if the user has since turned a rule on or off, and returns whether so.
    #[inline]
    pub fn revise(&mut self, failed: Conditions) -> bool {
        let has_changed = core::mem::replace(&mut self.failed, failed) != failed;
        if has_changed {
            (self.need.until, self.need.is_strict, self.watch) = (0, false, None);
        }
        has_changed
    }

    /// Whether the item cannot be had from what is in view.
    pub fn is_hopeless(&self, position: &Position) -> bool {
        self.need.is_strict && self.seen == position.view.end && position.cursor.is_partial()
    }

    /// Whether to try again on `input`, which is in view and may go on.
    #[inline(always)]
    pub fn is_over<T: Derived>(
        &mut self,
        input: &[u8],
        position: &Position,
        spent: &mut Spent,
    ) -> bool {
        if position.view.end < self.need.until {
            return false;
        }
        // Most pieces end soon after a cut, and the direct path is quicker than the watch.
        if spent.has_tried(position)
            && let Some(watch) = &mut self.watch
        {
            position.cursor.add_steps(input.len() - watch.at());
            if watch.is_open::<T>(T::__SPEC, input) {
                return false;
            }
            self.watch = None;
        }
        spent.affords(position)
    }

    /// What the watched token would be if the input ended with the view, if that is known.
    pub fn verdict(&self, position: &Position, failed: Conditions) -> Option<Verdict> {
        let watch = self.watch.as_ref().filter(|_| self.failed == failed)?;
        watch.verdict.filter(|_| watch.at() == position.view.len())
    }

    /// Adjusts to a view that has lost its first `len` bytes.
    pub fn discard(&mut self, len: usize) {
        if let Some(watch) = &mut self.watch {
            watch.discard(len);
        }
    }
}

impl Spent {
    fn has_tried(&self, position: &Position) -> bool {
        self.piece_start == position.span().start && self.bytes > 0
    }

    /// Pays for another try of the current piece, if the budget allows it.
    fn affords(&mut self, position: &Position) -> bool {
        let (piece_start, held) = (position.span().start, position.held());
        if self.piece_start != piece_start {
            (self.piece_start, self.bytes) = (piece_start, 0);
        }
        let affords = self.bytes / (RETRY_BUDGET - 1) <= held;
        if affords {
            self.bytes = self.bytes.saturating_add(held);
        }
        affords
    }
}
