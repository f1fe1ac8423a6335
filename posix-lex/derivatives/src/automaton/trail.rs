//! Steps several parts of a stretch of text through the flat table at once, since each step of one part has to wait
//! for the one before.
//!
//! Only the first lane starts in a known row. The others guess, and a sweep follows one from wherever it finds itself
//! in the same row at the same byte. A lane that starts inside a string takes its end for a start, and stays wrong.
//! So each starts at a line break near the end of the one before, if there is one. Their overlap is its run-up.

use posix_lex_core::scan::Collector;

use super::hop::{Hop, Hops};
use super::sweep::Position;

const LANES: usize = 4;

/// The bytes whose marks fit one mask.
const WORD: usize = u64::BITS as usize;

/// The bytes of a lane.
const LANE: usize = 2 * WORD;

/// The overlap where no line break is near. In so many bytes a lane mostly meets the start of a token.
const RUN_UP: usize = 16;

/// The most bytes of a [`Trail`].
pub(super) const STRETCH: usize = LANES * LANE;

/// The rows through which the lanes have come.
pub(super) struct Trail {
    /// Where each lane ends in the input.
    ends: [usize; LANES],
    /// For each lane, one that leads to its first row, and then the hop at each byte.
    hops: [[Hop; LANE + 1]; LANES],
    /// The lowest byte of the hop at each byte, from which marks are gathered eight at a time.
    lows: [[u8; LANE]; LANES],
}

impl Trail {
    /// A trail that covers nothing.
    pub const EMPTY: Self = Self {
        ends: [0; LANES],
        hops: [[Hop::to(0); LANE + 1]; LANES],
        lows: [[0; LANE]; LANES],
    };

    /// Where it ends in the input.
    pub fn end(&self) -> usize {
        self.ends[LANES - 1]
    }

    /// Steps most of `stretch`, which starts at `from`. The lanes after the first start in the row `guess`.
    #[inline(never)]
    pub fn lay(&mut self, hops: &Hops, stretch: &[u8; STRETCH], from: Position, guess: u32) {
        let (table, columns) = (&*hops.table, &*hops.columns);
        let (mut parts, mut start) = ([&stretch[..LANE]; LANES], 0);
        self.ends[0] = from.at + LANE;
        for lane in 1..LANES {
            start += LANE - overlap(&parts[lane - 1].as_chunks().0[LANE / WORD - 1]);
            (parts[lane], self.ends[lane]) = (&stretch[start..][..LANE], from.at + start + LANE);
        }
        let mut current = [Hop::to(guess); LANES];
        current[0] = Hop::to(from.row);
        for (hops, first) in self.hops.iter_mut().zip(current) {
            hops[0] = first;
        }
        for offset in 0..LANE {
            for (lane, hop) in current.iter_mut().enumerate() {
                let column = columns[usize::from(parts[lane][offset])];
                *hop = Hops::column(table, column)[hop.row() as usize];
                self.hops[lane][offset + 1] = *hop;
                self.lows[lane][offset] = hop.low();
            }
        }
    }

    /// Follows the lanes from `position`, which they cover, for as long as they are in its row and meet no halt.
    #[inline(never)]
    pub fn follow(&self, position: &mut Position, tokens: &mut Collector<'_>) {
        let (Position { mut row, mut at }, mut own) = (*position, tokens.lend());
        'lanes: for ((hops, lows), &end) in self.hops.iter().zip(&self.lows).zip(&self.ends) {
            let start = end - LANE;
            while at < end {
                let passed = (at - start) % LANE;
                if hops[passed].row() != row {
                    break 'lanes;
                }
                let word = passed / WORD * WORD;
                let mut marks =
                    marks(&lows.as_chunks().0[passed / WORD]) & u64::MAX << (passed % WORD);
                while marks != 0 {
                    let offset = word + marks.trailing_zeros() as usize;
                    if !own.push(hops[offset + 1].action(), start + offset) {
                        (row, at) = (hops[offset].row(), start + offset);
                        break 'lanes;
                    }
                    marks &= marks - 1;
                }
                (row, at) = (hops[word + WORD].row(), start + word + WORD);
            }
        }
        (*position, tokens.progress) = (Position { row, at }, own.progress);
    }
}

/// How many of the `last` bytes of a lane the next lane steps too.
#[inline(always)]
fn overlap(last: &[u8; WORD]) -> usize {
    let mut breaks = [0; WORD];
    for (is_break, &byte) in breaks.iter_mut().zip(last) {
        *is_break = u8::from(byte == b'\n');
    }
    match marks(&breaks) {
        0 => RUN_UP,
        breaks => breaks.leading_zeros() as usize + 1,
    }
}

/// The lowest bit of each of `lows`.
#[inline(always)]
fn marks(lows: &[u8; WORD]) -> u64 {
    const LOWEST: u64 = u64::from_le_bytes([1; 8]);
    /// Moves the lowest bit of each byte into the highest byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let eights = lows.as_chunks().0.iter();
    eights.fold(0, |earlier, &eight| {
        earlier >> 8 | (u64::from_le_bytes(eight) & LOWEST).wrapping_mul(GATHER) & 0xFF << 56
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lane_starts_at_the_last_line_break_of_the_one_before() {
        let mut last = [b'"'; WORD];
        assert_eq!(overlap(&last), RUN_UP);
        for place in 0..WORD {
            last[place] = b'\n';
            assert_eq!(overlap(&last), WORD - place);
        }
    }
}
