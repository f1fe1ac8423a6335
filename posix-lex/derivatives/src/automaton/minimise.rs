//! Hopcroft's algorithm: finds the states that no input can tell apart.
//!
//! Only edges between live states are stored, since most edges of a lexer lead to the dead state.
//! That is sound because every initial block starts out as a splitter (Valmari and Lehtinen 2008).

use alloc::{vec, vec::Vec};
use core::ops::Range;

use super::explore::Row;

#[derive(Clone, Copy)]
struct Incoming {
    from: u32,
    class: u32,
}

struct Block {
    /// Its part of [`Partition::states`].
    range: Range<usize>,
    /// How many states at the front of that part are marked.
    marked: usize,
}

/// A partition of the states that can be refined in time proportional to the states marked.
struct Partition {
    states: Vec<usize>,
    place: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<Block>,
}

impl Partition {
    fn new(block_of: Vec<usize>) -> Self {
        let mut members = vec![Vec::new(); block_of.iter().max().map_or(0, |last| last + 1)];
        for (state, &block) in block_of.iter().enumerate() {
            members[block].push(state);
        }
        let (mut states, mut blocks) = (Vec::new(), Vec::new());
        for members in members {
            blocks.push(Block {
                range: states.len()..states.len() + members.len(),
                marked: 0,
            });
            states.extend(members);
        }
        let mut place = vec![0; states.len()];
        for (index, &state) in states.iter().enumerate() {
            place[state] = index;
        }
        Self {
            states,
            place,
            block_of,
            blocks,
        }
    }

    /// Splits each block into its states in `marked` and the others. The smaller part is appended as
    /// a new block.
    fn split(&mut self, marked: &[u32]) {
        let (states, place, blocks) = (
            self.states.as_mut_slice(),
            self.place.as_mut_slice(),
            self.blocks.as_mut_slice(),
        );
        let block_of = self.block_of.as_mut_slice();
        let mut touched = Vec::new();
        for &state in marked {
            let state = state as usize;
            let block = &mut blocks[block_of[state]];
            if block.range.end - block.range.start == 1 {
                continue;
            }
            if block.marked == 0 {
                touched.push(block_of[state]);
            }
            let front = block.range.start + block.marked;
            let displaced = states[front];
            (states[front], states[place[state]]) = (state, displaced);
            (place[displaced], place[state]) = (place[state], front);
            block.marked += 1;
        }
        for index in touched {
            let Block { range, marked } = &mut self.blocks[index];
            let middle = range.start + core::mem::take(marked);
            let (front, back) = (range.start..middle, middle..range.end);
            if back.is_empty() {
                continue;
            }
            let (small, large) = if front.len() <= back.len() {
                (front, back)
            } else {
                (back, front)
            };
            *range = large;
            for &state in &states[small.clone()] {
                block_of[state] = self.blocks.len();
            }
            self.blocks.push(Block {
                range: small,
                marked: 0,
            });
        }
    }
}

/// Refines `blocks`, the block of each state, until the states of a block have equal rows. The dead
/// state must be in a block of its own.
pub(super) fn refine(rows: &[Row], blocks: Vec<usize>) -> Vec<usize> {
    let mut partition = Partition::new(blocks);
    let mut incoming = vec![Vec::new(); rows.len()];
    for (from, row) in rows.iter().enumerate() {
        // A state that is alone in its block has nothing to be split from.
        if partition.blocks[partition.block_of[from]].range.len() == 1 {
            continue;
        }
        let (moves, incoming) = (row.moves.as_slice(), incoming.as_mut_slice());
        for (class, &index) in (0..).zip(&row.move_of) {
            let next = moves[index as usize].edge.next.index();
            if next != 0 {
                incoming[next].push(Incoming {
                    from: from as u32,
                    class,
                });
            }
        }
    }
    let mut sources = vec![Vec::new(); rows[0].move_of.len()];
    let sources = sources.as_mut_slice();
    let mut splitter = 0;
    while let Some(block) = partition.blocks.get(splitter) {
        let mut classes = Vec::new();
        for &state in &partition.states[block.range.clone()] {
            for &Incoming { from, class } in &incoming[state] {
                if sources[class as usize].is_empty() {
                    classes.push(class as usize);
                }
                sources[class as usize].push(from);
            }
        }
        for class in classes {
            partition.split(&sources[class]);
            sources[class].clear();
        }
        splitter += 1;
    }
    partition.block_of
}
