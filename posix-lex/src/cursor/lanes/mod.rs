//! Lexes a block of the input ahead of the iterator, with no branch that depends on the text.
//!
//! Source code is bound by mispredicted branches. So the restart after a token is folded into the
//! transition [`table`], and several parts of a [`block`], the *lanes*, are stepped in one loop to hide
//! the latency of the loads.
//!
//! The result is a set of guesses, each of the form "if a token starts here, it is this one". Every lane
//! but the first merely guesses that a token starts where it does. An edge that the [`plan`] cannot take,
//! such as one that needs backtracking, gives a trap, and the lane guesses again. The cursor uses a guess
//! only when it stands at its start, so wrong ones cost time and nothing else.

mod block;
mod plan;
mod table;

use core::fmt;

use posix_lex_core::id::ModeId;
use posix_lex_core::pool::Pool;
use spin::Once;

pub(super) use self::block::{Block, MIN_BLOCK, WORD, Word};
use self::plan::Plan;
use self::table::Table;
use crate::emitted::Spec;

/// Blocks that no scanner is using. A short file is lexed in less time than it takes to make one.
pub(super) static BLOCKS: Pool<Block> = Pool::new();

/// The table of one mode, built when a long input first needs it.
#[derive(Default)]
pub struct Lanes(Once<Option<Table>>);

impl Lanes {
    /// A table that is not built yet.
    pub const fn new() -> Self {
        Self(Once::new())
    }

    /// The table, unless it would be too large. Without `std` there is none: it counts on an operating
    /// system to back only the pages that it touches.
    pub(super) fn table(&self, spec: &Spec, mode: ModeId) -> Option<&Table> {
        let tables = spec.tables().filter(|_| cfg!(feature = "std"))?;
        self.0
            .call_once(|| Table::new(&Plan::new(tables, spec.action_of, mode)))
            .as_ref()
    }
}

impl fmt::Debug for Lanes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Lanes")
    }
}
