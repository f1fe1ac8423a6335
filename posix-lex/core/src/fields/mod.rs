//! What the derive needs to know to fill fields: how often each group can occur, and, for most
//! patterns, a plan that finds the groups in one pass with no automaton.

mod plan;

pub use self::plan::{Arm, Plan, Step};
use crate::id::NodeId;
use crate::tree::{Count, Node, Tree};

/// How often the groups of one name can occur in a match.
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
        match tree.node(node) {
            _ if !tree.facts(node).has_names => Self::NEVER,
            Node::Seq(..) => Self::of_all(tree, &tree.items(node), name, Self::then),
            Node::Alt(branches) => Self::of_all(tree, branches, name, Self::or),
            Node::Rep(body, count) => Self::of(tree, *body, name).repeated(*count),
            Node::Group(body, _, own) => {
                let is_it = own.as_deref() == Some(name);
                Self::of(tree, *body, name).then(Self {
                    always: is_it,
                    most: is_it.into(),
                })
            }
            _ => Self::NEVER,
        }
    }

    fn of_all(tree: &Tree, nodes: &[NodeId], name: &str, join: fn(Self, Self) -> Self) -> Self {
        // A plain loop, since unoptimised adapters would add their frames to each level.
        let mut all = Self::of(tree, nodes[0], name);
        for &node in &nodes[1..] {
            all = join(all, Self::of(tree, node, name));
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

    fn or(self, other: Self) -> Self {
        Self {
            always: self.always && other.always,
            most: self.most.max(other.most),
        }
    }
}
