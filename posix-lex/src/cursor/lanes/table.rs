//! The transition table of the lanes: one row for each state, with an entry for each byte, so that a step
//! is a single load.

use alloc::{boxed::Box, vec, vec::Vec};

use super::plan::{Flags, Plan, RowId};
use crate::emitted::Action;

/// Where a row starts, in units of a table's `SCALE`. Rows lie a little apart, so that the two low bits
/// are free for flags.
pub(super) type Row = u16;

/// The flag of a row at which a token starts.
pub(super) const MARKED: Row = 1;

/// The flag of a row whose action is not to skip.
pub(super) const KEPT: Row = 2;

/// The row in which a lane starts: the first, whose action is a trap.
pub(super) const UNKNOWN: Row = KEPT;

/// Rows with room for any [`Row`], so that stepping needs no bounds check: `LEN` is `SCALE << 16` and a row
/// more. Only the real rows are ever touched.
pub(super) struct Rows<const SCALE: usize, const LEN: usize> {
    entries: Box<[Row; LEN]>,
    /// A row that is like [`UNKNOWN`], but marked.
    pub marked_unknown: Row,
}

impl<const SCALE: usize, const LEN: usize> Rows<SCALE, LEN> {
    /// The units from one row to the next. Without the gap, the same bytes of all rows would also compete
    /// for a few cache sets.
    const STRIDE: usize = (256 / SCALE + 4).next_multiple_of(4);

    #[inline(always)]
    pub fn next(&self, row: Row, byte: u8) -> Row {
        self.entries[usize::from(row) * SCALE + usize::from(byte)]
    }

    /// Lays out `plan`, if it fits. `wrap` says which size of table this is.
    fn table(plan: &Plan, wrap: fn(Self) -> Steps) -> Option<Table> {
        Row::try_from(plan.rows() * Self::STRIDE).ok()?;
        let ids = (0..plan.rows() as u32).map(RowId);
        let mut actions = zeroed()?;
        let place = |id: RowId| {
            let Flags { action, is_marked } = plan.flags(id);
            let flags =
                if is_marked { MARKED } else { 0 } | if action == Action::SKIP { 0 } else { KEPT };
            let row = (id.0 as usize * Self::STRIDE) as Row | flags;
            actions[usize::from(row)] = action.0 as u16;
            row
        };
        let rows: Vec<Row> = ids.clone().map(place).collect();
        let mut entries = zeroed::<LEN>()?;
        for (id, &row) in ids.zip(&rows) {
            entries[usize::from(row) * SCALE..][..256]
                .copy_from_slice(&plan.edges(id).map(|target| rows[target.0 as usize]));
        }
        Some(Table {
            steps: wrap(Self {
                entries,
                marked_unknown: rows[plan.marked_unknown.0 as usize],
            }),
            actions,
        })
    }
}

/// An array that never passes through the stack, and whose pages stay untouched until they are written.
fn zeroed<const LEN: usize>() -> Option<Box<[u16; LEN]>> {
    vec![0; LEN].into_boxed_slice().try_into().ok()
}

pub(super) enum Steps {
    /// Up to about 950 rows. The processor's addressing does the multiplication.
    Small(Rows<4, { (4 << 16) + 256 }>),
    /// Up to about 5,400.
    Large(Rows<32, { (32 << 16) + 256 }>),
}

pub struct Table {
    pub(super) steps: Steps,
    /// For each row, the action of a token that ends there.
    pub(super) actions: Box<[u16; 1 << 16]>,
}

impl Table {
    /// The smaller layout that `plan` fits.
    pub(super) fn new(plan: &Plan) -> Option<Self> {
        Rows::table(plan, Steps::Small).or_else(|| Rows::table(plan, Steps::Large))
    }
}
