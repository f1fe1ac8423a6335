//! The lines that have been counted, so that a location takes constant time wherever a scanner or any of its
//! clones stands.
//!
//! Most locations lie in the same *stretch* as the last, and are one subtraction. The next stretch is counted
//! on from there. A location further off is counted from a *mark*.

use alloc::vec::Vec;
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use core::sync::atomic::{AtomicUsize, fence};

use spin::mutex::SpinMutex;

use super::Location;
use super::location::Counted;
use super::runs::{VECTOR, mask};

/// The bytes from one mark to the next, and the most that are counted on from a stretch.
const SPACING: usize = 512;

/// The most bytes in a stretch.
const STRETCH: usize = u64::BITS as usize;

pub(super) struct Lines {
    last: Latest,
    /// The location of the input's first byte.
    pub origin: Location,
    /// The location of each later multiple of [`SPACING`], as far as one was needed.
    marks: SpinMutex<Vec<Location>>,
    steps: AtomicUsize,
}

/// Bytes that each take one column, and the position after them.
#[derive(Clone, Copy)]
struct Stretch {
    start: Counted,
    len: usize,
}

/// A [`Stretch`] that is read without a lock, which would cost more than all the rest.
#[derive(Default)]
struct Latest {
    /// Odd while the others are being written.
    version: AtomicUsize,
    at: AtomicUsize,
    len: AtomicUsize,
    line: AtomicUsize,
    column: AtomicUsize,
    utf16_column: AtomicUsize,
}

impl Latest {
    /// The stretch, unless another thread is replacing it.
    #[inline(always)]
    fn get(&self) -> Option<Stretch> {
        let version = self.version.load(Acquire);
        let location = Location {
            line: self.line.load(Relaxed),
            column: self.column.load(Relaxed),
            utf16_column: self.utf16_column.load(Relaxed),
        };
        let (at, len) = (self.at.load(Relaxed), self.len.load(Relaxed));
        fence(Acquire);
        let start = Counted { at, location };
        (self.version.load(Relaxed) == version & !1).then_some(Stretch { start, len })
    }

    /// Replaces the stretch, unless another thread is doing so.
    #[inline(always)]
    fn set(&self, Stretch { start, len }: Stretch) {
        let version = self.version.load(Relaxed) & !1;
        let locked = (self.version).compare_exchange(version, version + 1, Acquire, Relaxed);
        if locked.is_ok() {
            fence(Release);
            self.at.store(start.at, Relaxed);
            self.len.store(len, Relaxed);
            self.line.store(start.location.line, Relaxed);
            self.column.store(start.location.column, Relaxed);
            (self.utf16_column).store(start.location.utf16_column, Relaxed);
            self.version.store(version.wrapping_add(2), Release);
        }
    }
}

impl Default for Lines {
    fn default() -> Self {
        Self::starting_at(Counted::START.location)
    }
}

impl Lines {
    /// For an input whose first byte lies at `origin`.
    pub fn starting_at(origin: Location) -> Self {
        Self {
            last: Latest {
                line: origin.line.into(),
                column: origin.column.into(),
                utf16_column: origin.utf16_column.into(),
                ..Latest::default()
            },
            origin,
            marks: SpinMutex::default(),
            steps: AtomicUsize::new(0),
        }
    }

    /// The location of `at`, if it lies in the last stretch.
    #[inline(always)]
    pub fn known(&self, at: usize) -> Option<Location> {
        let Stretch { start, len } = self.last.get()?;
        let passed = at.wrapping_sub(start.at);
        (passed <= len).then(|| start.along(passed).location)
    }

    /// The location of `at`. Its stretch becomes the last.
    #[inline(always)]
    pub fn count(&self, input: &[u8], at: usize, is_text: bool) -> Location {
        // Apart from the rest, what is counted here stays in registers.
        if let Some(from) = self.near(at)
            && let Ok(location) = self.count_plain(input, from, at)
        {
            self.add_steps(at - from.at);
            return location;
        }
        self.count_any(input, at, is_text)
    }

    /// The end of the last stretch, if that lies a little in front of `at`.
    #[inline(always)]
    fn near(&self, at: usize) -> Option<Counted> {
        let last = self.last.get().map(|last| last.start.along(last.len));
        last.filter(|last| at.wrapping_sub(last.at) <= SPACING)
    }

    #[inline(never)]
    fn count_any(&self, input: &[u8], at: usize, is_text: bool) -> Location {
        let near = self.near(at);
        let mut from = near.unwrap_or_else(|| self.mark_before(input, at, is_text));
        self.add_steps(at - from.at);
        loop {
            from = match self.count_plain(input, from, at) {
                Ok(location) => return location,
                Err(stuck) => stuck.advanced(input, at.min(stuck.at + STRETCH - 1), is_text),
            };
        }
    }

    /// Counts on to `at`, or until there is a CR or a byte outside ASCII in the next [`STRETCH`].
    #[inline(always)]
    fn count_plain(&self, input: &[u8], mut from: Counted, at: usize) -> Result<Location, Counted> {
        loop {
            let (stops, wanted) = (Stops::at(input, from.at), at - from.at);
            let len = wanted.min(STRETCH - 1);
            let within = (1 << len) - 1;
            if stops.others & within != 0 {
                return Err(from);
            }
            let (base, ends) = (from.at, stops.newlines & within);
            if ends != 0 {
                from.at += ends.ilog2() as usize;
                from = from.next_line();
                from.location.line += (ends & (ends - 1)).count_ones() as usize;
            }
            if len == wanted {
                let later = (stops.newlines | stops.others | 1 << (STRETCH - 1)) & !within;
                return Ok(self.settle(input, from, at, base + later.trailing_zeros() as usize));
            }
            from = from.along(base + len - from.at);
        }
    }

    /// The location of `at`, in the stretch from `start` to `end`.
    #[inline(always)]
    fn settle(&self, input: &[u8], start: Counted, at: usize, end: usize) -> Location {
        // If a stream has ended in a CR so far, an LF may yet follow.
        if start.at < input.len() {
            let len = end - start.at;
            self.last.set(Stretch { start, len });
        }
        start.along(at - start.at).location
    }

    /// The last mark in front of `at`, or the start.
    #[cold]
    fn mark_before(&self, input: &[u8], at: usize, is_text: bool) -> Counted {
        let mut marks = self.marks.lock();
        let mark = |marks: &[Location], index: usize| Counted {
            at: index * SPACING,
            location: index.checked_sub(1).map_or(self.origin, |at| marks[at]),
        };
        let wanted = at.saturating_sub(1) / SPACING;
        for index in marks.len()..wanted {
            let next = mark(&marks, index).advanced(input, (index + 1) * SPACING, is_text);
            marks.push(next.location);
            self.add_steps(SPACING);
        }
        mark(&marks, wanted)
    }

    #[inline(always)]
    fn add_steps(&self, steps: usize) {
        self.steps.store(self.steps().wrapping_add(steps), Relaxed);
    }

    /// The bytes that have been counted, for the tests of linear time.
    #[inline(always)]
    pub fn steps(&self) -> usize {
        self.steps.load(Relaxed)
    }
}

/// The bytes that end a stretch, among [`STRETCH`] of them.
#[derive(Default)]
struct Stops {
    /// Each LF, and all that lies past the end of the input.
    newlines: u64,
    /// Each CR, and each byte outside ASCII.
    others: u64,
}

impl Stops {
    #[inline(always)]
    fn at(input: &[u8], at: usize) -> Self {
        let rest = &input[at..];
        let mut padded;
        let bytes = match rest.first_chunk::<STRETCH>() {
            Some(bytes) => bytes,
            None => {
                padded = [b'\n'; STRETCH];
                padded[..rest.len()].copy_from_slice(rest);
                &padded
            }
        };
        let chunks = bytes.as_chunks().0.iter();
        chunks.rfold(Self::default(), |later, chunk| Self {
            newlines: later.newlines << VECTOR
                | u64::from(mask::<false, false>(chunk, &[[b'\n'; 2]])),
            others: later.others << VECTOR
                | u64::from(mask::<false, false>(chunk, &[[b'\r'; 2], [0x80, 0xFF]])),
        })
    }
}
