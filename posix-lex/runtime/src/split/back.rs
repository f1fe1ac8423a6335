//! Moving a cursor back over text that it has taken.

use core::sync::atomic::Ordering::Relaxed;

use posix_lex_core::scan::SHORT_OVERSHOOT;

use super::{Cursor, Piece};
use crate::Source;

impl Cursor {
    /// Keeps `len` bytes of the current piece of `source`, rounded up to a whole character and to at least one,
    /// so that lexing moves on. Returns whether that leaves anything out.
    #[inline]
    pub fn shorten<S: Source + ?Sized>(&mut self, source: &S, len: usize) -> bool {
        let Piece { start, end, .. } = self.piece;
        let mut ends = start.saturating_add(len.max(1))..end;
        let kept = ends.find(|&at| source.is_boundary(at));
        if let Some(kept) = kept {
            self.piece.end = kept;
            self.give_back(end);
        }
        kept.is_some()
    }

    /// Moves in front of the current piece.
    #[inline]
    pub(crate) fn rewind(&mut self) {
        let Piece { start, end, .. } = self.piece;
        self.piece = Piece::empty(start);
        self.give_back(end);
    }

    /// Notes that the text from the current piece up to `end` will be lexed again. If it is long, only the simple
    /// path can do that in linear time.
    #[inline]
    pub(crate) fn give_back(&mut self, end: usize) {
        self.window.clear();
        if end.saturating_sub(self.piece.end) > SHORT_OVERSHOOT {
            let shared = self.shared();
            shared.careful_until.fetch_max(end, Relaxed);
            shared.given_back.fetch_max(end, Relaxed);
            // If a clone on another thread holds the memo, the next call does this.
            if let Some(mut scans) = shared.scans.try_lock() {
                scans.memo.keep_endings();
            }
        }
    }
}
