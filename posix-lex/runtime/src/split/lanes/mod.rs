//! The path for bulk. It steps eight parts of a block through a [`table`] at once, with no branch on the text, and a
//! [`kernel`] lists where they have found tokens to start.
//!
//! Those marks are guesses, of the form "if a piece starts here, these follow". So it does no harm if a lane begins
//! inside a comment, or a callback bumps: the direct path runs until it ends a piece at a mark.

mod kernel;
mod plan;
mod store;
mod table;
#[cfg(all(feature = "simd", any(target_arch = "x86", target_arch = "x86_64")))]
#[clippy::msrv = "1.89"]
mod x86;

use posix_lex_core::direct::label::Label;

pub use self::kernel::Kernel;
use self::kernel::{Job, List};
pub use self::store::Store;
pub(crate) use self::table::Table;
use self::table::{Row, Rows, Steps};
use super::vector::bits_of_words;
use super::{Action, Piece};
use crate::Span;

const LANES: usize = 8;

/// The most bytes in a lane.
const LANE: usize = 1024;

/// The most bytes in a block.
pub(crate) const BLOCK: usize = LANES * LANE;

/// A lane's length is a multiple of this.
const GROUP: usize = 32;

/// The lanes lie further apart than they are long, or they would compete for the same sets of the cache.
#[repr(align(64))]
struct Lane<T>([T; LANE + 2 * GROUP]);

/// A block, and the list of one of its lanes.
pub(crate) struct Lanes {
    bytes: [Lane<u8>; LANES],
    /// The row after each byte, from [`GROUP`] on.
    rows: [Lane<Row>; LANES],
    /// Where the block lies in the input.
    start: usize,
    end: usize,
    lane_len: usize,
    list: List,
    /// The lane that is listed.
    listed: Listed,
}

#[derive(Default)]
struct Listed {
    start: usize,
    end: usize,
    count: usize,
    /// The first mark that has not been passed.
    next: usize,
}

/// What the lanes know of the text from some position.
pub(crate) enum Guess<'a> {
    /// Nothing, up to here.
    Until(usize),
    Run(Run<'a>),
}

/// Pieces in a row, none of them busy.
pub(crate) struct Run<'a> {
    /// What `starts` count from.
    pub base: usize,
    pub starts: &'a [u16],
    pub labels: &'a [u16],
    /// The piece after them, which is empty if it is not known.
    pub then: Piece,
}

impl Lanes {
    pub fn new() -> Self {
        Self {
            bytes: [const { Lane([0; LANE + 2 * GROUP]) }; LANES],
            rows: [const { Lane([0; LANE + 2 * GROUP]) }; LANES],
            start: 0,
            end: 0,
            lane_len: 0,
            list: List::EMPTY,
            listed: Listed::default(),
        }
    }

    /// Steps a block of `input`, which has from 1 to [`BLOCK`] bytes.
    pub fn step(&mut self, table: &Table, input: &[u8], Span { start, end }: Span) {
        let block = &input[start..end];
        self.lane_len = block.len().div_ceil(LANES).next_multiple_of(GROUP);
        (self.start, self.end, self.listed) = (start, start + block.len(), Listed::default());
        // The copy puts each lane at a constant offset, whatever its length.
        for (lane, part) in self.bytes.iter_mut().zip(block.chunks(self.lane_len)) {
            lane.0[..part.len()].copy_from_slice(part);
        }
        match &table.steps {
            Steps::Small(rows) => self.step_by(rows),
            Steps::Large(rows) => self.step_by(rows),
        }
        // What lies past the end is left over from another block.
        let last = (block.len() - 1) / self.lane_len;
        self.rows[last].0[GROUP + block.len() - last * self.lane_len..][..GROUP].fill(0);
    }

    #[inline(never)]
    fn step_by<const SCALE: usize, const LEN: usize>(&mut self, table: &Rows<SCALE, LEN>) {
        /// Within one round of the loop, a row that was just loaded needs no widening.
        const UNROLLED: usize = 4;
        let mut current = [0; LANES];
        for round in 0..self.lane_len.min(LANE) / UNROLLED {
            for (lane, row) in current.iter_mut().enumerate() {
                for at in round * UNROLLED..(round + 1) * UNROLLED {
                    *row = table.next(*row, self.bytes[lane].0[at]);
                    self.rows[lane].0[GROUP + at] = *row;
                }
            }
        }
    }

    /// What follows if a piece starts at `at`, which lies in the block and not in front of the last such.
    #[inline]
    pub fn guess(&mut self, table: &Table, kernel: Kernel, at: usize) -> Guess<'_> {
        if at >= self.listed.end {
            self.list(table, kernel, at);
        }
        let (listed, List { marks, labels }) = (&mut self.listed, &self.list);
        let place = |index: usize| listed.start + usize::from(marks[index]);
        let Some(first) = (listed.next..listed.count).find(|&index| place(index) >= at) else {
            listed.next = listed.count;
            return Guess::Until(listed.end);
        };
        listed.next = first;
        if place(first) > at {
            return Guess::Until(place(first));
        }
        let last = first + until_busy(&labels[first + 1..]);
        let mut then = Piece::empty(place(last));
        let action = Label(labels[last + 1]).action();
        if action != Action::NONE {
            (then.action, then.end) = (action, place(last + 1));
        }
        listed.next = last;
        Guess::Run(Run {
            base: listed.start,
            starts: &marks[first..last],
            labels: &labels[first + 1..=last],
            then,
        })
    }

    /// Lists the lane in which `at` lies, from there on.
    #[inline(never)]
    fn list(&mut self, table: &Table, kernel: Kernel, at: usize) {
        let lane = (at - self.start) / self.lane_len;
        let start = self.start + lane * self.lane_len;
        let end = self.end.min(start + self.lane_len);
        let job = Job {
            rows: (self.rows[lane].0[GROUP - 1..].first_chunk()).expect("a lane has room for it"),
            groups: [(at - start) / GROUP, (end - start).div_ceil(GROUP)],
            labels: &table.labels,
        };
        let count = kernel.run(job, &mut self.list);
        // The lane does not know where its last piece ends.
        self.list.labels[count] = Label::of_busy(Action::NONE).0;
        self.listed = Listed {
            start,
            end,
            count,
            next: 0,
        };
    }
}

/// How many of `labels` come before the first that is busy.
#[inline(always)]
fn until_busy(labels: &[u16]) -> usize {
    let mut passed = 0;
    for labels in labels.as_chunks::<16>().0 {
        if let busy @ 1.. = bits_of_words(labels, u16::BITS - 1) {
            return passed + busy.trailing_zeros() as usize;
        }
        passed += 16;
    }
    unreachable!("a list ends in a busy label, and has room after it")
}
