//! What the derive needs to know to fill fields: how often each group can occur, and, for most
//! patterns, a plan that finds the groups in one pass with no automaton.

mod plan;

use alloc::vec::Vec;

pub use self::plan::{Arm, Plan, Step};
use crate::id::NodeId;
use crate::tree::{Node, Tree};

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
        let each = |nodes: &[NodeId]| {
            let mut all = Vec::new();
            for &node in nodes {
                all.push(Self::of(tree, node, name));
            }
            all.into_iter()
        };
        match tree.node(node) {
            _ if !tree.facts(node).has_names => Self::NEVER,
            Node::Seq(..) => each(&tree.items(node)).fold(Self::NEVER, Self::then),
            Node::Alt(branches) => each(branches).reduce(Self::or).unwrap_or(Self::NEVER),
            Node::Rep(body, count) => {
                let once = Self::of(tree, *body, name);
                Self {
                    always: once.always && count.min > 0,
                    most: (once.most * count.max.unwrap_or(2)).min(2),
                }
            }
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
