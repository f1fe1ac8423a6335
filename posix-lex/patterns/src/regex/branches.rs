//! A literal for each branch of an alternation. Merged into one landmark, those of `if|else|return` would let through
//! `il`, `ee` and much else.

use alloc::{boxed::Box, vec::Vec};

use memchr::memmem::Finder;

use super::outline::{Bytes, leading_literal, share_of_literal};

/// The most branches that are looked for one by one.
const MOST: usize = 16;

/// A literal is looked for in as many places as the search has passed, but within these bounds. So the time of a search
/// is bounded by how far it gets, and the text is still in the nearest cache for the next literal.
const LEAST_WINDOW: usize = 256;
const MOST_WINDOW: usize = 8 << 10;

/// For each branch, a place in front of which it does not start again.
#[derive(Default)]
pub(super) struct Cleared([usize; MOST]);

/// The bytes that each match of a branch has at some offset.
#[derive(Debug)]
struct Literal {
    finder: Finder<'static>,
    offset: usize,
}

impl Literal {
    /// The rarest one for a text whose bytes are in `sets`. It may be empty.
    fn new(sets: &[Bytes]) -> Self {
        let (mut best, mut offset, mut at) = (Vec::new(), 0, 0);
        while at < sets.len() {
            let literal = leading_literal(&sets[at..]);
            let next = at + literal.len() + 1;
            if share_of_literal(&literal) < share_of_literal(&best) {
                (best, offset) = (literal, at);
            }
            at = next;
        }
        let finder = Finder::new(&best).into_owned();
        Self { finder, offset }
    }
}

/// The literals, one of which each match holds.
#[derive(Debug)]
pub(super) struct Branches {
    literals: Vec<Literal>,
    /// The share of the places at which they are expected.
    pub share: f32,
}

impl Branches {
    /// Those of `branches`, which are the bytes at their first offsets, if they are few.
    pub fn new(branches: &[Box<[Bytes]>]) -> Option<Self> {
        if branches.len() > MOST {
            return None;
        }
        let (mut literals, mut share) = (Vec::new(), 0.0);
        for sets in branches {
            let literal = Literal::new(sets);
            share += share_of_literal(literal.finder.needle());
            literals.push(literal);
        }
        Some(Self { literals, share })
    }

    pub fn count(&self) -> usize {
        self.literals.len()
    }

    /// The first place from `from` on that one of the literals follows at its offset.
    pub fn search(&self, input: &[u8], from: usize, cleared: &mut Cleared) -> Option<usize> {
        loop {
            let all = self.literals.iter().zip(&mut cleared.0);
            let (Literal { finder, offset }, cleared) = all.min_by_key(|(_, cleared)| **cleared)?;
            let (at, literal) = (from.max(*cleared), finder.needle());
            if at >= input.len() {
                return None;
            }
            let rest = input.get(at + offset..).unwrap_or_default();
            if at == *cleared && rest.starts_with(literal) {
                return Some(at);
            }
            let window = at.clamp(LEAST_WINDOW, MOST_WINDOW);
            let found = finder.find(&rest[..rest.len().min(window + literal.len())]);
            *cleared = at + found.unwrap_or(window);
        }
    }
}
