//! The ways to look for a few bytes that every match holds, and the choice among them by guessed cost.

use alloc::boxed::Box;

use posix_lex_derivatives::tree::{NodeId, Tree};

use super::buckets::Buckets;
use super::cost::Cost;
use super::needles::{Cleared, Needles};
use super::outline::{Bytes, Texts, branches};
use super::probes::Probes;
use super::scout::{PARTS, Pace, Scout};
use super::stencils::{self, Stencils};

/// A landmark that is expected at a greater share of all places is not worth looking for.
const COMMON: f32 = 0.1;

/// What needles let through at a smaller share of all places is not worth a test by probes.
const NEGLIGIBLE: f32 = 0.0002;

/// The [cost of the search](Cost::search) for each of some [`Stencils`].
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
    Needles(Needles),
    Scout(Box<Scout>),
    Buckets(Buckets),
    Stencils(Box<Stencils>, Buckets),
    Probes(Box<Probes>),
}

/// What the search for a landmark keeps from place to place.
#[derive(Default)]
pub(super) struct Progress {
    pub cleared: Cleared,
    pace: Pace,
}

impl Landmark {
    /// The best one for a text whose bytes are in `sets`, if any is worth it.
    pub fn of_sequence(sets: &[Bytes]) -> Option<(Self, Cost)> {
        let (probes, mut parts) = (Probes::new(sets), Needles::of_parts(sets));
        let of_probes = probes.cost;
        parts.retain(|part| {
            part.cost().search < of_probes.search || part.cost().total() < of_probes.total()
        });
        // Probes are of use only if they at least halve what is let through.
        let enough = (2.0 * of_probes.share).clamp(NEGLIGIBLE, COMMON);
        if let Some(cost) = parts
            .first()
            .map(Needles::cost)
            .filter(|cost| cost.share <= enough)
        {
            return Some((Self::Needles(parts.swap_remove(0)), cost));
        }
        if of_probes.share > COMMON {
            return None;
        }
        parts.retain(|part| part.cost().share <= COMMON);
        parts.truncate(PARTS);
        let Some(first) = parts.first().map(Needles::cost) else {
            return Some((Self::Probes(Box::new(probes)), of_probes));
        };
        let cost = Cost {
            search: of_probes.search.min(first.total()),
            ..of_probes
        };
        Some((Self::Scout(Box::new(Scout { parts, probes })), cost))
    }

    /// The best one that tells apart the branches of an alternation among `items`, if it costs less than `most`.
    pub fn of_branches(tree: &Tree, items: &[NodeId], most: f32) -> Option<Self> {
        let (all, mut best, mut most) =
            (branches(tree, items, Texts::All)?, None, most.min(COMMON));
        if let Some(needles) =
            Needles::of_branches(&all).filter(|needles| needles.cost().total() < most)
        {
            (most, best) = (needles.cost().total(), Some(Self::Needles(needles)));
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
    pub fn search(&self, input: &[u8], from: usize, progress: &mut Progress) -> Option<usize> {
        let Progress { cleared, pace } = progress;
        Some(match self {
            Self::None => from,
            Self::Start => (from == 0).then_some(0)?,
            Self::End => input.len(),
            Self::Needles(needles) => needles.search(input, from, cleared)?,
            Self::Scout(scout) => scout.search(input, from, cleared, pace)?,
            Self::Buckets(buckets) => buckets.search(input, from),
            Self::Stencils(stencils, buckets) => stencils.search(input, from, buckets),
            Self::Probes(probes) => probes.search(input, from),
        })
    }
}
