//! The ways to look for a few bytes that every match holds, and the choice among them by guessed cost.

use alloc::{boxed::Box, vec::Vec};

use memchr::memmem::Finder;
use posix_lex_derivatives::tree::{NodeId, Tree};

use super::branches::{Branches, Cleared};
use super::buckets::Buckets;
use super::outline::{
    Bytes, Texts, branches, leading_literal, members, share_of_literal, share_of_set,
};
use super::probes::{PROBES, Probe, Probes, RARE};
use super::scatter::Scatter;
use super::stencils::{self, Stencils};

/// A landmark that is expected at a greater share of all places is not worth looking for.
const COMMON: f32 = 0.1;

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
pub(super) enum Landmark {
    /// There is none worth it.
    None,
    /// The start of the input.
    Start,
    /// The end of the input.
    End,
    Literal(Box<Finder<'static>>),
    /// Any of these bytes.
    Few([u8; 3]),
    Scatter(Box<Scatter>),
    Branches(Branches),
    Buckets(Buckets),
    Stencils(Box<Stencils>, Buckets),
    Probes(Box<Probes>),
}

impl Landmark {
    /// The best one for a text whose bytes are in `sets`, and the share of the places at which it is expected.
    pub fn new(sets: &[Bytes]) -> (Self, f32) {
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
            share *= probe.share;
            best.push(probe.offset);
        }
        let (firsts, of_firsts) = (Vec::from_iter(members(&sets[0])), share_of_set(&sets[0]));
        // The ranges of the probes may let more through than the first class by itself.
        if of_firsts < share.min(COMMON)
            && let Some(scatter) = Scatter::new(&firsts)
        {
            return (Self::Scatter(Box::new(scatter)), of_firsts);
        }
        if share > COMMON {
            return (Self::None, 1.0);
        }
        // memchr is several times as fast as probes, so they must at least halve what it lets through.
        let will_do = |alone: f32| alone < RARE || alone < 2.0 * share;
        let alone = share_of_literal(&literal);
        if literal.len() >= PROBES || will_do(alone) {
            let finder = Finder::new(&literal).into_owned();
            return (Self::Literal(Box::new(finder)), alone.max(share));
        }
        if let [a, b @ c] | [a, b, c] = *firsts
            && will_do(of_firsts)
        {
            return (Self::Few([a, b, c]), of_firsts);
        }
        let probes: [Probe; PROBES] = core::array::from_fn(|index| {
            let offset = best[index % best.len()];
            Probe::new(offset, &sets[offset])
        });
        (Self::Probes(Box::new(Probes::new(probes))), share)
    }

    /// One for an alternation among `items`, if that beats this one, which is expected at `share` of all places.
    pub fn better_by_branches(&self, share: f32, tree: &Tree, items: &[NodeId]) -> Option<Self> {
        let cost = match self {
            Self::Probes(probes) => probes.ranges as f32 * RANGE_COST,
            Self::Scatter(_) => RANGE_COST,
            _ => LITERAL_COST,
        };
        Self::of_branches(tree, items, COMMON.min(share + cost))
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

    /// A place from `from` on in front of which it does not stand. `None` if it stands nowhere.
    #[inline]
    pub fn search(&self, input: &[u8], from: usize, cleared: &mut Cleared) -> Option<usize> {
        Some(match self {
            Self::None => from,
            Self::Start => (from == 0).then_some(0)?,
            Self::End => input.len(),
            Self::Literal(finder) => from + finder.find(&input[from..])?,
            &Self::Few([a, b, c]) => from + memchr::memchr3(a, b, c, &input[from..])?,
            Self::Scatter(scatter) => scatter.search(input, from),
            Self::Branches(branches) => branches.search(input, from, cleared)?,
            Self::Buckets(buckets) => buckets.search(input, from),
            Self::Stencils(stencils, buckets) => stencils.search(input, from, buckets),
            Self::Probes(probes) => probes.search(input, from),
        })
    }
}
