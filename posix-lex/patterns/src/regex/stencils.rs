//! Tests three bytes of each of a few branches in either case, at many places at once.
//!
//! All branches are tested at the same offsets, because loading the text costs more than comparing it. The bytes
//! are those of matches in ASCII, so the search also stops at the few that start another character of a match.

use alloc::{boxed::Box, vec::Vec};

use super::buckets::Buckets;
use super::outline::{Bytes, DEPTH, members, share};
use super::vector::{LANES, ones_if};

/// The places that are tested in one go.
const BLOCK: usize = 4 * LANES;

/// The most branches. For more, [`Buckets`] are as fast.
pub(super) const MOST: usize = 4;

/// The offsets that are tested.
const HOLES: usize = 3;

/// The bit in which the two cases of a letter differ. It is never tested.
const CASE: u8 = b'a' ^ b'A';

/// The most bytes that can start a character outside ASCII up to the last hole: enough for `ſ` and the Kelvin sign.
const LEADS: usize = 2;

/// The bytes that are left to the buckets at once, after one of those.
const DETOUR: usize = 8 * BLOCK;

/// The byte that each branch has at some offset, with [`CASE`] set.
#[derive(Clone, Copy, Debug)]
struct Hole {
    offset: usize,
    bytes: [[u8; LANES]; MOST],
}

impl Hole {
    /// `None` if a branch can have different letters there, or none.
    fn new(branches: &[Box<[Bytes]>], offset: usize) -> Option<Self> {
        let mut bytes = [[0; LANES]; MOST];
        for (byte, sets) in bytes.iter_mut().zip(branches) {
            let mut folded = members(sets.get(offset)?).map(|byte| byte | CASE);
            let first = folded.next()?;
            *byte = folded
                .all(|other| other == first)
                .then_some([first; LANES])?;
        }
        Some(Self { offset, bytes })
    }
}

/// The share of the places at which one of the first `count` branches is expected to fit `holes`.
fn share_of(holes: &[Hole], count: usize) -> f32 {
    let of_byte = |[byte, ..]: [u8; LANES]| share(byte) + share(byte ^ CASE);
    let of_branch =
        |branch| (holes.iter().map(|hole| of_byte(hole.bytes[branch]))).product::<f32>();
    (0..count).map(of_branch).sum()
}

/// A test that lets through each place at which some branch may start.
#[derive(Debug)]
pub(super) struct Stencils {
    /// The last has the greatest offset.
    holes: [Hole; HOLES],
    /// The bytes near which they do not hold, and then one that UTF-8 never has.
    leads: [[u8; LANES]; LEADS],
    /// The form of [`Self::pass`] for the number of branches.
    pass: fn(&Self, &[u8], usize) -> Stop,
    /// The share of the places that they are expected to let through.
    pub share: f32,
}

/// Where and why [`Stencils::pass`] has stopped.
enum Stop {
    LetThrough(usize),
    /// At the end of the input, or at text that they do not hold for.
    Untested(usize),
}

impl Stencils {
    /// Those of `branches`, which are the bytes at their first offsets, if they are few and have some. `ascii` has
    /// the same for their matches in ASCII.
    pub fn new(branches: &[Box<[Bytes]>], ascii: &[Box<[Bytes]>]) -> Option<Self> {
        let pass = match branches.len() {
            2 => Self::pass::<2>,
            3 => Self::pass::<3>,
            MOST => Self::pass::<MOST>,
            _ => return None,
        };
        let shortest = branches.iter().map(|sets| sets.len()).min()?;
        let all = Vec::from_iter((0..shortest).filter_map(|offset| Hole::new(ascii, offset)));
        let (mut best, mut least) = (None, f32::MAX);
        for last in 0..all.len() {
            for middle in 0..last {
                for first in 0..middle {
                    let holes = [all[first], all[middle], all[last]];
                    let share = share_of(&holes, branches.len());
                    if share < least {
                        (best, least) = (Some(holes), share);
                    }
                }
            }
        }
        let (holes, mut leads, mut count) = (best?, [[u8::MAX; LANES]; LEADS], 0);
        for lead in 0xC0..u8::MAX {
            let mut sets = branches
                .iter()
                .flat_map(|sets| &sets[..=holes[HOLES - 1].offset]);
            if sets.any(|set| set[usize::from(lead)]) {
                *leads.get_mut(count)? = [lead; LANES];
                count += 1;
            }
        }
        Some(Self {
            holes,
            leads,
            pass,
            share: least,
        })
    }

    /// A place from `from` on in front of which no branch starts. What they cannot test is left to `buckets`.
    #[inline]
    pub fn search(&self, input: &[u8], from: usize, buckets: &Buckets) -> usize {
        match (self.pass)(self, input, from) {
            Stop::LetThrough(at) => at,
            Stop::Untested(at) => buckets.search(&input[..input.len().min(at + DETOUR)], at),
        }
    }

    /// Passes the places from `at` on that none of so many `BRANCHES` fits.
    fn pass<const BRANCHES: usize>(&self, input: &[u8], mut at: usize) -> Stop {
        let mut in_front = input[at..].iter().take(self.holes[HOLES - 1].offset);
        if in_front.any(|byte| self.leads.iter().any(|lead| lead[0] == *byte)) {
            return Stop::Untested(at);
        }
        while let Some(window) = input[at..].first_chunk::<{ DEPTH + BLOCK }>() {
            let (mut fits, mut leads) = ([[0; LANES]; BLOCK / LANES], [0; LANES]);
            for (part, fits) in fits.iter_mut().enumerate() {
                let [first, middle, last] = self
                    .holes
                    .each_ref()
                    .map(|hole| &window[hole.offset.min(DEPTH) + part * LANES..][..LANES]);
                for lane in 0..LANES {
                    for lead in &self.leads {
                        leads[lane] |= ones_if(last[lane] == lead[lane]);
                    }
                    for branch in 0..BRANCHES {
                        let is = |hole: usize, byte: u8| {
                            byte | CASE == self.holes[hole].bytes[branch][lane]
                        };
                        fits[lane] |=
                            ones_if(is(0, first[lane]) & is(1, middle[lane]) & is(2, last[lane]));
                    }
                }
            }
            let mut stops = false;
            for lane in 0..LANES {
                stops |= fits.iter().fold(leads[lane], |all, part| all | part[lane]) != 0;
            }
            if stops {
                return match memchr::memchr(u8::MAX, fits.as_flattened()) {
                    Some(place) if leads == [0; LANES] => Stop::LetThrough(at + place),
                    _ => Stop::Untested(at),
                };
            }
            at += BLOCK;
        }
        Stop::Untested(at)
    }
}
