//! Looks for the first bytes of many branches at once, whether they are literals or classes.
//!
//! The branches are shared among eight buckets. One word says, for each bucket and each of the last few places,
//! whether a match from there has been ruled out. That is a shift-or search.

use alloc::boxed::Box;

use super::outline::{Bytes, share_of_set};

/// Each is one bit of a byte.
const BUCKETS: usize = u8::BITS as usize;

/// The bytes that are taken between two branches on the word.
const STEP: usize = 4;

/// The bytes that are taken between two tests for the end of the input.
const ROUND: usize = 4 * STEP;

/// The offsets that are tested. The rest of the word holds the answers for a step.
const OFFSETS: usize = size_of::<u64>() - STEP + 1;

/// The bytes that any of some branches has at each offset.
#[derive(Clone, Copy)]
struct Bucket([Bytes; OFFSETS]);

impl Bucket {
    const EMPTY: Self = Self([[false; 256]; OFFSETS]);

    /// With a branch whose first bytes are in `sets`. After those it may have any.
    fn with(mut self, sets: &[Bytes]) -> Self {
        for (offset, own) in self.0.iter_mut().enumerate() {
            let more = sets.get(offset).unwrap_or(&[true; 256]);
            *own = core::array::from_fn(|byte| own[byte] | more[byte]);
        }
        self
    }

    fn share(&self) -> f32 {
        self.0.iter().map(share_of_set).product()
    }
}

/// A test that lets through each place at which some branch may start.
#[derive(Debug)]
pub(super) struct Buckets {
    /// For each byte of the text: for each offset, the buckets that do not have it there. Each place in a step has
    /// a copy, which is shifted by the number of bytes that follow it.
    misfits: Box<[[u64; 256]; STEP]>,
    /// The share of the places that it is expected to let through.
    pub share: f32,
}

impl Buckets {
    /// Puts each of `branches`, which are the bytes at its first offsets, where it lets through the least more.
    pub fn new(branches: &[Box<[Bytes]>]) -> Self {
        let (mut buckets, mut shares) = ([Bucket::EMPTY; BUCKETS], [0.0; BUCKETS]);
        for sets in branches {
            let grown = buckets.map(|bucket| bucket.with(sets).share());
            let growth = |index: usize| grown[index] - shares[index];
            let best = (0..BUCKETS).fold(0, |a, b| if growth(b) < growth(a) { b } else { a });
            (buckets[best], shares[best]) = (buckets[best].with(sets), grown[best]);
        }
        let mut misfits = Box::new([[0; 256]; STEP]);
        for (index, bucket) in buckets.iter().enumerate() {
            for (offset, set) in bucket.0.iter().enumerate() {
                for (following, copy) in misfits.iter_mut().rev().enumerate() {
                    for (misfit, &fits) in copy.iter_mut().zip(set) {
                        *misfit |= u64::from(!fits) << ((offset + following) * BUCKETS + index);
                    }
                }
            }
        }
        Self {
            misfits,
            share: shares.iter().sum(),
        }
    }

    /// The first place from `from` on that is let through, or else one too near the end to be tested.
    #[inline(never)]
    pub fn search(&self, input: &[u8], from: usize) -> usize {
        // Byte `n` is for the place `n` bytes in front of the last that was taken.
        let (mut ruled_out, mut taken) = (u64::MAX, 0);
        for round in input[from..].as_chunks::<ROUND>().0 {
            for step in round.as_chunks::<STEP>().0 {
                let mut misfits = 0;
                for (copy, &byte) in self.misfits.iter().zip(step) {
                    misfits |= copy[usize::from(byte)];
                }
                (ruled_out, taken) = (ruled_out << (STEP * BUCKETS) | misfits, taken + STEP);
                if ruled_out < u64::MAX << ((OFFSETS - 1) * BUCKETS) {
                    let behind = (!ruled_out).ilog2() as usize / BUCKETS;
                    return from + taken - 1 - behind;
                }
            }
        }
        from + taken.saturating_sub(OFFSETS - 1)
    }
}
