//! The two passes over a block: step the lanes, then gather the rows' flags into bit masks.

use wide::{i8x16, i16x16};

use super::table::{KEPT, MARKED, Row, Rows, Steps, Table, UNKNOWN};
use crate::emitted::Action;

const LANES: usize = 8;

/// The bytes in a lane. Each place where two lanes meet has a cost, so a block has
/// the longest lanes that the input leaves room for.
const LONG: usize = 1536;
const MEDIUM: usize = 384;
const SHORT: usize = 96;

/// Two lanes are joined if they agree within so many bytes.
const JOIN: usize = 24;

/// Less input than this is not worth a block.
pub const MIN_BLOCK: usize = LANES * SHORT / 3;

/// Room for the longest block. Being a power of two, it turns a bounds check into a mask.
const ROOM: usize = (LANES * LONG).next_power_of_two();

/// The bytes that one [`Word`] describes.
pub const WORD: usize = u64::BITS as usize;

/// A bit for each of [`WORD`] positions.
#[derive(Clone, Copy, Debug, Default)]
pub struct Word {
    /// Where the lanes think that a token or a skip starts.
    pub starts: u64,
    /// Those of these positions at which a token ends, and not a skip.
    pub ends: u64,
}

/// A lexed block.
pub struct Block {
    actions: &'static [u16; 1 << 16],
    /// The row after each byte.
    rows: [i16; ROOM],
    words: [Word; ROOM / WORD],
    len: usize,
    /// The end of the input, followed by anything, where it does not fill a block.
    padded: [u8; LANES * MEDIUM],
}

/// Writes the row after each byte of `input`.
#[inline(never)]
fn step<const SCALE: usize, const LEN: usize, const N: usize>(
    table: &Rows<SCALE, LEN>,
    input: &[[u8; N]; LANES],
    rows: &mut [[i16; N]; LANES],
) {
    /// Within one round of the loop, a row that was just loaded needs no widening.
    const UNROLLED: usize = 4;
    let mut current = [UNKNOWN; LANES];
    for round in 0..N / UNROLLED {
        for offset in 0..UNROLLED {
            for lane in 0..LANES {
                let at = round * UNROLLED + offset;
                current[lane] = table.next(current[lane], input[lane][at]);
                rows[lane][at] = current[lane] as i16;
            }
        }
    }
}

/// Steps the head of a lane again from `row`, the last of the lane before. If that soon meets the lane's own
/// rows, it replaces those up to there.
fn join<const SCALE: usize, const LEN: usize>(
    table: &Rows<SCALE, LEN>,
    mut row: Row,
    input: &[u8],
    rows: &mut [i16],
) -> bool {
    let mut head = [0; JOIN];
    for at in 0..JOIN {
        row = table.next(row, input[at]);
        if row as i16 == rows[at] {
            let own: &mut [i16] = &mut rows[..JOIN];
            for index in 0..JOIN {
                own[index] = if index < at { head[index] } else { own[index] };
            }
            return true;
        }
        head[at] = row as i16;
    }
    false
}

/// A bit for each of `rows` that has `flag`.
#[inline(always)]
fn with_flag(rows: [i16; 16], flag: Row) -> u64 {
    // Narrowing keeps the sign, and the mask takes it.
    let signs = i8x16::from_i16x16_saturate(i16x16::new(rows) << flag.leading_zeros());
    u64::from(signs.move_mask() as u16)
}

impl Block {
    /// An empty block.
    pub fn new(table: &'static Table) -> Self {
        Self {
            actions: &table.actions,
            rows: [0; ROOM],
            words: [Word::default(); ROOM / WORD],
            len: 0,
            padded: [0; LANES * MEDIUM],
        }
    }

    /// Lexes the start of `input`, which has at least [`MIN_BLOCK`] bytes.
    pub fn lex(&mut self, table: &'static Table, input: &[u8]) {
        self.actions = &table.actions;
        match &table.steps {
            Steps::Small(rows) => self.step_longest(rows, input),
            Steps::Large(rows) => self.step_longest(rows, input),
        }
        self.gather();
    }

    fn step_longest<const SCALE: usize, const LEN: usize>(
        &mut self,
        table: &Rows<SCALE, LEN>,
        input: &[u8],
    ) {
        self.len = match input.len() / LANES {
            LONG.. => self.step::<SCALE, LEN, LONG>(table, input),
            lane if lane > 2 * SHORT => self.step::<SCALE, LEN, MEDIUM>(table, input),
            _ => self.step::<SCALE, LEN, SHORT>(table, input),
        }
        .unwrap_or(0);
    }

    /// Steps lanes of `N` bytes, and returns how much of `input` they cover, rounded up to a [`WORD`].
    fn step<const SCALE: usize, const LEN: usize, const N: usize>(
        &mut self,
        table: &Rows<SCALE, LEN>,
        input: &[u8],
    ) -> Option<usize> {
        let len = input.len().min(LANES * N);
        let input = if len < LANES * N {
            self.padded[..len].copy_from_slice(input);
            &self.padded
        } else {
            input
        };
        let rows = self.rows.as_chunks_mut().0.first_chunk_mut()?;
        let input = input.as_chunks().0.first_chunk()?;
        step::<SCALE, LEN, N>(table, input, rows);
        for lane in 1..LANES {
            let last = rows[lane - 1][N - 1] as Row;
            if !join(table, last, &input[lane], &mut rows[lane]) {
                // Nothing says where the last token of the earlier lane ends, so whatever ends next is a trap.
                rows[lane - 1][N - 1] = if last & MARKED == 0 {
                    UNKNOWN
                } else {
                    table.marked_unknown
                } as i16;
            }
        }
        // What lies beyond depends on the padding.
        self.rows[len..len.next_multiple_of(WORD)].fill(UNKNOWN as i16);
        Some(len.next_multiple_of(WORD))
    }

    fn gather(&mut self) {
        let mut carry = 0;
        for (word, rows) in self
            .words
            .iter_mut()
            .zip(self.rows[..self.len].as_chunks::<WORD>().0)
        {
            let (mut starts, mut kept) = (0, 0);
            for (index, &rows) in rows.as_chunks().0.iter().enumerate() {
                kept |= with_flag(rows, KEPT) << (16 * index);
                starts |= with_flag(rows, MARKED) << (16 * index);
            }
            *word = Word {
                starts,
                ends: starts & (kept << 1 | carry),
            };
            carry = kept >> (WORD - 1);
        }
    }

    /// What the block holds, for each [`WORD`] bytes of it.
    pub fn words(&self) -> &[Word] {
        &self.words[..self.len / WORD]
    }

    /// The action of the token that ends at `end`.
    #[inline(always)]
    pub fn action(&self, end: usize) -> Action {
        Action(self.actions[usize::from(self.rows[end.wrapping_sub(1) % ROOM] as Row)].into())
    }
}

const _: () = assert!((LANES * SHORT).is_multiple_of(WORD) && JOIN < SHORT);
