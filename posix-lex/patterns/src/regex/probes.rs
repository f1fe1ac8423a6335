//! Tests the bytes at a few offsets from many places at once, against ranges.

use alloc::vec::Vec;

use super::cost::Cost;
use super::outline::{Bytes, DEPTH, members, share_of_any};
use super::vector::{LANES, ones_if};

/// The offsets of a landmark that are tested, and the ranges of bytes for each.
const PROBES: usize = 3;
const RANGES: usize = 3;

/// What is expected at a smaller share of all places is looked for by itself, and the rest tested only there.
const RARE: f32 = 0.0025;

/// The [cost of the search](Cost::search) for each range that it tests at an offset.
const RANGE_COST: f32 = 0.0015;

/// A test of the byte at one offset, which lets through all the bytes of a set and maybe more.
#[derive(Clone, Copy, Debug)]
struct Probe {
    offset: usize,
    firsts: [[u8; LANES]; RANGES],
    widths: [[u8; LANES]; RANGES],
    ranges: usize,
    /// The share of the places that it is expected to let through.
    share: f32,
}

impl Probe {
    fn new(offset: usize, set: &Bytes) -> Self {
        let mut ranges: Vec<[u8; 2]> = Vec::new();
        for byte in members(set) {
            match ranges.last_mut() {
                Some([_, last]) if *last + 1 == byte => *last = byte,
                _ => ranges.push([byte; 2]),
            }
        }
        while ranges.len() > RANGES
            && let Some(at) = (1..ranges.len()).min_by_key(|&at| ranges[at][0] - ranges[at - 1][1])
        {
            ranges[at - 1][1] = ranges.remove(at)[1];
        }
        let mut probe = Self {
            offset,
            firsts: [[0; LANES]; RANGES],
            widths: [[0; LANES]; RANGES],
            ranges: ranges.len(),
            share: share_of_any(ranges.iter().flat_map(|&[first, last]| first..=last)),
        };
        for (index, &[first, last]) in ranges.iter().cycle().take(RANGES).enumerate() {
            (probe.firsts[index], probe.widths[index]) = ([first; LANES], [last - first; LANES]);
        }
        probe
    }
}

type Window = [u8; DEPTH + LANES];

/// Leaves at 0 only those lanes of `excess` whose places `probe` lets through, and returns whether there are any.
#[inline(always)]
fn narrow<const USED: usize, const WIDE: bool>(
    probe: &Probe,
    window: &Window,
    excess: &mut [u8; LANES],
) -> bool {
    let (bytes, mut least) = (
        &window[probe.offset.min(DEPTH)..][..LANES],
        [u8::MAX; LANES],
    );
    for range in 0..USED {
        for lane in 0..LANES {
            let above = bytes[lane].wrapping_sub(probe.firsts[range][lane]);
            let width = if WIDE { probe.widths[range][lane] } else { 0 };
            least[lane] = least[lane].min(above.saturating_sub(width));
        }
    }
    let mut any = false;
    for lane in 0..LANES {
        excess[lane] |= least[lane];
        any |= excess[lane] == 0;
    }
    any
}

/// The first place from `at` on that all `probes` let through, or else one too near the end to be tested. None has
/// more ranges than are `USED`, or the first than `FEWER`. Unless they are `WIDE`, those of the first two are single
/// bytes.
fn probe<const FEWER: usize, const USED: usize, const WIDE: bool>(
    probes: &[Probe; PROBES],
    input: &[u8],
    mut at: usize,
) -> usize {
    let [first, second, third] = probes;
    let two_will_do = first.share * second.share < RARE;
    while let Some(window) = input[at..].first_chunk() {
        let mut excess = [0; LANES];
        narrow::<FEWER, WIDE>(first, window, &mut excess);
        if (narrow::<USED, WIDE>(second, window, &mut excess) || !two_will_do)
            && narrow::<USED, true>(third, window, &mut excess)
        {
            let hits = u128::from_le_bytes(excess.map(|lane| ones_if(lane == 0)));
            return at + hits.trailing_zeros() as usize / 8;
        }
        at += LANES;
    }
    at
}

/// The probes of a landmark, the two rarest first.
#[derive(Debug)]
pub(super) struct Probes {
    probes: [Probe; PROBES],
    pub cost: Cost,
    /// The cheapest form of [`probe`] that fits them.
    search: fn(&[Probe; PROBES], &[u8], usize) -> usize,
}

impl Probes {
    /// Those for a text whose bytes are in `sets`, of which there must be one.
    pub fn new(sets: &[Bytes]) -> Self {
        let mut all = Vec::from_iter(sets.iter().enumerate().map(|(at, set)| Probe::new(at, set)));
        let mut best = Vec::new();
        while best.len() < PROBES
            && let Some(rarest) =
                (0..all.len()).min_by(|&a, &b| all[a].share.total_cmp(&all[b].share))
        {
            best.push(all.remove(rarest));
        }
        let mut probes: [Probe; PROBES] = core::array::from_fn(|index| best[index % best.len()]);
        if probes[1].ranges < probes[0].ranges {
            probes.swap(0, 1);
        }
        let ranges = probes.iter().fold(0, |most, probe| probe.ranges.max(most));
        let is_wide = probes[..2]
            .iter()
            .any(|probe| probe.widths != [[0; LANES]; RANGES]);
        let search = match (probes[0].ranges, ranges, is_wide) {
            (_, 1, _) => probe::<1, 1, true>,
            (_, _, false) => probe::<RANGES, RANGES, false>,
            (_, 2, true) => probe::<2, 2, true>,
            (1, _, true) => probe::<1, RANGES, true>,
            (_, _, true) => probe::<RANGES, RANGES, true>,
        };
        Self {
            probes,
            cost: Cost {
                search: ranges as f32 * RANGE_COST,
                share: best.iter().map(|probe| probe.share).product(),
            },
            search,
        }
    }

    /// As [`Self::search`], but it may stop at any place from `until` on.
    #[inline]
    pub fn search_until(&self, input: &[u8], from: usize, until: usize) -> usize {
        self.search(
            &input[..input.len().min(until + size_of::<Window>() - 1)],
            from,
        )
    }

    /// As [`probe`].
    #[inline]
    pub fn search(&self, input: &[u8], from: usize) -> usize {
        (self.search)(&self.probes, input, from)
    }
}
