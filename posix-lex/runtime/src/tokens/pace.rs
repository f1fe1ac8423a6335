//! When the lanes are worth running.

use crate::split::{BLOCK, Kernel};

/// Fewer bytes than this are not worth a block.
const LEAST_BYTES: usize = 512;

/// The lanes pay if they serve a piece for every so many bytes. The direct path passes a long comment faster.
const BYTES_PER_PIECE: usize = 16;

/// The most blocks for which they rest.
const LONGEST_REST: u32 = 31;

/// How `Tokens` are made. Only tests and benchmarks choose.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// The kernel of the lanes, which do not run if there is none.
    pub kernel: Option<Kernel>,
    /// Whether they run even where they do not pay.
    pub insists: bool,
    /// The bytes of text in a chunk, up to those of a block.
    pub chunk: usize,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            kernel: Kernel::available().last(),
            insists: false,
            chunk: BLOCK,
        }
    }
}

/// After each block in a row that did not pay, the lanes rest twice as long.
pub(super) struct Pace {
    tuning: Tuning,
    resting: u32,
    next_rest: u32,
}

impl Pace {
    pub fn new(tuning: Tuning) -> Self {
        Self {
            tuning,
            resting: 0,
            next_rest: 0,
        }
    }

    pub fn is_ready(&self) -> bool {
        self.resting == 0
    }

    /// The kernel for a block of `len` bytes, and what they count for towards a table. Data formats have no masks,
    /// and are regular enough for the direct path's branches to be predicted.
    pub fn plan(&mut self, has_masks: bool, len: usize) -> Option<(Kernel, usize)> {
        let kernel = self.tuning.kernel?;
        if self.tuning.insists {
            return Some((kernel, usize::MAX));
        }
        let is_ready = self.is_ready();
        self.resting = self.resting.saturating_sub(1);
        (is_ready && has_masks && len >= LEAST_BYTES).then_some((kernel, len))
    }

    /// Notes that the lanes have `served` so many pieces of a block of `len` bytes.
    pub fn note(&mut self, served: usize, len: usize) {
        if served >= len / BYTES_PER_PIECE {
            self.next_rest = 0;
        } else {
            self.resting = self.next_rest;
            self.next_rest = LONGEST_REST.min(2 * self.next_rest + 1);
        }
    }
}
