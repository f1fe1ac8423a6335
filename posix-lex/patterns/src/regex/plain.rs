//! Searches that need no automaton, because memchr finds just the matches: those for a literal or a small class.

use core::ops::Range;

use posix_lex_derivatives::tree::{Node, NodeId, Tree};

use super::landmark::Landmark;
use super::needles::{Cleared, Needles};
use super::outline::{Bytes, DEPTH, leading_literal, members};

#[derive(Debug)]
pub(super) struct Plain {
    needles: Needles,
    /// The length of each match.
    len: usize,
}

impl Plain {
    /// That for the sequence `items`, which has `sets` at its first offsets, if it is so simple.
    pub fn new(tree: &Tree, items: &[NodeId], sets: &[Bytes]) -> Option<Self> {
        let is_set = |&item| matches!(tree.node(tree.ungrouped(item)), Node::Set(_));
        let is_exact = match sets {
            [class] => members(class).all(|byte| byte.is_ascii()),
            _ => (2..DEPTH).contains(&sets.len()) && leading_literal(sets).len() == sets.len(),
        };
        if !is_exact || !items.iter().all(is_set) {
            return None;
        }
        match Landmark::of_sequence(sets)? {
            (Landmark::Needles(needles), _) => Some(Self {
                needles,
                len: sets.len(),
            }),
            _ => None,
        }
    }

    /// The first match from `from` on.
    #[inline]
    pub fn find(&self, input: &[u8], from: usize, cleared: &mut Cleared) -> Option<Range<usize>> {
        let start = self.needles.search(input, from, cleared)?;
        Some(start..start + self.len)
    }
}
