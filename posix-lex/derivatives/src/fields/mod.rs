//! What the derive needs to know to fill fields: how often each group can occur, and how to find the
//! groups. Most patterns get a plan, which needs no automaton, and the others staged derivatives, with a
//! sieve in front of them for short tokens.

mod parts;
mod plan;
mod sieve;

use posix_lex_core::support::id::GroupId;

pub use self::plan::{Arm, Instruction, Plan};
pub use self::sieve::{Inside, Language, Piece, Sieve};
use crate::tree::{Count, Node, NodeId, Tree};

/// Says whether a named group counts.
type Counts<'a> = &'a dyn Fn(GroupId, &str) -> bool;

/// How often some groups can occur in a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Occurrences {
    /// Whether every match has one.
    pub always: bool,
    /// The most that a match can have, counted up to 2.
    pub most: u32,
}

impl Occurrences {
    const NEVER: Self = Self {
        always: false,
        most: 0,
    };

    /// How often the groups called `name` occur under `node`.
    pub fn of(tree: &Tree, node: NodeId, name: &str) -> Self {
        Self::such_that(tree, node, &|_, own| own == name)
    }

    /// How often these `groups` occur under `node`.
    pub fn of_groups(tree: &Tree, node: NodeId, groups: &[GroupId]) -> Self {
        Self::such_that(tree, node, &|group, _| groups.contains(&group))
    }

    fn such_that(tree: &Tree, node: NodeId, counts: Counts<'_>) -> Self {
        match tree.node(node) {
            _ if !tree.facts(node).has_names => Self::NEVER,
            Node::Seq(..) => Self::of_all(tree, &tree.items(node), counts, Self::then),
            Node::Alt(branches) => Self::of_all(tree, branches, counts, Self::or),
            Node::Rep(body, count) => Self::such_that(tree, *body, counts).repeated(*count),
            Node::Group(body, group, own) => {
                let is_it = own.as_deref().is_some_and(|own| counts(*group, own));
                Self::such_that(tree, *body, counts).then(Self {
                    always: is_it,
                    most: is_it.into(),
                })
            }
            _ => Self::NEVER,
        }
    }

    fn of_all(
        tree: &Tree,
        nodes: &[NodeId],
        counts: Counts<'_>,
        join: fn(Self, Self) -> Self,
    ) -> Self {
        // A plain loop, since unoptimised adapters would add their frames to each level.
        let mut all = Self::such_that(tree, nodes[0], counts);
        for &node in &nodes[1..] {
            all = join(all, Self::such_that(tree, node, counts));
        }
        all
    }

    fn repeated(self, count: Count) -> Self {
        Self {
            always: self.always && count.min > 0,
            most: (self.most * count.max.unwrap_or(2)).min(2),
        }
    }

    fn then(self, other: Self) -> Self {
        Self {
            always: self.always || other.always,
            most: (self.most + other.most).min(2),
        }
    }

    /// How often they occur in one or the other.
    #[must_use]
    pub fn or(self, other: Self) -> Self {
        Self {
            always: self.always && other.always,
            most: self.most.max(other.most),
        }
    }
}
