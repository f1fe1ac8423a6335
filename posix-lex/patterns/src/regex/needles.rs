//! A few searches by memchr, of which each match is found by one: a literal for each branch of an alternation, or
//! three bytes at a time of a small class. Merged into one landmark, the literals of `if|else|return` would let
//! through `il`, `ee` and much else.

use alloc::{boxed::Box, vec, vec::Vec};

use memchr::memmem::Finder;

use super::cost::Cost;
use super::outline::{Bytes, leading_literal, members, share_of_literal, share_of_set};

/// The most branches that are looked for one by one.
const MOST: usize = 16;

/// The most bytes of a class.
const MOST_BYTES: usize = 12;

/// The [cost of the search](Cost::search) for each needle.
pub(super) const NEEDLE_COST: f32 = 0.0005;

/// One of several needles is looked for in as many places as the search has passed, but within these bounds. So the
/// time of a search is bounded by how far it gets, and the text is still in a near cache for the next needle.
const LEAST_WINDOW: usize = 256;
const MOST_WINDOW: usize = 32 << 10;

/// For each needle, what is known of the next place that has it.
#[derive(Default)]
pub(super) struct Cleared([Next; MOST]);

#[derive(Clone, Copy, Default)]
struct Next {
    /// The needle is at no place from the last `from` up to here.
    at: usize,
    is_found: bool,
}

#[derive(Debug)]
enum Wanted {
    Literal(Box<Finder<'static>>),
    AnyOf([u8; 3]),
}

/// What a match has at some offset.
#[derive(Debug)]
struct Needle {
    wanted: Wanted,
    offset: usize,
}

impl Needle {
    /// The first of the places `from..to` that has it at its offset.
    #[inline]
    fn find(&self, input: &[u8], from: usize, to: usize) -> Option<usize> {
        let text =
            |len: usize| input.get(from + self.offset..input.len().min(to + self.offset + len - 1));
        let found = match self.wanted {
            Wanted::Literal(ref finder) => finder.find(text(finder.needle().len())?),
            Wanted::AnyOf([a, b, c]) => memchr::memchr3(a, b, c, text(1)?),
        };
        Some(from + found?)
    }
}

/// The needles, one of which each match holds.
#[derive(Debug)]
pub(super) struct Needles {
    all: Vec<Needle>,
    share: f32,
}

impl Needles {
    /// Those for each part of a text whose bytes are in `sets`, the cheapest first.
    pub fn of_parts(sets: &[Bytes]) -> Vec<Self> {
        let classes =
            (sets.iter().enumerate()).filter_map(|(offset, set)| Self::of_class(set, offset));
        let mut all = Vec::from_iter(Self::of_literal(sets).into_iter().chain(classes));
        all.sort_by(|a, b| a.cost().total().total_cmp(&b.cost().total()));
        all
    }

    /// A literal for each of `branches`, which are the bytes at their first offsets, if they are few.
    pub fn of_branches(branches: &[Box<[Bytes]>]) -> Option<Self> {
        if branches.len() > MOST {
            return None;
        }
        let (mut all, mut share) = (Vec::new(), 0.0);
        for sets in branches {
            let literal = Self::of_literal(sets)?;
            all.extend(literal.all);
            share += literal.share;
        }
        Some(Self { all, share })
    }

    /// The rarest literal in `sets`.
    fn of_literal(sets: &[Bytes]) -> Option<Self> {
        let (mut best, mut offset, mut at) = (Vec::new(), None, 0);
        while at < sets.len() {
            let literal = leading_literal(&sets[at..]);
            let next = at + literal.len() + 1;
            if share_of_literal(&literal) < share_of_literal(&best) {
                (best, offset) = (literal, Some(at));
            }
            at = next;
        }
        let needle = Needle {
            offset: offset?,
            wanted: Wanted::Literal(Box::new(Finder::new(&best).into_owned())),
        };
        Some(Self {
            all: vec![needle],
            share: share_of_literal(&best),
        })
    }

    fn of_class(set: &Bytes, offset: usize) -> Option<Self> {
        let bytes = Vec::from_iter(members(set).take(MOST_BYTES + 1));
        let needle = |three: &[u8]| Needle {
            wanted: Wanted::AnyOf([0, 1, 2].map(|index| three[index % three.len()])),
            offset,
        };
        (2..=MOST_BYTES).contains(&bytes.len()).then(|| Self {
            all: bytes.chunks(3).map(needle).collect(),
            share: share_of_set(set),
        })
    }

    pub fn cost(&self) -> Cost {
        Cost {
            search: self.all.len() as f32 * NEEDLE_COST,
            share: self.share,
        }
    }

    /// The first place from `from` on that has one of the needles at its offset.
    #[inline]
    pub fn search(&self, input: &[u8], from: usize, cleared: &mut Cleared) -> Option<usize> {
        if let [only] = &*self.all {
            return only.find(input, from, input.len());
        }
        loop {
            let all = self.all.iter().zip(&mut cleared.0);
            let (needle, next) = all.min_by_key(|(_, next)| next.at)?;
            if next.is_found && next.at >= from {
                return Some(next.at);
            }
            let at = from.max(next.at);
            if at >= input.len() {
                return None;
            }
            let end = at + at.clamp(LEAST_WINDOW, MOST_WINDOW);
            let found = needle.find(input, at, end);
            (next.at, next.is_found) = (found.unwrap_or(end), found.is_some());
        }
    }
}
