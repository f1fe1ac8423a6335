//! The successors of an automaton's states, in a fraction of the room of a full table.
//!
//! Most states lie inside a keyword or an operator, and differ from the state for names, or from the dead one, in
//! one or two classes. Such a state has no row of its own, but *shares* that one with its exceptions.

use alloc::{vec, vec::Vec};

use super::Packed;
use crate::support::id::{ClassId, StateId};

/// The exceptions that a state can have.
const EXCEPTIONS: usize = 2;

/// The successor of each state by each class.
#[derive(Clone, Copy, Debug)]
pub struct Transitions<'a> {
    /// Eight bytes for each state: its row, the classes of its exceptions, and their successors.
    pub states: &'a [[u8; 8]],
    /// How many rows there are.
    pub rows: usize,
    /// For each class, the successor in each row. This order keeps the multiplication out of the chain of dependent
    /// loads.
    pub cells: Packed<'a>,
}

impl<'a> Transitions<'a> {
    /// Reads the fields from byte strings.
    pub const fn new(states: &'a [u8], rows: usize, cells: &'a [u8]) -> Self {
        Self {
            states: states.as_chunks().0,
            rows,
            cells: Packed::new(cells),
        }
    }

    /// The state after a symbol of `class`.
    #[inline(always)]
    pub fn next(&self, state: StateId, class: ClassId) -> StateId {
        let [row_low, row_high, first, second, a, b, c, d] = self.states[state.0 as usize];
        let row = row_low as usize | (row_high as usize) << 8;
        let mut next = self.cells.get(class.0 as usize * self.rows + row) as u32;
        if class.0 == first as u32 {
            next = a as u32 | (b as u32) << 8;
        }
        if class.0 == second as u32 {
            next = c as u32 | (d as u32) << 8;
        }
        StateId(next)
    }
}

/// The owner of [`Transitions`].
#[derive(Debug, Default)]
pub struct Compressed {
    states: Vec<[u8; 8]>,
    rows: usize,
    cells: Vec<[u8; 2]>,
}

impl Compressed {
    /// Compresses a full `table`, which has the successors of each state in turn, by each of `columns` classes.
    pub fn new(table: &[u16], columns: usize) -> Self {
        let row = |state: usize| &table[state * columns..][..columns];
        let count = table.len() / columns;
        let (mut row_of, mut owners) = (vec![None; count], Vec::new());
        let (mut states, mut votes) = (Vec::new(), vec![0; count]);
        for state in 0..count {
            let own = row(state);
            let share = |other| Some((other, exceptions(own, row(other))?));
            let (owner, classes) = share(StateId::DEAD.index())
                .or_else(|| share(commonest(own, &mut votes)))
                .unwrap_or((state, [0; EXCEPTIONS]));
            let number = *row_of[owner].get_or_insert_with(|| {
                owners.push(owner);
                owners.len() as u16 - 1
            });
            let [first, second] = classes;
            let ([low, high], [a, b], [c, d]) = (
                number.to_le_bytes(),
                own[usize::from(first)].to_le_bytes(),
                own[usize::from(second)].to_le_bytes(),
            );
            states.push([low, high, first, second, a, b, c, d]);
        }
        let mut cells = Vec::with_capacity(columns * owners.len());
        for class in 0..columns {
            for &owner in &owners {
                cells.push(table[owner * columns + class].to_le_bytes());
            }
        }
        Self {
            states,
            rows: owners.len(),
            cells,
        }
    }

    /// The form that is read and emitted.
    pub fn transitions(&self) -> Transitions<'_> {
        Transitions {
            states: &self.states,
            rows: self.rows,
            cells: Packed(&self.cells),
        }
    }
}

/// Classes among which are all in which `own` differs from `other`, if they are few and each fits a byte.
fn exceptions(own: &[u16], other: &[u16]) -> Option<[u8; EXCEPTIONS]> {
    let (mut classes, mut count, mut class) = ([0; EXCEPTIONS], 0, 0);
    // The derive runs unoptimised, where an iterator costs several calls for each item.
    while class < own.len() {
        if own[class] != other[class] {
            *classes.get_mut(count)? = u8::try_from(class).ok()?;
            count += 1;
        }
        class += 1;
    }
    Some(classes)
}

/// The live state that occurs most often in `row`. `votes` has a zero for each state, before and after.
fn commonest(row: &[u16], votes: &mut [usize]) -> usize {
    let mut best = StateId::DEAD.index();
    for &next in row {
        let next = next as usize;
        votes[next] += (next != StateId::DEAD.index()) as usize;
        if votes[next] > votes[best] {
            best = next;
        }
    }
    for &next in row {
        votes[next as usize] = 0;
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;

    /// State 0 is dead, state 1 loops, and each other is like one of them but for up to `changes` classes.
    fn table(rng: &mut fastrand::Rng, states: u16, columns: usize, changes: usize) -> Vec<u16> {
        let name: Vec<u16> = (0..columns)
            .map(|class| u16::from(class % 4 != 1))
            .collect();
        let mut rows = vec![vec![0; columns], name];
        for _ in 2..states {
            let mut row = rows[rng.usize(..2)].clone();
            for _ in 0..rng.usize(..=changes) {
                row[rng.usize(..columns)] = rng.u16(..states);
            }
            rows.push(row);
        }
        rows.concat()
    }

    #[test]
    fn every_transition_is_that_of_the_full_table() {
        let mut rng = fastrand::Rng::with_seed(0);
        for (columns, changes) in [(1, 1), (2, 4), (9, 3), (70, 4), (300, 2), (300, 400)] {
            let table = table(&mut rng, 400, columns, changes);
            let compressed = Compressed::new(&table, columns);
            for (cell, &next) in table.iter().enumerate() {
                let (state, class) = (StateId::new(cell / columns), ClassId::new(cell % columns));
                assert_eq!(compressed.transitions().next(state, class).0, next.into());
            }
        }
    }

    #[test]
    fn states_inside_keywords_and_operators_have_no_rows_of_their_own() {
        let table = table(&mut fastrand::Rng::with_seed(1), 400, 70, EXCEPTIONS);
        assert_eq!(Compressed::new(&table, 70).rows, 2);
    }
}
