//! Finds the places at which a match may start, faster than the automaton could rule out the others.
//!
//! It looks for a *landmark*: a few bytes that every match holds, at its start or after a part of any length, as
//! the `@` of an address. Each other place is then ruled out by the bytes that such a part can hold.

use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;

use memchr::memmem::Finder;
use posix_lex_derivatives::tree::{NodeId, Tree};

use super::branches::{Branches, Cleared};
use super::outline::{Bytes, DEPTH, Outline, leading_literal, share, share_of_literal, ungrouped};

/// The bytes that are tested at once. The loops over them are written for the optimiser to make vectors of.
const LANES: usize = 16;

/// The offsets of a landmark that are tested, and the ranges of bytes for each.
const PROBES: usize = 3;
const RANGES: usize = 3;

/// How many items of a pattern are tried as the start of the landmark.
const ITEMS: usize = 8;

/// A landmark that is expected at a greater share of all places is not worth looking for.
const COMMON: f32 = 0.1;

/// What is expected at a smaller share of all places is looked for by itself, and the rest tested only there.
const RARE: f32 = 0.0025;

/// How many times rarer a landmark must be to be taken for one at the start.
const INNER_COST: f32 = 4.0;

/// To look for one more literal costs about as much as to rule out this share of all places.
const LITERAL_COST: f32 = 0.0005;

/// The same for [`probe`].
const PROBES_COST: f32 = 0.002;

/// A test of the byte at one offset, which lets through all the bytes of a set and maybe more.
#[derive(Debug)]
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
        for byte in (0..=u8::MAX).filter(|&byte| set[usize::from(byte)]) {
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
            share: (ranges.iter().flat_map(|&[first, last]| first..=last))
                .map(share)
                .sum(),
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
/// more ranges than are `USED`, and unless they are `WIDE` those of the first two are single bytes.
fn probe<const USED: usize, const WIDE: bool>(
    probes: &[Probe; PROBES],
    input: &[u8],
    mut at: usize,
) -> usize {
    let [first, second, third] = probes;
    let two_will_do = first.share * second.share < RARE;
    while let Some(window) = input[at..].first_chunk() {
        let mut excess = [0; LANES];
        narrow::<USED, WIDE>(first, window, &mut excess);
        if (narrow::<USED, WIDE>(second, window, &mut excess) || !two_will_do)
            && narrow::<USED, true>(third, window, &mut excess)
        {
            let hits = excess.map(|lane| if lane == 0 { u8::MAX } else { 0 });
            return at + u128::from_le_bytes(hits).trailing_zeros() as usize / 8;
        }
        at += LANES;
    }
    at
}

/// How the landmark is looked for.
#[derive(Debug)]
enum Landmark {
    /// There is none worth it.
    None,
    Literal(Box<Finder<'static>>),
    Branches(Branches),
    /// With the cheapest form of [`probe`] that fits them.
    Probes(
        Box<[Probe; PROBES]>,
        fn(&[Probe; PROBES], &[u8], usize) -> usize,
    ),
}

impl Landmark {
    /// The best one for a text whose bytes are in `sets`, and the share of the places at which it is expected.
    fn new(sets: &[Bytes]) -> (Self, f32) {
        let mut probes: Vec<Probe> = (0..sets.len())
            .map(|at| Probe::new(at, &sets[at]))
            .collect();
        let literal = leading_literal(sets);
        let (mut best, mut share) = (Vec::new(), 1.0);
        while best.len() < PROBES && !probes.is_empty() {
            let rarest = (0..probes.len()).fold(0, |a, b| {
                if probes[b].share < probes[a].share {
                    b
                } else {
                    a
                }
            });
            let probe = probes.remove(rarest);
            share *= probe.share.min(1.0);
            best.push(probe.offset);
        }
        if share > COMMON {
            return (Self::None, 1.0);
        }
        let is_rare = share_of_literal(&literal) < RARE;
        if is_rare || literal.len() >= PROBES || best.iter().all(|&offset| offset < literal.len()) {
            return (
                Self::Literal(Box::new(Finder::new(&literal).into_owned())),
                share,
            );
        }
        let probes: [Probe; PROBES] = core::array::from_fn(|index| {
            let offset = best[index % best.len()];
            Probe::new(offset, &sets[offset])
        });
        let used = probes.iter().fold(0, |most, probe| probe.ranges.max(most));
        let is_wide = probes[..2]
            .iter()
            .any(|probe| probe.widths != [[0; LANES]; RANGES]);
        let search = match (used, is_wide) {
            (1, _) => probe::<1, true>,
            (_, false) => probe::<RANGES, false>,
            (2, true) => probe::<2, true>,
            (_, true) => probe::<RANGES, true>,
        };
        (Self::Probes(Box::new(probes), search), share)
    }
}

/// What a search keeps from place to place, so that no text is searched twice.
#[derive(Default)]
pub(super) struct Searched {
    /// Where the last stretch ends.
    open: usize,
    cleared: Cleared,
}

/// What is known of the places at which a pattern can match.
#[derive(Debug)]
pub(super) struct Prefilter {
    /// The bytes that a match can start with. `None` if it can be empty, or nothing is known.
    firsts: Option<Bytes>,
    landmark: Landmark,
    /// The bytes that a match can hold in front of the landmark.
    before: Bytes,
}

impl Prefilter {
    pub fn new(tree: &Tree, root: NodeId) -> Self {
        let mut filter = Self {
            firsts: None,
            landmark: Landmark::None,
            before: [false; 256],
        };
        let items = tree.items(ungrouped(tree, root));
        let (mut outline, mut least) = (Outline::new(tree), 1.0);
        for index in 0..items.len().min(ITEMS) {
            let Some(before) = outline.anywhere(&items[..index]) else {
                break;
            };
            let Some(sets @ [firsts, ..]) = outline.leading(&items[index..]) else {
                break;
            };
            let (landmark, mut share) = Landmark::new(sets);
            if index == 0 {
                // A byte that continues a character starts none, whatever the estimate says.
                filter.firsts.insert(*firsts)[0x80..0xC0].fill(false);
            } else {
                share *= INNER_COST;
            }
            if share < least {
                (filter.landmark, filter.before, least) = (landmark, before, share);
            }
            // A literal at the start is as good as any further on.
            if index == 0 && sets.len() >= PROBES && matches!(filter.landmark, Landmark::Literal(_))
            {
                break;
            }
        }
        let cost = match filter.landmark {
            Landmark::Probes(..) => least + PROBES_COST,
            _ => least + LITERAL_COST,
        };
        if let Some(branches) = Branches::new(tree, &items)
            && branches.share + branches.count() as f32 * LITERAL_COST < cost.min(COMMON)
        {
            (filter.landmark, filter.before) = (Landmark::Branches(branches), [false; 256]);
        }
        filter
    }

    /// The next stretch of places from `from` on, in front of which no match starts.
    #[inline]
    fn stretch(&self, input: &[u8], from: usize, cleared: &mut Cleared) -> Option<Range<usize>> {
        let found = match &self.landmark {
            Landmark::None => return Some(from..input.len()),
            Landmark::Literal(finder) => from + finder.find(&input[from..])?,
            Landmark::Branches(branches) => branches.search(input, from, cleared)?,
            Landmark::Probes(probes, search) => search(probes, input, from),
        };
        let part = input[from..found].iter().rev();
        let len = part
            .take_while(|&&byte| self.before[usize::from(byte)])
            .count();
        Some(found - len..input.len().min(found + 1))
    }

    /// The first place from the boundary `from` on at which a match may start.
    #[inline]
    pub fn next(&self, input: &[u8], mut from: usize, searched: &mut Searched) -> Option<usize> {
        let Searched { open, cleared } = searched;
        let Some(firsts) = &self.firsts else {
            return Some(from);
        };
        while from < input.len() {
            if from >= *open {
                Range {
                    start: from,
                    end: *open,
                } = self.stretch(input, from, cleared)?;
            }
            match input[from..*open]
                .iter()
                .position(|&byte| firsts[usize::from(byte)])
            {
                Some(len) => return Some(from + len),
                None => from = *open,
            }
        }
        None
    }
}
