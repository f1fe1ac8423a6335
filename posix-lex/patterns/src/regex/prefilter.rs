//! Finds the places at which a match may start, faster than the automaton could rule out the others.
//!
//! It looks for a *landmark*: a few bytes that every match holds, at its start or after a part of any length, as
//! the `@` of an address. Each other place is then ruled out by the bytes that such a part can hold.

use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;

use memchr::memmem::Finder;
use posix_lex_derivatives::tree::{NodeId, Tree};

use super::branches::{Branches, Cleared};
use super::buckets::Buckets;
use super::outline::{Bytes, Outline, Texts, branches, leading_literal, share_of_literal};
use super::probes::{PROBES, Probe, Probes, RARE};
use super::stencils::{self, Stencils};

/// How many items of a pattern are tried as the start of the landmark.
const ITEMS: usize = 8;

/// A landmark that is expected at a greater share of all places is not worth looking for.
const COMMON: f32 = 0.1;

/// How many times rarer a landmark must be to be taken for one at the start.
const INNER_COST: f32 = 4.0;

/// To look for one more literal costs about as much as to rule out this share of all places.
const LITERAL_COST: f32 = 0.0005;

/// The same for [`Probes`], for each range that it tests at an offset.
const RANGE_COST: f32 = 0.0015;

/// The same for each of some [`Stencils`].
const STENCIL_COST: f32 = 0.0007;

/// The same for [`Buckets`].
const BUCKETS_COST: f32 = 0.004;

/// How the landmark is looked for.
#[derive(Debug)]
enum Landmark {
    /// There is none worth it.
    None,
    Literal(Box<Finder<'static>>),
    Branches(Branches),
    Buckets(Buckets),
    Stencils(Box<Stencils>, Buckets),
    Probes(Box<Probes>),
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
        // memchr is several times as fast as probes, so they must at least halve what the literal lets through.
        let alone = share_of_literal(&literal);
        if alone < RARE || literal.len() >= PROBES || alone < 2.0 * share {
            return (
                Self::Literal(Box::new(Finder::new(&literal).into_owned())),
                share,
            );
        }
        let probes: [Probe; PROBES] = core::array::from_fn(|index| {
            let offset = best[index % best.len()];
            Probe::new(offset, &sets[offset])
        });
        (Self::Probes(Box::new(Probes::new(probes))), share)
    }

    /// The best one that tells apart the branches of an alternation among `items`, if it costs less than `most`.
    fn of_branches(tree: &Tree, items: &[NodeId], mut most: f32) -> Option<Self> {
        let (all, mut best) = (branches(tree, items, Texts::All)?, None);
        if let Some(literals) = Branches::new(&all) {
            let cost = literals.share + literals.count() as f32 * LITERAL_COST;
            if cost < most {
                (best, most) = (Some(Self::Branches(literals)), cost);
            }
        }
        let stencils_cost = all.len() as f32 * STENCIL_COST;
        if most <= stencils_cost.min(BUCKETS_COST) {
            return best;
        }
        let buckets = Buckets::new(&all);
        let buckets_cost = buckets.share + BUCKETS_COST;
        if all.len() <= stencils::MOST
            && let Some(ascii) = branches(tree, items, Texts::Ascii)
            && let Some(stencils) = Stencils::new(&all, &ascii)
            && stencils.share + stencils_cost < most.min(buckets_cost)
        {
            return Some(Self::Stencils(Box::new(stencils), buckets));
        }
        if buckets_cost < most {
            Some(Self::Buckets(buckets))
        } else {
            best
        }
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
        let items = tree.items(tree.ungrouped(root));
        let (mut outline, mut least) = (Outline::new(tree, Texts::All), 1.0);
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
            // A rare literal at the start is as good as any further on.
            let is_rare = least < RARE && matches!(filter.landmark, Landmark::Literal(_));
            if index == 0 && sets.len() >= PROBES && is_rare {
                break;
            }
        }
        let cost = match &filter.landmark {
            Landmark::Probes(probes) => least + probes.ranges as f32 * RANGE_COST,
            _ => least + LITERAL_COST,
        };
        if let Some(landmark) = Landmark::of_branches(tree, &items, cost.min(COMMON)) {
            (filter.landmark, filter.before) = (landmark, [false; 256]);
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
            Landmark::Buckets(buckets) => buckets.search(input, from),
            Landmark::Stencils(stencils, buckets) => stencils.search(input, from, buckets),
            Landmark::Probes(probes) => probes.search(input, from),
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
