//! The table of the lanes: a row for each state, with an entry for each byte, so that a step is one load.

use alloc::{boxed::Box, vec, vec::Vec};

use posix_lex_core::direct::label::Label;
use posix_lex_core::support::id::StateId;

use super::plan::{Plan, Target};
use crate::split::Action;

/// Where a row starts, in units of its table's `SCALE`. It is 0 for the dead state.
pub(super) type Row = u16;

/// The bit of a [`Row`] at which a token starts.
pub(super) const MARKED: Row = 1;

/// No two rows differ only in so many of their lowest bits.
const APART: u32 = 3;

/// The label of a token that ends in each row.
pub(super) struct Labels([u16; 1 << (Row::BITS - APART)]);

impl Labels {
    #[inline(always)]
    pub fn of(&self, row: Row) -> u16 {
        self.0[usize::from(row >> APART)]
    }
}

/// Rows with room for any [`Row`], so that a step needs no check of bounds. Only the real rows are ever touched.
pub(super) struct Rows<const SCALE: usize, const LEN: usize>(Box<[Row; LEN]>);

impl<const SCALE: usize, const LEN: usize> Rows<SCALE, LEN> {
    /// The units from one row to the next. Without a gap, the same bytes of all rows would compete for a few sets
    /// of the cache.
    const STRIDE: usize = 256 / SCALE + 2;

    #[inline(always)]
    pub fn next(&self, row: Row, byte: u8) -> Row {
        // The byte is known long before the row is, so it is added first.
        self.0[usize::from(byte)..][usize::from(row) * SCALE]
    }

    /// Lays out `plan`, if it fits.
    fn new(plan: &Plan<'_>, actions: &Actions<'_>, labels: &mut Labels) -> Option<Self> {
        Row::try_from((plan.states() + plan.firsts.len()) * Self::STRIDE).ok()?;
        let row = |target| match target {
            Target::Inside(state) => (state.index() * Self::STRIDE) as Row,
            Target::Marked(first) => ((plan.states() + first) * Self::STRIDE) as Row | MARKED,
        };
        let start = |target| usize::from(row(target)) * SCALE;
        // Made in this way, it never passes through the stack, and its pages stay untouched.
        let mut entries: Box<[Row; LEN]> = vec![0; LEN].into_boxed_slice().try_into().ok()?;
        let mut targets = Vec::new();
        for state in (0..plan.states()).map(StateId::new) {
            targets.clear();
            let action = plan.edges(state, actions.of_rule, |target| targets.push(row(target)));
            let own = Target::Inside(state);
            for (entry, &column) in entries[start(own)..].iter_mut().zip(&plan.column_of) {
                *entry = targets[column];
            }
            labels.0[usize::from(row(own) >> APART)] = actions.label(action).0;
        }
        for (index, &first) in plan.firsts.iter().enumerate() {
            let (own, original) = (Target::Marked(index), Target::Inside(first));
            entries.copy_within(start(original)..start(original) + 256, start(own));
            labels.0[usize::from(row(own) >> APART)] = labels.of(row(original));
        }
        Some(Self(entries))
    }
}

pub(super) enum Steps {
    /// Up to about 990 rows. The processor's addressing does the multiplication.
    Small(Rows<4, { (4 << Row::BITS) + 256 }>),
    /// Up to about 6,500.
    Large(Rows<32, { (32 << Row::BITS) + 256 }>),
}

/// What the rules of a lexer come to.
pub(crate) struct Actions<'a> {
    pub of_rule: &'a [u32],
    pub label_of: fn(Action) -> Label,
}

impl Actions<'_> {
    fn label(&self, action: Action) -> Label {
        match (self.label_of)(action) {
            label if label.is_busy() => Label::of_busy(action),
            label => label,
        }
    }
}

/// The table for one mode.
pub(crate) struct Table {
    pub(super) steps: Steps,
    pub(super) labels: Box<Labels>,
}

impl Table {
    /// The smaller layout that `plan` fits.
    pub(super) fn new(plan: &Plan<'_>, actions: &Actions<'_>) -> Option<Self> {
        let mut labels = Box::new(Labels([0; 1 << (Row::BITS - APART)]));
        let small = Rows::new(plan, actions, &mut labels).map(Steps::Small);
        let steps = small.or_else(|| Rows::new(plan, actions, &mut labels).map(Steps::Large))?;
        Some(Self { steps, labels })
    }
}
