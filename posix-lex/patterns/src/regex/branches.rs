//! A literal for each branch of an alternation. Merged into one landmark, those of `if|else|return` would let through
//! `il`, `ee` and much else.

use alloc::vec::Vec;

use memchr::memmem::Finder;
use posix_lex_derivatives::tree::{Node, NodeId, Tree};

use super::outline::{Outline, leading_literal, share_of_literal, ungrouped};

/// The most branches that are looked for one by one.
const MOST: usize = 16;

/// A literal is looked for in as many places as the search has passed, but within these bounds. So the time of a search
/// is bounded by how far it gets, and the text is still in the nearest cache for the next literal.
const LEAST_WINDOW: usize = 256;
const MOST_WINDOW: usize = 8 << 10;

/// For each literal, a place in front of which it does not start again.
#[derive(Default)]
pub(super) struct Cleared([usize; MOST]);

/// The literals with one of which each match starts.
#[derive(Debug)]
pub(super) struct Branches {
    finders: Vec<Finder<'static>>,
    /// The share of the places at which they are expected.
    pub share: f32,
}

impl Branches {
    /// Those of the first alternation in the sequence `items`, if it has few branches. A literal may be empty.
    pub fn new(tree: &Tree, items: &[NodeId]) -> Option<Self> {
        let (place, choices) = items.iter().enumerate().find_map(|(place, &item)| {
            match tree.node(ungrouped(tree, item)) {
                Node::Alt(choices) => Some((place, choices)),
                _ => None,
            }
        })?;
        if choices.len() > MOST {
            return None;
        }
        let (mut items, mut outline) = (items.to_vec(), Outline::new(tree));
        let (mut finders, mut sum) = (Vec::new(), 0.0);
        for &choice in choices {
            items[place] = choice;
            let literal = leading_literal(outline.leading(&items)?);
            sum += share_of_literal(&literal);
            finders.push(Finder::new(&literal).into_owned());
        }
        Some(Self {
            finders,
            share: sum,
        })
    }

    pub fn count(&self) -> usize {
        self.finders.len()
    }

    /// The first place from `from` on at which one of the literals starts.
    pub fn search(&self, input: &[u8], from: usize, cleared: &mut Cleared) -> Option<usize> {
        loop {
            let all = self.finders.iter().zip(&mut cleared.0);
            let (finder, cleared) = all.min_by_key(|(_, cleared)| **cleared)?;
            let (at, literal) = (from.max(*cleared), finder.needle());
            let rest = input.get(at..).filter(|rest| !rest.is_empty())?;
            if at == *cleared && rest.starts_with(literal) {
                return Some(at);
            }
            let window = at.clamp(LEAST_WINDOW, MOST_WINDOW);
            let found = finder.find(&rest[..rest.len().min(window + literal.len())]);
            *cleared = at + found.unwrap_or(window);
        }
    }
}
