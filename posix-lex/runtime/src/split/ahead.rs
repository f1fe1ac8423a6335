//! What stands in for the direct path in a lexer with no tables: pieces that are found ahead, many at a time.
//!
//! Like the direct path it takes every rule to be on, passes plain skips, and leaves all that is hard to the simple one.

use core::sync::atomic::Ordering::Relaxed;

use posix_lex_core::conditions::Off;
use posix_lex_core::scan::{Batch, Found, Scan};
use posix_lex_core::support::id::ModeId;

use super::shared::Scans;
use super::{Action, Cursor, Piece, Spec};

/// The pieces ahead of one cursor. It must be dropped when the rules change, or the input moves.
#[derive(Default)]
pub(super) struct Ahead {
    batch: Batch,
    /// The length of the input that they were found in. A stream may show less of it later.
    len: usize,
}

impl Cursor {
    /// As [`Self::scan`], for a lexer with no tables.
    #[inline(always)]
    pub(crate) fn sweep(&mut self, spec: &'static Spec, input: &[u8], mode: ModeId) -> Action {
        match self.take_ahead(input, mode) {
            Action::NONE => self.sweep_on(spec, input, mode),
            action => action,
        }
    }

    /// As [`Self::glance`], for such a lexer: moves to the next piece if it has been found.
    #[inline(always)]
    pub(crate) fn take_ahead(&mut self, input: &[u8], mode: ModeId) -> Action {
        let at = self.piece.end;
        let ahead = self.ahead.as_mut().filter(|ahead| ahead.len <= input.len());
        match ahead.and_then(|ahead| ahead.batch.take(mode, at)) {
            Some(Found { start, action, end }) => self.piece.set(Piece { start, action, end }),
            None => self.piece.set(Piece::empty(at)),
        }
    }

    #[cold]
    #[inline]
    fn sweep_on(&mut self, spec: &'static Spec, input: &[u8], mode: ModeId) -> Action {
        let (at, ahead) = (self.piece.start, self.ahead.take());
        let shared = self.shared();
        if at == input.len() || at < shared.careful_until.load(Relaxed) {
            return Action::NONE;
        }
        let Some(mut scans) = shared.scans.try_lock() else {
            return Action::NONE;
        };
        let Scans { memo, caches } = &mut *scans;
        let (mut scan, lazy) = (Scan::new(input, memo), caches.of(spec));
        let mut ahead = ahead.unwrap_or_default();
        lazy.turn_off(Off::default());
        scan.sweep(lazy, mode, at, spec.action_of, &mut ahead.batch);
        let steps = shared.steps.load(Relaxed).wrapping_add(scan.steps);
        shared.steps.store(steps, Relaxed);
        drop(scans);
        ahead.len = input.len();
        self.ahead = Some(ahead);
        self.take_ahead(input, mode)
    }
}
