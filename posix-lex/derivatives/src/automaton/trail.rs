//! Steps several parts of a stretch of text through the flat table at once, since each step of one part has to wait
//! for the one before.
//!
//! Only the first lane starts in a known row. The others guess, and a sweep follows one from wherever it finds itself
//! in the same row at the same byte.

use posix_lex_core::scan::Collector;

use super::hop::{Hop, Hops};
use super::sweep::Position;

const LANES: usize = 4;

/// The bytes whose marks fit one mask.
const WORD: usize = u64::BITS as usize;

/// The bytes of a lane.
const LANE: usize = 2 * WORD;

/// A lane that guesses first steps over so many bytes in front of it, in which it mostly meets the start of a token.
const RUN_UP: usize = 16;

/// The bytes of a [`Trail`].
pub(super) const STRETCH: usize = LANES * LANE;

/// The rows through which the lanes have come.
pub(super) struct Trail {
    /// Where the stretch ends in the input.
    pub end: usize,
    /// For each lane, one that leads to its first row, and then the hop at each byte.
    hops: [[Hop; LANE + 1]; LANES],
    /// The lowest byte of the hop at each byte, from which marks are gathered eight at a time.
    lows: [u8; STRETCH],
}

impl Trail {
    /// A trail that covers nothing.
    pub const EMPTY: Self = Self {
        end: 0,
        hops: [[Hop::to(0); LANE + 1]; LANES],
        lows: [0; STRETCH],
    };

    /// Steps `stretch`, which starts at `from`. The lanes after the first start in the row `guess`.
    #[inline(never)]
    pub fn lay(&mut self, hops: &Hops, stretch: &[u8; STRETCH], from: Position, guess: u32) {
        let (table, columns) = (&*hops.table, &*hops.columns);
        let step = |hop: Hop, at: usize| {
            table[hop.row() as usize + usize::from(columns[usize::from(stretch[at])])]
        };
        let mut current = [Hop::to(guess); LANES];
        current[0] = Hop::to(from.row);
        for offset in LANE - RUN_UP..LANE {
            for (before, hop) in current[1..].iter_mut().enumerate() {
                *hop = step(*hop, before * LANE + offset);
            }
        }
        for (hops, first) in self.hops.iter_mut().zip(current) {
            hops[0] = first;
        }
        for offset in 0..LANE {
            for (lane, hop) in current.iter_mut().enumerate() {
                *hop = step(*hop, lane * LANE + offset);
                self.hops[lane][offset + 1] = *hop;
                self.lows[lane * LANE + offset] = hop.low();
            }
        }
        self.end = from.at + STRETCH;
    }

    /// Follows the lanes from `position`, which they cover, for as long as they are in its row and meet no halt.
    #[inline(never)]
    pub fn follow(&self, position: &mut Position, tokens: &mut Collector<'_>) {
        let (start, mut own) = (self.end - STRETCH, tokens.lend());
        let (mut row, mut passed) = (position.row, position.at - start);
        'lanes: while let Some(hops) = self.hops.get(passed / LANE)
            && hops[passed % LANE].row() == row
        {
            // The offset of the word in its lane, and of that in the stretch.
            let (word, lane) = (passed % LANE / WORD * WORD, passed / LANE * LANE);
            let mut marks =
                marks(&self.lows.as_chunks().0[passed / WORD]) & u64::MAX << (passed % WORD);
            while marks != 0 {
                let offset = word + marks.trailing_zeros() as usize;
                let rule = hops[offset + 1].rule();
                if !rule.is_some_and(|rule| own.push(rule, start + lane + offset)) {
                    (row, passed) = (hops[offset].row(), lane + offset);
                    break 'lanes;
                }
                marks &= marks - 1;
            }
            (row, passed) = (hops[word + WORD].row(), lane + word + WORD);
        }
        tokens.progress = own.progress;
        (position.row, position.at) = (row, start + passed);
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
