//! The cells of the flat table in half the room, for the loops of a sweep.

use alloc::{boxed::Box, vec::Vec};

use posix_lex_core::automaton::Classifier;
use posix_lex_core::support::id::{ClassId, RuleId};

use super::flat::Cell;

/// From the highest bits down: the next row, the rule of the token that ends here, and a mark if one does.
///
/// A *halt* stands for a cell that leads to no row, or that does not fit. It is marked, and leads to its own row if
/// that fits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Hop(u32);

impl Hop {
    const RULE_BITS: u32 = 10;

    /// The rule of a halt.
    const HALT: u32 = (1 << Self::RULE_BITS) - 1;

    /// The rows from here on do not fit. They have only halts, which no sweep follows.
    const ROWS: u32 = 1 << (u32::BITS - Self::RULE_BITS - 1);

    #[inline(always)]
    const fn new(row: u32, rule: u32, is_marked: bool) -> Self {
        Self((row << Self::RULE_BITS | rule) << 1 | is_marked as u32)
    }

    /// The hop into `row` inside a token.
    #[inline(always)]
    pub const fn to(row: u32) -> Self {
        Self::new(row, 0, false)
    }

    const fn halt(row: u32) -> Self {
        Self::new(row, Self::HALT, true)
    }

    /// The hop for the `cell` of `row`.
    fn of(row: u32, cell: Cell) -> Self {
        let rule = cell.mark.ends_token().then(|| cell.mark.rule().0);
        if row.max(cell.next) >= Self::ROWS || rule >= Some(Self::HALT) {
            return Self::halt(row);
        }
        Self::new(cell.next, rule.unwrap_or(0), rule.is_some())
    }

    #[inline(always)]
    pub fn row(self) -> u32 {
        self.0 >> (Self::RULE_BITS + 1)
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

    /// The rule of a marked hop, unless it is a halt.
    #[inline(always)]
    pub fn rule(self) -> Option<RuleId> {
        let rule = self.0 >> 1 & Self::HALT;
        (rule != Self::HALT).then_some(RuleId(rule))
    }
}

/// The columns that a byte can name.
const COLUMNS: usize = 1 << u8::BITS;

/// A hop for each cell that a symbol of one byte can reach, and a halt for each other.
#[derive(Debug)]
pub(super) struct Hops {
    /// After the last row there is room for any column, so that a loop within one row needs no check of bounds.
    pub table: Vec<Hop>,
    /// The column of each byte.
    pub columns: Box<[u8; 256]>,
    /// The first class that has no symbol of one byte. Its column serves the bytes that start longer ones.
    first_wide: usize,
}

impl Hops {
    pub fn new(classifier: Classifier<'_>) -> Self {
        // Classes are numbered by their first symbols, so these are no more than there are such bytes.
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
            first_wide,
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

    pub fn set(&mut self, row: u32, class: ClassId, cell: Cell) {
        if class.index() < self.first_wide {
            self.table[row as usize + class.index()] = Hop::of(row, cell);
        }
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
    use crate::automaton::flat::Mark;

    #[test]
    fn a_hop_says_what_its_cell_does_or_else_halts() {
        let rows = [0, 7, Hop::ROWS - 1, Hop::ROWS, Hop::ROWS + 7];
        for (row, next) in rows
            .into_iter()
            .flat_map(|row| rows.map(|next| (row, next)))
        {
            for rule in [0, Hop::HALT - 1, Hop::HALT, Hop::HALT + 1].map(RuleId) {
                let hop = |ends_token| {
                    Hop::of(
                        row,
                        Cell {
                            next,
                            mark: Mark::new(rule, ends_token),
                        },
                    )
                };
                let (inside, end) = (hop(false), hop(true));
                let rows_fit = row < Hop::ROWS && next < Hop::ROWS;
                assert_eq!(inside.is_marked(), !rows_fit);
                assert!(if rows_fit {
                    inside.row() == next
                } else {
                    inside.rule().is_none()
                });
                assert!(end.is_marked());
                let taken = end.rule().map(|rule| (rule, end.row()));
                assert_eq!(
                    taken,
                    (rows_fit && rule.0 < Hop::HALT).then_some((rule, next))
                );
            }
        }
    }
}
