//! The cells of the flat table in half the room, for the loops of a sweep.

use alloc::{boxed::Box, vec::Vec};

use posix_lex_core::automaton::Classifier;
use posix_lex_core::direct::action::Action;

/// From the highest bits down: the next row, the action of the token that ends here, and a mark if one does.
///
/// A *halt* stands for a cell that is not copied yet, leads to no row, or does not fit. It is marked, has
/// [`Action::NONE`], and leads to its own row if that fits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Hop(u32);

impl Hop {
    const ACTION_BITS: u32 = 10;

    /// The last action that fits.
    const LAST: Action = Action((1 << Self::ACTION_BITS) - 1);

    /// The rows from here on do not fit. They have only halts, which no sweep follows.
    const ROWS: u32 = 1 << (u32::BITS - Self::ACTION_BITS - 1);

    #[inline(always)]
    const fn new(row: u32, action: Action, is_marked: bool) -> Self {
        Self((row << Self::ACTION_BITS | action.0) << 1 | is_marked as u32)
    }

    /// The hop into `row` inside a token.
    #[inline(always)]
    pub const fn to(row: u32) -> Self {
        Self::new(row, Action::NONE, false)
    }

    const fn halt(row: u32) -> Self {
        Self::new(row, Action::NONE, true)
    }

    /// The hop from `row` to `next`, at which a token with the action `ended` ends.
    fn of(row: u32, next: u32, ended: Option<Action>) -> Self {
        if row.max(next) >= Self::ROWS || ended > Some(Self::LAST) {
            return Self::halt(row);
        }
        Self::new(next, ended.unwrap_or(Action::NONE), ended.is_some())
    }

    #[inline(always)]
    pub fn row(self) -> u32 {
        self.0 >> (Self::ACTION_BITS + 1)
    }

    #[inline(always)]
    pub fn is_marked(self) -> bool {
        self.0 & 1 != 0
    }

    /// A byte whose lowest bit is the mark.
    #[inline(always)]
    pub fn low(self) -> u8 {
        self.0 as u8
    }

    #[inline(always)]
    pub fn action(self) -> Action {
        Action(self.0 >> 1 & Self::LAST.0)
    }
}

/// The columns that a byte can name.
const COLUMNS: usize = 1 << u8::BITS;

/// A hop for each cell that a sweep has reached by one byte, and a halt for each other.
#[derive(Debug)]
pub(super) struct Hops {
    /// After the last row there is room for any column, so that a loop within one row needs no check of bounds.
    pub table: Vec<Hop>,
    /// The column of each byte.
    pub columns: Box<[u8; 256]>,
}

impl Hops {
    pub fn new(classifier: Classifier<'_>) -> Self {
        // The first class that has no symbol of one byte lends its column to the bytes of longer ones. Classes are
        // numbered by their first symbols, so it fits a byte if there are such symbols.
        let first_wide = classifier
            .low
            .iter()
            .max()
            .map_or(0, |&last| last as usize + 1);
        let mut columns = Box::new([first_wide as u8; 256]);
        for (column, &class) in columns.iter_mut().zip(classifier.low) {
            *column = class as u8;
        }
        Self {
            table: Vec::new(),
            columns,
        }
    }

    /// The memory of the rows.
    pub fn bytes(&self) -> usize {
        self.table.len().saturating_sub(COLUMNS) * size_of::<Hop>()
    }

    /// Adds the `row` after the last, with `width` halts.
    pub fn add_row(&mut self, row: u32, width: usize) {
        self.table
            .resize(row as usize + width + COLUMNS, Hop::halt(row));
        self.table[row as usize..][..width].fill(Hop::halt(row));
    }

    /// Makes `byte` lead from `row` to `next`, and end a token with the action `ended`.
    pub fn set(&mut self, row: u32, byte: u8, next: u32, ended: Option<Action>) {
        let column = usize::from(self.columns[usize::from(byte)]);
        self.table[row as usize + column] = Hop::of(row, next, ended);
    }

    /// The hops of `row`, by column.
    #[inline(always)]
    pub fn line(table: &[Hop], row: u32) -> &[Hop; COLUMNS] {
        let line = table
            .get(row as usize..row as usize + COLUMNS)
            .and_then(<[Hop]>::first_chunk);
        line.expect("there is room after the last row")
    }

    /// The hops of `column`, by row. A step that knows its column early then waits for no addition.
    #[inline(always)]
    pub fn column(table: &[Hop], column: u8) -> &[Hop] {
        assert!(table.len() >= COLUMNS, "there is room after the last row");
        &table[usize::from(column)..]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hop_says_what_its_cell_does_or_else_halts() {
        let rows = [0, 7, Hop::ROWS - 1, Hop::ROWS, Hop::ROWS + 7];
        for (row, next) in rows
            .into_iter()
            .flat_map(|row| rows.map(|next| (row, next)))
        {
            let (inside, rows_fit) = (Hop::of(row, next, None), row.max(next) < Hop::ROWS);
            assert_eq!(
                inside,
                if rows_fit {
                    Hop::to(next)
                } else {
                    Hop::halt(row)
                }
            );
            for action in [Action::SKIP, Hop::LAST, Action(Hop::LAST.0 + 1)] {
                let end = Hop::of(row, next, Some(action));
                if rows_fit && action <= Hop::LAST {
                    assert_eq!((end.action(), end.row()), (action, next));
                } else {
                    assert_eq!(end.action(), Action::NONE);
                }
                assert!(end.is_marked());
            }
        }
    }
}
