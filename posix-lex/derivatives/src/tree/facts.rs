//! What is known about a node, computed from its children when it is added.

use core::ops::Range;

use super::{Contexts, Count, Node, Tree};

/// Stands for a length with no bound. Lengths saturate at it.
const UNBOUNDED: u64 = u64::MAX;

/// What is known about a node.
#[derive(Clone, Debug)]
pub struct Facts {
    /// Where it matches the empty string.
    pub nullable: Contexts,
    /// No match has fewer symbols.
    pub min_len: u64,
    /// No match has more symbols.
    pub max_len: u64,
    /// How many leaves it would have with its repetitions unrolled.
    places: u64,
    /// How many of those a match could have reached at one moment.
    pub width: u64,
    /// How deep a pass recurses if it loops along sequences.
    pub depth: u32,
    /// The numbers of the groups in it that can capture.
    pub groups: Range<u32>,
    /// Whether any of those has a name.
    pub has_names: bool,
    /// Whether it holds an assertion.
    pub has_assertions: bool,
}

impl Facts {
    pub(super) fn of(node: &Node, tree: &Tree) -> Self {
        match node {
            Node::Empty => Self::leaf(Contexts::ALL, 0),
            Node::Set(_) => Self::leaf(Contexts::NONE, 1),
            Node::Assert(contexts) => Self {
                has_assertions: true,
                ..Self::leaf(*contexts, 0)
            },
            Node::Encoded(_) => Self {
                max_len: 4,
                ..Self::leaf(Contexts::NONE, 1)
            },
            Node::Seq(head, tail) => tree.facts(*head).nested().then(tree.facts(*tail)),
            Node::Alt(branches) => {
                let first = tree.facts(branches[0]).clone();
                branches[1..]
                    .iter()
                    .fold(first, |all, &branch| all.or(tree.facts(branch)))
                    .nested()
            }
            Node::Rep(body, count) => tree.facts(*body).nested().repeated(*count),
            Node::Group(body, id, name) => {
                let body = tree.facts(*body).nested();
                Self {
                    groups: id.0..body.groups.end.max(id.0 + 1),
                    has_names: body.has_names || name.is_some(),
                    ..body
                }
            }
            Node::And(left, right) => {
                let (left, right) = (tree.facts(*left), tree.facts(*right));
                Self {
                    nullable: left.nullable.and(right.nullable),
                    min_len: left.min_len.max(right.min_len),
                    max_len: left.max_len.min(right.max_len),
                    ..left.or(right).opaque()
                }
            }
            Node::Not(body) => {
                let body = tree.facts(*body);
                Self {
                    nullable: body.nullable.complement(),
                    min_len: 0,
                    max_len: UNBOUNDED,
                    ..body.opaque()
                }
            }
            Node::Project(body, _) => tree.facts(*body).opaque(),
        }
    }

    fn leaf(nullable: Contexts, len: u64) -> Self {
        Self {
            nullable,
            min_len: len,
            max_len: len,
            places: 1,
            width: 1,
            depth: 0,
            groups: 0..0,
            has_names: false,
            has_assertions: false,
        }
    }

    fn nested(&self) -> Self {
        Self {
            depth: self.depth + 1,
            ..self.clone()
        }
    }

    fn opaque(&self) -> Self {
        Self {
            groups: 0..0,
            has_names: false,
            ..self.nested()
        }
    }

    fn or(&self, other: &Self) -> Self {
        let start = if self.groups.end == 0 {
            other.groups.start
        } else {
            self.groups.start
        };
        Self {
            nullable: self.nullable.or(other.nullable),
            min_len: self.min_len.min(other.min_len),
            max_len: self.max_len.max(other.max_len),
            places: self.places.saturating_add(other.places),
            width: self.width.saturating_add(other.width),
            depth: self.depth.max(other.depth),
            groups: start..self.groups.end.max(other.groups.end),
            has_names: self.has_names || other.has_names,
            has_assertions: self.has_assertions || other.has_assertions,
        }
    }

    fn then(&self, tail: &Self) -> Self {
        // The tail is entered once for each length that the head can have.
        let width = match self.max_len.saturating_sub(self.min_len) {
            0 => self.width.max(tail.width),
            spread => {
                let in_tail = tail.width.saturating_mul(spread.saturating_add(1));
                self.width.saturating_add(in_tail.min(tail.places))
            }
        };
        Self {
            nullable: self.nullable.and(tail.nullable),
            min_len: self.min_len.saturating_add(tail.min_len),
            max_len: self.max_len.saturating_add(tail.max_len),
            width,
            ..self.or(tail)
        }
    }

    fn repeated(self, count: Count) -> Self {
        let places = self
            .places
            .saturating_mul(count.max.unwrap_or(count.min).max(1).into());
        let in_step = self.min_len == self.max_len && self.min_len > 0;
        Self {
            nullable: if count.min == 0 {
                Contexts::ALL
            } else {
                self.nullable
            },
            min_len: self.min_len.saturating_mul(count.min.into()),
            max_len: self
                .max_len
                .saturating_mul(count.max.map_or(UNBOUNDED, u64::from)),
            places,
            width: if in_step || count.max == Some(1) {
                self.width
            } else {
                places
            },
            ..self
        }
    }
}
