//! What a cursor needs where more input may follow: notes of who depended on it, a watch on the scan that waits
//! for it, and a way to drop the text that is done with.

use alloc::sync::Arc;
use core::sync::atomic::AtomicBool;
use core::sync::atomic::Ordering::Relaxed;

use posix_lex_core::automaton::{Lazy, Verdict};
use posix_lex_core::pool::Lease;
use posix_lex_core::scan::{OpenScan, Question};
use spin::Once;
use spin::mutex::SpinMutex;

use super::lines::Lines;
use super::location::Counted;
use super::shared::Shared;
use super::{Cursor, Location, Spec};
use crate::Source;

/// A way in which a callback can depend on the input after its token.
#[derive(Clone, Copy)]
pub(crate) enum Look {
    Source,
    Remainder,
    /// It needs the input up to here, or to its end, as a bump does.
    Reach(usize),
    /// It has made a copy of its scanner.
    Copy,
    /// It was told that no item follows, because none is certain.
    Starved,
}

/// The looks of a cursor and its copies.
#[derive(Clone, Copy, Default)]
pub(crate) struct Looks {
    /// The last position at which the text was handed out. How much of it was read is not known.
    pub read_at: Option<usize>,
    /// The last position from which it was handed out as the remainder.
    pub remainder_at: Option<usize>,
    /// The furthest [`Look::Reach`].
    pub reach: Option<usize>,
    pub is_starved: bool,
    /// What the first scan to starve waits for. Later ones may be due to its void answer.
    open: Option<(&'static Spec, OpenScan)>,
}

impl Looks {
    /// The scan that must be answered first, if it is one of `spec`.
    pub fn open_scan(&self, spec: &'static Spec) -> Option<OpenScan> {
        let (owner, open) = self.open?;
        core::ptr::eq(owner, spec).then_some(open)
    }
}

/// Where the looks are noted.
#[derive(Default)]
pub(super) struct Notes {
    /// Spares the lock where there is none, as after most callbacks.
    has_any: AtomicBool,
    looks: SpinMutex<Looks>,
}

impl Notes {
    fn add(&self, change: impl FnOnce(&mut Looks)) {
        change(&mut self.looks.lock());
        self.has_any.store(true, Relaxed);
    }

    #[cold]
    pub fn starved(&self, spec: &'static Spec, open: Option<OpenScan>) {
        self.add(|looks| {
            if !core::mem::replace(&mut looks.is_starved, true) {
                looks.open = open.map(|open| (spec, open));
            }
        });
    }
}

impl Cursor {
    /// Whether more input may follow.
    #[inline(always)]
    pub(crate) fn is_partial(&self) -> bool {
        self.window.is_partial
    }

    /// Notes `look`, if more input may follow.
    #[inline(always)]
    pub(crate) fn note(&self, look: Look) {
        if self.is_partial() {
            self.note_apart(look);
        }
    }

    #[cold]
    fn note_apart(&self, look: Look) {
        let at = Some(self.piece.end);
        // A copy is noted before it is made, so a partial cursor is never one that cannot share.
        let Some(shared) = self.known().or_else(|| self.share()) else {
            return;
        };
        shared.notes.add(|looks| match look {
            Look::Source => looks.read_at = looks.read_at.max(at),
            Look::Remainder => {
                looks.read_at = looks.read_at.max(at);
                looks.remainder_at = looks.remainder_at.max(at);
            }
            Look::Reach(end) => looks.reach = looks.reach.max(Some(end)),
            Look::Copy => {}
            Look::Starved => looks.is_starved = true,
        });
    }

    /// The looks since the last call, if there were any.
    #[inline]
    pub(crate) fn take_looks(&self) -> Option<Looks> {
        let notes = &self.known()?.notes;
        notes.has_any.load(Relaxed).then(|| {
            notes.has_any.store(false, Relaxed);
            core::mem::take(&mut *notes.looks.lock())
        })
    }

    /// Counts work that a driver has spent on the input, for the tests of linear time.
    pub(crate) fn add_steps(&self, steps: usize) {
        if let Some(shared) = self.known().or_else(|| self.share()) {
            shared.steps.fetch_add(steps, Relaxed);
        }
    }

    /// Adjusts to an input that is about to lose its first `len` bytes, and drops all that was learnt of it.
    pub(crate) fn discard<S: Source + ?Sized>(&mut self, source: &S, len: usize) {
        let origin = self.shared().lines.origin;
        self.shared = Once::initialized(Some(Arc::new(Shared {
            lines: Lines::starting_at(passed(origin, source.as_ref(), len, S::IS_TEXT)),
            steps: self.steps().into(),
            ..Shared::default()
        })));
        self.piece.start -= len;
        self.piece.end -= len;
        self.window.clear();
    }
}

/// The location `len` bytes into `input`, which starts at `origin`. All of a stream is counted here, whether
/// or not a location is ever asked for, so the whole lines are counted by loops that become vectors.
fn passed(origin: Location, input: &[u8], len: usize, is_text: bool) -> Location {
    /// So many bytes cannot overflow a count in one byte.
    const BLOCK: usize = 224;
    let mut counted = Counted {
        at: 0,
        location: origin,
    };
    if let Some(last) = input[..len].iter().rposition(|&byte| byte == b'\n') {
        let blocks = input[..last].chunks(BLOCK).zip(input[1..].chunks(BLOCK));
        for (bytes, nexts) in blocks {
            let ends = bytes.iter().zip(nexts).map(|(&byte, &next)| {
                u8::from((byte == b'\n') | (byte == b'\r') & (next != b'\n'))
            });
            counted.location.line += usize::from(ends.fold(0, u8::wrapping_add));
        }
        counted.at = last;
        counted = counted.next_line();
    }
    counted.advanced(input, len, is_text).location
}

/// An open scan with a machine of its own, which looks at each byte once as it arrives.
pub(crate) struct Watch {
    scan: OpenScan,
    lazy: Option<Lease<'static, Lazy>>,
    /// What its token would be if the input ended where it has got to, if it is the scan for a token.
    pub verdict: Option<Verdict>,
}

impl Watch {
    pub fn new(scan: OpenScan) -> Self {
        Self {
            scan,
            lazy: None,
            verdict: None,
        }
    }

    /// Where it has got to.
    pub fn at(&self) -> usize {
        self.scan.at()
    }

    /// Adjusts to an input that has lost its first `len` bytes.
    pub fn discard(&mut self, len: usize) {
        self.scan.discard(len);
    }

    /// Whether the scan is still open at the end of `input`. Inlined, it links only the engine of `spec`.
    #[inline(always)]
    pub fn is_open(&mut self, spec: &'static Spec, input: &[u8]) -> bool {
        let Self { scan, lazy, .. } = self;
        let (is_open, verdict) = match spec.tables() {
            Some(mut tables) => (
                scan.resume(&mut tables, input),
                scan.verdict_at_end(&mut tables),
            ),
            None => {
                let lazy = &mut **lazy.get_or_insert_with(|| spec.engine().automaton());
                (scan.resume(lazy, input), scan.verdict_at_end(lazy))
            }
        };
        self.verdict = verdict.filter(|_| self.scan.question == Question::Token);
        is_open
    }
}
