//! The simple path, and the end of the input.

use alloc::sync::Arc;

use posix_lex_core::scan::{Gap, Match, Memo, SHORT_OVERSHOOT, Scan};
use spin::mutex::SpinMutex;

use super::{Cursor, Direct, Next};
use crate::emitted::{Action, Found, Spec};

impl Cursor {
    /// Returns to the start of the token on which the direct path got stuck.
    pub(super) fn back_off(&mut self) {
        let Found { start, end, .. } = self.token;
        self.steps += end - start;
        if end - start > SHORT_OVERSHOOT {
            self.careful_until = end;
            self.interrupt();
        }
        self.token.end = start;
    }

    /// Moves to the next piece without the lanes. If `input` is `partial` and the piece may depend on
    /// what follows, returns `None` and stays in front of it.
    pub fn next_piece(
        &mut self,
        spec: &'static Spec,
        input: &[u8],
        partial: bool,
        direct: Direct,
    ) -> Option<Next> {
        if self.token.end >= self.careful_until {
            self.token = direct(input, self.token.end, self.mode());
            if self.token.action != Action::STUCK && (self.token.end < input.len() || !partial) {
                return Some(Next::Act(self.token.action));
            }
            self.back_off();
        }
        self.simple(spec, input, partial)
    }

    /// Like [`Self::next_piece`], on the simple path alone.
    pub(crate) fn simple(
        &mut self,
        spec: &'static Spec,
        input: &[u8],
        partial: bool,
    ) -> Option<Next> {
        let start = self.token.end;
        self.token = Found {
            action: Action::NONE,
            start,
            end: start,
        };
        if start == input.len() {
            return (!partial).then(|| self.finish(spec));
        }
        let shared = self.memo.take();
        let mut fresh = Memo::default();
        // A clone on another thread may hold the memo for a long scan. Going without it is only slower.
        let mut guard = shared.as_ref().and_then(|memo| memo.try_lock());
        let mut scan =
            Scan::new(input, guard.as_deref_mut().unwrap_or(&mut fresh)).partial(partial);
        let found = (spec.automaton.simple)(self, spec, &mut scan);
        let starved = scan.starved;
        self.steps += scan.steps;
        drop(guard);
        self.memo = if fresh.is_empty() {
            shared
        } else {
            Some(Arc::new(SpinMutex::new(fresh)))
        };
        match found {
            _ if starved => None,
            Ok(Match { rule, end }) => {
                self.token = Found {
                    action: spec.action(rule),
                    start,
                    end,
                };
                Some(Next::Act(self.token.action))
            }
            Err(gap) => {
                self.token.end = gap.end;
                Some(Next::Fail(
                    gap.error(self.span(), |rule| spec.names[rule.index()].into()),
                ))
            }
        }
    }

    pub(crate) fn scan_tables(
        &mut self,
        spec: &'static Spec,
        scan: &mut Scan<'_>,
    ) -> Result<Match, Gap> {
        let mut tables = spec
            .tables()
            .expect("`Automaton::tables` pairs this function with tables");
        scan.token(&mut tables, self.mode(), self.token.end)
    }

    pub(crate) fn scan_derivatives(
        &mut self,
        spec: &'static Spec,
        scan: &mut Scan<'_>,
    ) -> Result<Match, Gap> {
        let mode = self.mode();
        scan.token(
            &mut **self.lazy.get_or_insert_with(|| spec.engine().automaton()),
            mode,
            self.token.end,
        )
    }

    /// What is yielded at the end: an error if a mode is still open, then the `#[eof]` token, once each.
    fn finish(&mut self, spec: &Spec) -> Next {
        if let Some(error) = self.modes.close(|mode| spec.modes[mode.index()].into()) {
            Next::Fail(error)
        } else if spec.has_eof && !core::mem::replace(&mut self.is_finished, true) {
            Next::Act(Action::EOF)
        } else {
            Next::End
        }
    }

    /// Adjusts to a source that has lost its first `len` bytes.
    #[cfg(feature = "std")]
    pub(crate) fn discard(&mut self, len: usize) {
        self.offset += len;
        self.token.start -= len;
        self.token.end -= len;
        self.careful_until = self.careful_until.saturating_sub(len);
        self.counted.get_mut().at -= len;
        self.forget();
    }

    /// Drops what was learnt about the source, which has changed.
    #[cfg(feature = "std")]
    pub(crate) fn forget(&mut self) {
        self.memo = None;
        self.ahead = super::Ahead::new(self.token.end);
        self.direct_until = 0;
    }
}
