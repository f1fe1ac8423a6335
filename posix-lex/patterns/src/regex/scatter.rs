//! Looks for any of a few bytes that are too many for memchr, and lie too far apart for the ranges of a probe.

use super::vector::{LANES, first_hit, ones_if};

/// The most bytes that are looked for.
const MOST: usize = 10;

/// So many are looked for by a shorter loop.
const FEWER: usize = 6;

/// The bytes of a small class.
#[derive(Debug)]
pub(super) struct Scatter {
    /// Each fills a vector. After the last they start again.
    bytes: [[u8; LANES]; MOST],
    count: usize,
}

impl Scatter {
    /// `None` if the `bytes` are too many.
    pub fn new(bytes: &[u8]) -> Option<Self> {
        (1..=MOST).contains(&bytes.len()).then(|| Self {
            bytes: core::array::from_fn(|index| [bytes[index % bytes.len()]; LANES]),
            count: bytes.len(),
        })
    }

    /// The first place from `from` on that has one of the bytes, or else one too near the end to be tested.
    #[inline]
    pub fn search(&self, input: &[u8], from: usize) -> usize {
        if self.count <= FEWER {
            self.pass::<FEWER>(input, from)
        } else {
            self.pass::<MOST>(input, from)
        }
    }

    #[inline(never)]
    fn pass<const USED: usize>(&self, input: &[u8], mut at: usize) -> usize {
        while let Some(window) = input[at..].first_chunk::<LANES>() {
            let (mut hits, mut any) = ([0; LANES], false);
            for wanted in &self.bytes[..USED] {
                for lane in 0..LANES {
                    hits[lane] |= ones_if(window[lane] == wanted[lane]);
                }
            }
            for hit in hits {
                any |= hit != 0;
            }
            if any {
                return at + first_hit(hits);
            }
            at += LANES;
        }
        at
    }
}
