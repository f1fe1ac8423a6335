//! What a cursor needs where more input may follow: notes of who depended on it, a watch on the scan that waits
//! for it, and a way to drop the text that is done with.

use alloc::sync::Arc;
use core::sync::atomic::AtomicBool;
use core::sync::atomic::Ordering::Relaxed;

use super::vector::{VECTOR, Vector};
use posix_lex_core::automaton::{Entry, Verdict};
use posix_lex_core::scan::{OpenScan, Question};
use posix_lex_core::support::sync::Mutex;

use super::cursor::Once;
use super::lines::Lines;
use super::location::Counted;
use super::patterns::Caches;
use super::shared::Shared;
use super::{Cursor, Direct, Location, Spec, Split, Task};
use crate::{Source, Span};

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
    looks: Mutex<Looks>,
}

impl Notes {
    fn add(&self, change: impl FnOnce(&mut Looks)) {
        change(&mut self.looks.lock());
        self.has_any.store(true, Relaxed);
    }

    #[cold]
    pub fn starved(&self, task: &Task<'_>, mut open: Option<OpenScan>) {
        if let Some(open) = &mut open {
            open.failed = task.failed;
        }
        self.add(|looks| {
            if !core::mem::replace(&mut looks.is_starved, true) {
                looks.open = open.map(|open| (task.spec, open));
            }
        });
    }
}

impl Cursor {
    /// Whether more input may follow.
    #[inline(always)]
    pub(crate) fn is_partial(&self) -> bool {
        self.window.is_partial()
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

    /// Notes that the token of which the states have `read` so much goes on past the input.
    #[cold]
    pub(super) fn starve(&mut self, task: &Task<'_>, read: Span) -> Split {
        let open = OpenScan::new(Question::Token, Entry::Mode(task.mode), read.start);
        self.shared().notes.starved(task, Some(open));
        self.add_steps(read.len());
        Split::Starved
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

    /// Whether lookaheads are known to starve on an input of `len` bytes.
    pub(crate) fn has_starved_on(&mut self, len: usize) -> bool {
        let is_used = self.steps() > 0;
        is_used && self.shared().scans.lock().memo.has_starved_on(len)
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
        let fresh = Shared {
            lines: Lines::starting_at(passed(origin, source.as_ref(), len, S::IS_TEXT)),
            steps: self.steps().into(),
            ..Shared::default()
        };
        let shared = self.shared.get_mut().and_then(Option::as_mut);
        match shared.and_then(Arc::get_mut) {
            Some(shared) => *shared = fresh,
            None => self.shared = Once::initialized(Some(Arc::new(fresh))),
        }
        self.ahead = None;
        self.piece.start -= len;
        self.piece.end -= len;
        self.window.clear();
    }
}

/// The location `len` bytes into `input`, which starts at `origin`. All of a stream is counted here, whether
/// or not a location is ever asked for, so the whole lines are counted by vectors.
fn passed(origin: Location, input: &[u8], len: usize, is_text: bool) -> Location {
    let mut counted = Counted {
        at: 0,
        location: origin,
    };
    if let Some(last) = input[..len].iter().rposition(|&byte| byte == b'\n') {
        counted.location.line += line_ends(&input[..=last]) - 1;
        counted.at = last;
        counted = counted.next_line();
    }
    counted.advanced(input, len, is_text).location
}

/// How many lines end in `text`, which itself ends in an LF.
fn line_ends(text: &[u8]) -> usize {
    /// So many vectors cannot overflow a count in one byte.
    const BLOCK: usize = u8::MAX as usize;
    let (vectors, rest) = text.as_chunks::<VECTOR>();
    let (mut count, mut returns) = (0, Vector::splat(0));
    for block in vectors.chunks(BLOCK) {
        let mut feeds = Vector::splat(0);
        for bytes in block.iter().copied().map(Vector::new) {
            feeds = feeds.wrapping_sub(bytes.equals(Vector::splat(b'\n')));
            returns = returns.or(bytes.equals(Vector::splat(b'\r')));
        }
        count += feeds.to_array().map(usize::from).iter().sum::<usize>();
    }
    count += rest.iter().filter(|&&byte| byte == b'\n').count();
    if returns.signs() != 0 || rest.contains(&b'\r') {
        for (bytes, nexts) in text.chunks(BLOCK).zip(text[1..].chunks(BLOCK)) {
            let pairs = bytes.iter().zip(nexts);
            let lone = pairs.map(|(&byte, &next)| u8::from((byte == b'\r') & (next != b'\n')));
            count += usize::from(lone.fold(0, u8::wrapping_add));
        }
    }
    count
}

/// An open scan with a machine of its own, which looks at each byte once as it arrives.
pub(crate) struct Watch {
    scan: OpenScan,
    caches: Caches,
    /// What its token would be if the input ended where it has got to, if it is the scan for a token.
    pub verdict: Option<Verdict>,
}

impl Watch {
    pub fn new(scan: OpenScan) -> Self {
        Self {
            scan,
            caches: Caches::default(),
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

    /// Whether the scan is still open at the end of `input`.
    #[inline(always)]
    pub fn is_open<D: Direct>(&mut self, spec: &'static Spec, input: &[u8]) -> bool {
        let Self { scan, caches, .. } = self;
        let (is_open, verdict) = if let Some(mut tables) = spec.tables_for(scan.failed) {
            (
                scan.resume(&mut tables, input),
                scan.verdict_at_end(&mut tables),
            )
        } else if D::__TAKES_DERIVATIVES {
            let lazy = caches.of(spec);
            lazy.turn_off(spec.off(scan.failed));
            (scan.resume(lazy, input), scan.verdict_at_end(lazy))
        } else {
            unreachable!("without conditions the tables always serve")
        };
        self.verdict = verdict.filter(|_| self.scan.question == Question::Token);
        is_open
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::String;

    use super::*;

    #[test]
    fn lines_counted_in_bulk_are_those_counted_one_by_one() {
        let mut rng = fastrand::Rng::with_seed(0);
        let alphabets: [&[char]; 4] = [&['\n'], &['\n', 'é'], &['\r'], &['\n', '\r', 'a', '🦀']];
        for letters in alphabets.repeat(30) {
            let len = rng.choice([20, 300, 9000]).unwrap();
            let text: String = (0..len).map(|_| rng.choice(letters).unwrap()).collect();
            let (input, at) = (text.as_bytes(), rng.usize(..=text.len()));
            let expected = Counted::START.advanced(input, at, true).location;
            assert_eq!(passed(Counted::START.location, input, at, true), expected);
        }
    }
}
