//! The lines that have been counted, so that a location takes constant time wherever a scanner or any of its
//! clones stands.
//!
//! The input is counted a *segment* at a time, from the *mark* at its start. The blocks of the last segment are
//! kept, so that most locations are two counts of bits, with no branch at the end of a line.

use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use core::sync::atomic::{AtomicUsize, fence};

use posix_lex_core::support::sync::Mutex;

use super::Location;
use super::block::{BLOCK, Block};
use super::location::Counted;

/// The blocks in a segment.
const BLOCKS: usize = 8;

const SEGMENT: usize = BLOCKS * BLOCK;

pub(super) struct Lines {
    /// Odd while `kept` is being written. It is read without the lock, which would cost more than all the rest.
    version: AtomicUsize,
    kept: [Kept; BLOCKS],
    /// The location of the input's first byte.
    pub origin: Location,
    /// The location of each later segment, as far as one was needed. Its lock guards the writing of `kept`.
    marks: Mutex<Vec<Location>>,
    steps: AtomicUsize,
}

/// A block of the last segment.
#[derive(Default)]
struct Kept {
    /// What [`Tag`] says of it.
    tag: AtomicUsize,
    ends: AtomicUsize,
    line: AtomicUsize,
    column: AtomicUsize,
    utf16_column: AtomicUsize,
}

/// Which block is kept, and whether each of its bytes takes one column, counted either way. None is 0.
#[derive(PartialEq, Eq)]
struct Tag(usize);

impl Tag {
    #[inline(always)]
    fn new(at: usize, is_plain: bool) -> Self {
        Self((at | (BLOCK - 1)) - usize::from(!is_plain))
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
            version: AtomicUsize::new(0),
            kept: Default::default(),
            origin,
            marks: Mutex::default(),
            steps: AtomicUsize::new(0),
        }
    }

    /// The location of `at`, if it lies in a plain block that is kept.
    #[inline(always)]
    pub fn known(&self, at: usize) -> Option<Location> {
        let load = |kept: &Kept| {
            (
                kept.ends.load(Relaxed),
                kept.line.load(Relaxed),
                kept.column.load(Relaxed),
            )
        };
        let (ends, line, column) = self.read(at, true, load)?;
        let offset = at % BLOCK;
        let passed = ends & ((1 << offset) - 1);
        let first = select_unpredictable(passed == 0, column, 1);
        let column = first + offset - (passed << 1 | 1).ilog2() as usize;
        Some(Location {
            line: line + passed.count_ones() as usize,
            column,
            utf16_column: column,
        })
    }

    /// What `load` takes from the block at `at`, if that is kept and no other thread is replacing it.
    #[inline(always)]
    fn read<R>(&self, at: usize, is_plain: bool, load: impl FnOnce(&Kept) -> R) -> Option<R> {
        let (version, kept) = (self.version.load(Acquire), &self.kept[at / BLOCK % BLOCKS]);
        let (tag, loaded) = (Tag(kept.tag.load(Relaxed)), load(kept));
        fence(Acquire);
        let is_whole = self.version.load(Relaxed) == version & !1;
        (is_whole && tag == Tag::new(at, is_plain)).then_some(loaded)
    }

    /// The location of `at`, which is at most the length of `input`.
    pub fn count(&self, input: &[u8], at: usize, is_text: bool) -> Location {
        let load = |kept: &Kept| Location {
            line: kept.line.load(Relaxed),
            column: kept.column.load(Relaxed),
            utf16_column: kept.utf16_column.load(Relaxed),
        };
        let start = match self.read(at, false, load) {
            Some(start) => start,
            None => self.keep(input, at, is_text),
        };
        Block::at(input, at - at % BLOCK).advance(start, at % BLOCK, is_text)
    }

    /// Keeps the segment at `at`, and returns the start of its block there.
    fn keep(&self, input: &[u8], at: usize, is_text: bool) -> Location {
        let mut marks = self.marks.lock();
        let version = self.version.load(Relaxed);
        self.version.store(version + 1, Relaxed);
        fence(Release);
        // If a stream has ended in a CR so far, an LF may yet follow. So nothing is noted of the very end.
        let last = at.min(input.len().saturating_sub(1)) / SEGMENT;
        let (mut found, first) = (None, marks.len().min(last));
        let mut location = first.checked_sub(1).map_or(self.origin, |at| marks[at]);
        for segment in first..=last {
            let bases = (segment * SEGMENT..input.len()).step_by(BLOCK);
            for (base, kept) in bases.zip(&self.kept) {
                let block = Block::at(input, base);
                let is_plain = block.is_ascii()
                    && location.column == location.utf16_column
                    && BLOCK < input.len() - base;
                kept.tag.store(Tag::new(base, is_plain).0, Relaxed);
                kept.ends.store(block.ends, Relaxed);
                kept.line.store(location.line, Relaxed);
                kept.column.store(location.column, Relaxed);
                kept.utf16_column.store(location.utf16_column, Relaxed);
                if base / BLOCK == at / BLOCK {
                    found = Some(location);
                }
                location = block.advance(location, BLOCK, is_text);
            }
            if segment == marks.len() && SEGMENT < input.len() - segment * SEGMENT {
                marks.push(location);
            }
            (self.steps).store(self.steps().wrapping_add(SEGMENT), Relaxed);
        }
        self.version.store(version.wrapping_add(2), Release);
        found.unwrap_or(location)
    }

    /// The bytes that have been counted, for the tests of linear time.
    #[inline(always)]
    pub fn steps(&self) -> usize {
        self.steps.load(Relaxed)
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::String;

    use super::*;

    #[test]
    fn locations_in_any_order_in_a_growing_input_are_those_counted_one_by_one() {
        let mut rng = fastrand::Rng::with_seed(0);
        let alphabets = [
            "aaaaaaaaaaaaaaa\n",
            "aé\n",
            "\r",
            "aaaaaaa\r\n",
            "a\r\né🦀",
            "a",
        ];
        for letters in alphabets.repeat(10) {
            let letters: Vec<char> = letters.chars().collect();
            let text: String = (0..2500).map(|_| rng.choice(&letters).unwrap()).collect();
            let (lines, is_text, mut len) = (Lines::default(), rng.bool(), 0);
            while len < text.len() {
                let input = &text.as_bytes()[..len];
                for at in [len, rng.usize(..=len), len.saturating_sub(rng.usize(..70))] {
                    let found =
                        (lines.known(at)).unwrap_or_else(|| lines.count(input, at, is_text));
                    assert_eq!(found, Counted::START.advanced(input, at, is_text).location);
                }
                len += rng.choice([1, BLOCK - len % BLOCK, 300]).unwrap();
            }
        }
    }
}
