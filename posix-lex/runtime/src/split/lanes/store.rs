//! The tables of one lexer, each built once enough text has been lexed without it to pay for that.

use alloc::vec::Vec;
use core::sync::atomic::AtomicUsize;
use core::sync::atomic::Ordering::Relaxed;

use posix_lex_core::direct::label::Label;
use posix_lex_core::support::id::ModeId;
use posix_lex_core::support::sync::Once;

use super::plan::Plan;
use super::table::{Actions, Table};
use crate::split::{Action, Spec};

/// A row takes as long to build as the lanes save on about so many bytes.
const BYTES_PER_STATE: usize = 512;

#[derive(Default)]
struct Slot {
    /// The bytes for which the table was asked for in vain.
    missed: AtomicUsize,
    table: Once<Option<Table>>,
}

/// Room for the table of each mode.
#[derive(Default)]
pub struct Store(Once<Vec<Slot>>);

impl Store {
    /// Empty room.
    pub const fn new() -> Self {
        Self(Once::new())
    }

    /// The table for `len` bytes in `mode`, if there is one by now. There is none without `std`, where its room
    /// might be real memory.
    pub(crate) fn get(
        &self,
        spec: &Spec,
        label_of: fn(Action) -> Label,
        mode: ModeId,
        len: usize,
    ) -> Option<&Table> {
        let tables = spec.tables().filter(|_| cfg!(feature = "std"))?;
        let slots = (self.0).call_once(|| (0..tables.modes).map(|_| Slot::default()).collect());
        let Slot { missed, table } = &slots[mode.index()];
        if let Some(table) = table.get() {
            return table.as_ref();
        }
        // Only one thread gets past the sum, so no other waits for the table.
        let (price, len) = (tables.states() * BYTES_PER_STATE, len.min(1 << 24));
        let paid = missed.fetch_update(Relaxed, Relaxed, |sum| (sum < price).then(|| sum + len));
        paid.ok().filter(|sum| sum + len >= price)?;
        let actions = Actions {
            of_rule: spec.action_of,
            label_of,
        };
        (table.call_once(|| Table::new(&Plan::new(tables, mode), &actions))).as_ref()
    }
}
