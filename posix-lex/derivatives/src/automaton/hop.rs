//! The cells of the flat table in half the room, for the loops of a sweep.

use posix_lex_core::support::id::RuleId;

use super::flat::Cell;

/// From the highest bits down: the next row, the rule of the token that ends here, and a mark if one does.
///
/// A *halt* stands for a cell that leads to no row, or that does not fit. It is marked, and leads to its own row.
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

    /// The hop for the `cell` of `row`.
    pub fn of(row: u32, cell: Cell) -> Self {
        let rule = cell.mark.ends_token().then(|| cell.mark.rule().0);
        if row.max(cell.next) >= Self::ROWS || rule >= Some(Self::HALT) {
            return Self::new(row, Self::HALT, true);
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
