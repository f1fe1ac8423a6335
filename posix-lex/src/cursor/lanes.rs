//! Lexes a block of the input ahead of the iterator, with no branch that depends on the text.
//!
//! Source code is bound by mispredicted branches. So the restart after a token is folded into the
//! transition table, each edge says what token ends in front of its byte, and [`LANES`] parts of a
//! block are stepped in one loop to hide the latency of the loads.
//!
//! The result is a list of guesses, each of the form "if a token starts here, it is this one". Every
//! part but the first merely guesses that a token starts where it does. An edge that needs
//! backtracking or decoding gives a [`Action::TRAP`], and guesses again. The cursor uses a guess only
//! when it stands at its start, so wrong ones cost time and nothing else.

use alloc::{boxed::Box, vec, vec::Vec};

use posix_lex_core::automaton::{ByteEdge, Tables};
use posix_lex_core::id::{ClassId, ModeId, StateId};
use posix_lex_core::tree::Unit;
use spin::Once;
use wide::{i8x16, i16x8, i16x16};

use crate::emitted::Action;

const LANES: usize = 8;

/// The bytes in a lane of a full block, and of a block at the end of the input.
const LONG: usize = 1024;
const SHORT: usize = 128;

const BLOCK: usize = LANES * LONG;

/// No block is shorter than this.
pub(super) const MIN_BLOCK: usize = LANES * SHORT;

/// The table of one mode, built when a long input first needs it.
#[derive(Debug, Default)]
pub struct Lanes(Once<Table>);

impl Lanes {
    /// A table that is not built yet.
    pub const fn new() -> Self {
        Self(Once::new())
    }

    pub(super) fn table(&self, tables: &Tables<'_>, action_of: &[u32], mode: ModeId) -> &Table {
        self.0.call_once(|| Table::new(tables, action_of, mode))
    }
}

#[derive(Debug)]
pub(super) struct Table {
    /// Where each byte's column of `edges` starts.
    columns: Box<[u32; 256]>,
    /// The next state in the high half, and in the low half the action of the token that ends.
    edges: Vec<u32>,
}

impl Table {
    fn new(tables: &Tables<'_>, action_of: &[u32], mode: ModeId) -> Self {
        let classifier = &tables.classifier;
        let states = || (0..tables.states()).map(StateId::new);
        let mut edges = Vec::new();
        // The column for a byte that may start a symbol of any of `classes`.
        let mut add_column = |classes: &[ClassId]| {
            let agreed = |edge: &dyn Fn(ClassId) -> Option<ByteEdge>| {
                edge(classes[0])
                    .filter(|&first| classes[1..].iter().all(|&class| edge(class) == Some(first)))
            };
            let restart = match agreed(&|class| tables.first_edge(mode, class)) {
                Some(ByteEdge::Go(first)) => first,
                _ => StateId::DEAD,
            };
            let start = edges.len() as u32;
            edges.extend(states().map(|state| {
                match agreed(&|class| Some(tables.byte_edge(state, class))) {
                    Some(ByteEdge::Go(next)) => next.0 << 16,
                    Some(ByteEdge::Accept(rule)) => restart.0 << 16 | action_of[rule.index()],
                    Some(ByteEdge::Stuck) | None => restart.0 << 16 | Action::TRAP.0,
                }
            }));
            start
        };
        let mut columns = Box::new([0; 256]);
        let mut of_class = vec![None; classifier.columns()];
        for (column, &class) in columns.iter_mut().zip(classifier.low) {
            *column =
                *of_class[class as usize].get_or_insert_with(|| add_column(&[ClassId(class)]));
        }
        if classifier.unit == Unit::Char {
            // The first byte of a character takes the edge, and the others stay where they are.
            columns[0xC0..].fill(add_column(&classifier.wide_classes()));
            columns[0x80..0xC0].fill(edges.len() as u32);
            edges.extend(states().map(|state| state.0 << 16));
        }
        Self { columns, edges }
    }

    /// Writes for each byte of `block` the action of the token that ends in front of it, or 0.
    #[inline(never)]
    fn step<const N: usize>(&self, block: &[[u8; N]; LANES], ends: &mut [[i16; N]; LANES]) {
        let (columns, edges) = (&*self.columns, &*self.edges);
        let mut states = [StateId::DEAD.0; LANES];
        for at in 0..N {
            for lane in 0..LANES {
                let edge = edges[(columns[block[lane][at] as usize] + states[lane]) as usize];
                ends[lane][at] = edge as i16;
                states[lane] = edge >> 16;
            }
        }
        // Nothing says what ends where two lanes meet.
        for lane in ends {
            lane[0] = Action::TRAP.0 as i16;
        }
    }
}

/// A token, if one starts at `start`. Positions count from the start of the block.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(8))]
pub(super) struct Guess {
    pub start: u16,
    pub end: u16,
    pub action: u16,
}

/// Room for the passes over one block.
#[derive(Debug)]
pub(super) struct Scratch {
    actions: [i16; BLOCK],
    /// Each group of 8 bytes writes 8 entries, of which only those of its boundaries count.
    boundaries: [i16; BLOCK + 8],
}

/// The indices of the set bits of each byte.
static SET_BITS: [[i16; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut byte = 0;
    while byte < 256 {
        let (mut rest, mut count) = (byte, 0);
        while rest != 0 {
            table[byte][count] = usize::trailing_zeros(rest) as i16;
            rest &= rest - 1;
            count += 1;
        }
        byte += 1;
    }
    table
};

/// The number of set bits of each byte. The default x86-64 target has no instruction for it.
static BIT_COUNTS: [u8; 256] = {
    let mut table = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        table[byte] = usize::count_ones(byte) as u8;
        byte += 1;
    }
    table
};

/// What a block turned out to hold.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lexed {
    /// Its length in bytes.
    pub len: usize,
    /// The number of guesses, of which the last is a trap.
    pub guesses: usize,
}

impl Scratch {
    pub fn new() -> Box<Self> {
        Box::new(Self {
            actions: [0; BLOCK],
            boundaries: [0; BLOCK + 8],
        })
    }

    /// Lexes a block from the start of `input` into `guesses`, unless `input` is too short.
    pub fn lex(&mut self, table: &Table, input: &[u8], guesses: &mut Vec<Guess>) -> Option<Lexed> {
        let len = self
            .step::<LONG>(table, input)
            .or_else(|| self.step::<SHORT>(table, input))?;
        self.actions[0] = 0;
        let count = self.find_boundaries(len);
        if guesses.len() <= count {
            guesses.resize(count + 1, Guess::default());
        }
        let (mut kept, mut start) = (0, 0);
        for &end in &self.boundaries[..count] {
            let (end, action) = (end as u16, self.actions[end as usize % BLOCK] as u16);
            guesses[kept] = Guess { start, end, action };
            kept += usize::from(action != Action::SKIP.0 as u16);
            start = end;
        }
        guesses[kept] = Guess {
            start,
            end: len as u16,
            action: Action::TRAP.0 as u16,
        };
        Some(Lexed {
            len,
            guesses: kept + 1,
        })
    }

    fn step<const N: usize>(&mut self, table: &Table, input: &[u8]) -> Option<usize> {
        table.step::<N>(
            input.as_chunks().0.first_chunk()?,
            self.actions.as_chunks_mut().0.first_chunk_mut()?,
        );
        Some(LANES * N)
    }

    /// Lists the positions below `len` at which a token ends, and returns how many there are.
    fn find_boundaries(&mut self, len: usize) -> usize {
        let (mut count, mut base) = (0, i16x8::ZERO);
        for actions in self.actions[..len].as_chunks().0 {
            let narrow = i8x16::from_i16x16_saturate(i16x16::new(*actions));
            let mask = !wide::CmpEq::cmp_eq(narrow, i8x16::ZERO).move_mask();
            for bits in [mask as u8 as usize, (mask >> 8) as u8 as usize] {
                self.boundaries[count % BLOCK..][..8]
                    .copy_from_slice(&(i16x8::new(SET_BITS[bits]) + base).to_array());
                count += BIT_COUNTS[bits] as usize;
                base += i16x8::splat(8);
            }
        }
        count
    }
}
