//! What lexing has looked at beyond its pieces, by which an edit knows what to lex again.

use core::sync::atomic::Ordering::Relaxed;
use core::sync::atomic::{AtomicBool, AtomicUsize};

use posix_lex_core::scan::SHORT_OVERSHOOT;

use super::Cursor;

/// No scan reads further than this past the end of its piece, or past what it has noted.
pub(crate) const NEAR: usize = SHORT_OVERSHOOT + 2 * char::MAX.len_utf8();

/// A way in which a callback can depend on more than the text of its token.
#[derive(Clone, Copy)]
pub(crate) enum Glimpse {
    /// On a piece that ends here.
    Until(usize),
    /// On all the text after it.
    After,
    /// On the text before it, if only by its length.
    Before,
    Everything,
}

#[derive(Default)]
pub(super) struct Glimpses {
    /// It never goes down, since a scan may rely on what an earlier one has read.
    furthest: AtomicUsize,
    after: AtomicBool,
    before: AtomicBool,
}

impl Glimpses {
    #[inline]
    pub fn add(&self, glimpse: Glimpse) {
        match glimpse {
            Glimpse::Until(end) if end > self.furthest.load(Relaxed) => {
                self.furthest.store(end, Relaxed)
            }
            Glimpse::Until(_) => {}
            Glimpse::After => self.after.store(true, Relaxed),
            Glimpse::Before => self.before.store(true, Relaxed),
            Glimpse::Everything => [&self.after, &self.before]
                .into_iter()
                .for_each(|side| side.store(true, Relaxed)),
        }
    }
}

/// What some pieces depend on, besides their own text and the character before it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Seen {
    /// The bytes after them, apart from [`NEAR`] more. The end of the input counts as one.
    pub ahead: usize,
    /// Whether they depend on anything before them.
    pub behind: bool,
}

impl Seen {
    /// Whether that is more than any piece may depend on.
    pub fn is_far(self) -> bool {
        self.behind || self.ahead > 0
    }
}

impl Cursor {
    #[cold]
    pub(crate) fn glimpse(&self, glimpse: Glimpse) {
        if let Some(shared) = self.known().or_else(|| self.share()) {
            shared.glimpses.add(glimpse);
        }
    }

    /// What the pieces since the last call depend on, of which the current one is the last.
    pub(crate) fn take_seen(&self) -> Seen {
        let (mut ahead, mut behind) = (0, false);
        if let Some(shared) = self.known() {
            let Glimpses {
                furthest,
                after,
                before,
            } = &shared.glimpses;
            let is_open = after.swap(false, Relaxed);
            ahead = if is_open {
                usize::MAX
            } else {
                furthest.load(Relaxed).saturating_sub(self.piece.end)
            };
            behind = before.swap(false, Relaxed);
        }
        Seen { ahead, behind }
    }
}
