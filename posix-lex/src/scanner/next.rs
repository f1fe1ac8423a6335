//! The iterator's `next`. The common cases are inlined, so that a token stays in registers wherever it is
//! asked for, and all else is behind a call.

use core::iter::FusedIterator;

use crate::cursor::Next;
use crate::emitted::{Action, Paths, Step};
use crate::{Lexer, Scanner};

impl<'s, T: Lexer<'s>> Iterator for Scanner<'s, T> {
    type Item = Result<T, T::Error>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        // Each item is taken apart and put together again. Passed on whole, they would all share one place in
        // memory, written piece by piece and read back in one go: a stall that halves the speed.
        let mut action = self.advance();
        if is_between(action, Action::FIRST, T::__FIRST_TEXT) {
            return Some(Ok(T::__unit(action)));
        }
        if is_between(action, T::__FIRST_TEXT, T::__FIRST_OTHER) {
            return Some(Ok(T::__text(self, action)));
        }
        if action == Action::NONE
            && self.queue.is_empty()
            && self.cursor.ends_plainly(T::__SPEC, self.input().len())
        {
            return None;
        }
        if action.0 >= Action::FIRST.0 {
            match T::__act(self, action) {
                Step::Emit(token) => return Some(Ok(token)),
                Step::Fail(error) => return Some(Err(error)),
                Step::Skip => action = Action::SKIP,
            }
        }
        match self.next_slowly(action)? {
            Ok(token) => Some(Ok(token)),
            Err(error) => Some(Err(error)),
        }
    }
}

impl<'s, T: Lexer<'s>> FusedIterator for Scanner<'s, T> {}

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// Moves to the next piece on a fast path, and returns [`Action::NONE`] if neither is open.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&mut self) -> Action {
        if const { matches!(T::__PATHS, Paths::Lanes) }
            && let Some(action) = self.cursor.follow_lanes()
        {
            return action;
        }
        match (T::__PATHS, self.cursor.is_direct()) {
            (Paths::InlinedDirect, true) => self.scan_directly(),
            (_, true) => self.call_scan_directly(),
            (Paths::Lanes, false) => self.cursor.follow_lanes_further(),
            (_, false) => Action::NONE,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scan_directly(&mut self) -> Action {
        self.cursor.token = T::__scan(self.input(), self.cursor.token.end, self.cursor.mode());
        self.cursor.token.action
    }

    #[inline(never)]
    fn call_scan_directly(&mut self) -> Action {
        self.scan_directly()
    }

    /// Goes on after a piece that gave no item, or after the fast paths gave no piece.
    #[inline(never)]
    fn next_slowly(&mut self, mut action: Action) -> Option<Result<T, T::Error>> {
        loop {
            if action.0 >= Action::EOF.0 {
                match self.act(action) {
                    Step::Emit(token) => return Some(Ok(token)),
                    Step::Fail(error) => return Some(Err(error)),
                    Step::Skip => action = Action::SKIP,
                }
            }
            action = match action {
                _ if !self.queue.is_empty() => return self.dequeue(),
                Action::SKIP => self.advance(),
                _ => match self
                    .cursor
                    .resolve(T::__SPEC, T::__PATHS, self.input(), action)
                {
                    Next::Act(action) => action,
                    Next::Retry => self.advance(),
                    Next::Fail(error) => return Some(Err(error.into())),
                    Next::End => return None,
                },
            };
        }
    }

    /// Runs any action that a piece can have.
    pub(super) fn act(&mut self, action: Action) -> Step<T, T::Error> {
        if is_between(action, Action::FIRST, T::__FIRST_TEXT) {
            Step::Emit(T::__unit(action))
        } else if is_between(action, T::__FIRST_TEXT, T::__FIRST_OTHER) {
            Step::Emit(T::__text(self, action))
        } else {
            T::__act(self, action)
        }
    }
}

/// Whether `action` is one of those from `first` up to `end`.
#[inline(always)]
fn is_between(action: Action, first: Action, end: Action) -> bool {
    action.0.wrapping_sub(first.0) < end.0 - first.0
}
