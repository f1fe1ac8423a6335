//! Parsed patterns, in the shape their author wrote: nothing is reordered or reassociated, because
//! the shape decides the POSIX value.
//!
//! Nodes live in one arena, children before parents, so a pass over all of them is a loop.

mod bytes;
mod context;
mod facts;
mod set;
mod specificity;

use alloc::{boxed::Box, sync::Arc, vec::Vec};
use core::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};
use posix_lex_core::support::id::GroupId;
use posix_lex_core::symbol::{Symbol, Unit};

pub use self::bytes::ByteSet;
pub use self::context::{Context, Contexts};
pub use self::facts::Facts;
pub use self::set::{Interval, Set};
pub use self::specificity::Specificity;

posix_lex_core::ids! {
    /// A node of a [`Tree`].
    NodeId;
    /// A set of symbols in a [`Tree`].
    SetId;
}

/// How often a repetition repeats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Count {
    /// The least number of iterations.
    pub min: u32,
    /// The greatest number, if there is one.
    pub max: Option<u32>,
}

impl Count {
    /// Any number of iterations.
    pub const STAR: Self = Self { min: 0, max: None };

    /// What is left after `done` iterations.
    pub fn after(self, done: u32) -> Self {
        Self {
            min: self.min.saturating_sub(done),
            max: self.max.map(|max| max.saturating_sub(done)),
        }
    }
}

/// One part of a projection: the symbols of `image` stand for `source`, and for all that the
/// projected pattern cannot tell from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Preimage {
    /// Symbols of the text.
    pub image: SetId,
    /// A symbol of the pattern under the projection.
    pub source: Symbol,
}

/// One constructor of a regular expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Node {
    /// The empty string.
    Empty,
    /// One symbol of a set.
    Set(SetId),
    /// The empty string, in these contexts only.
    Assert(Contexts),
    /// One pattern, then another.
    Seq(NodeId, NodeId),
    /// Two or more alternatives, which nest to the right in values.
    Alt(Box<[NodeId]>),
    /// A repetition. It is never unrolled.
    Rep(NodeId, Count),
    /// A capturing group, with its name if it has one.
    Group(NodeId, GroupId, Option<Arc<str>>),
    /// What both patterns match.
    And(NodeId, NodeId),
    /// What the pattern does not match.
    Not(NodeId),
    /// The image of a pattern under a map of symbols.
    Project(NodeId, Box<[Preimage]>),
    /// In a grammar of bytes, a class of characters spelled out in UTF-8.
    Encoded(NodeId),
}

/// A group of a pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group {
    /// Its number.
    pub id: GroupId,
    /// Its name.
    pub name: Arc<str>,
}

/// The nodes and sets of all the patterns of a grammar.
#[derive(Clone, Debug)]
pub struct Tree {
    /// What the symbols are.
    pub unit: Unit,
    /// The Unicode word characters, if an assertion needs them.
    pub word: Option<SetId>,
    nodes: Vec<Node>,
    facts: Vec<Facts>,
    sets: Vec<Set>,
    set_ids: HashTable<HashedSet>,
    hasher: DefaultHashBuilder,
}

/// A set may be large, so the index neither copies it nor hashes it twice.
#[derive(Clone, Copy, Debug)]
struct HashedSet {
    hash: u64,
    id: SetId,
}

impl Tree {
    /// A tree with no nodes.
    pub fn new(unit: Unit) -> Self {
        Self {
            unit,
            word: None,
            nodes: Vec::new(),
            facts: Vec::new(),
            sets: Vec::new(),
            set_ids: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
        }
    }

    /// Every node, children before parents.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// One node.
    #[inline(always)]
    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }

    /// What is known about a node.
    #[inline(always)]
    pub fn facts(&self, id: NodeId) -> &Facts {
        &self.facts[id.index()]
    }

    /// Every set.
    pub fn sets(&self) -> &[Set] {
        &self.sets
    }

    /// One set.
    #[inline(always)]
    pub fn set(&self, id: SetId) -> &Set {
        &self.sets[id.index()]
    }

    /// Whether any pattern has an assertion.
    pub fn has_assertions(&self) -> bool {
        self.nodes
            .iter()
            .any(|node| matches!(node, Node::Assert(_)))
    }

    /// Adds a node whose children are in the tree.
    pub fn add(&mut self, node: Node) -> NodeId {
        self.facts.push(Facts::of(&node, self));
        self.nodes.push(node);
        NodeId::new(self.nodes.len() - 1)
    }

    /// Adds a set, unless an equal one is there.
    pub fn intern(&mut self, set: Set) -> SetId {
        let hash = self.hasher.hash_one(&set);
        let is_same = |known: &HashedSet| known.hash == hash && self.sets[known.id.index()] == set;
        if let Some(known) = self.set_ids.find(hash, is_same) {
            return known.id;
        }
        let id = SetId::new(self.sets.len());
        self.sets.push(set);
        self.set_ids
            .insert_unique(hash, HashedSet { hash, id }, |known| known.hash);
        id
    }

    /// Adds one symbol of `set`.
    pub fn symbol(&mut self, set: Set) -> NodeId {
        let set = self.intern(set);
        self.add(Node::Set(set))
    }

    /// Adds the concatenation of `items`, nested to the right.
    pub fn sequence(&mut self, items: &[NodeId]) -> NodeId {
        match items.split_last() {
            Some((&last, rest)) => rest
                .iter()
                .rfold(last, |tail, &head| self.add(Node::Seq(head, tail))),
            None => self.add(Node::Empty),
        }
    }

    /// The items of the concatenation at `id`: the reverse of [`Self::sequence`].
    pub fn items(&self, mut id: NodeId) -> Vec<NodeId> {
        let mut items = Vec::new();
        while let Node::Seq(head, tail) = *self.node(id) {
            items.push(head);
            id = tail;
        }
        items.push(id);
        items
    }

    /// What `id` holds inside any groups.
    pub fn ungrouped(&self, mut id: NodeId) -> NodeId {
        while let Node::Group(body, ..) = *self.node(id) {
            id = body;
        }
        id
    }

    /// Adds a pattern that matches every text.
    pub fn anything(&mut self) -> NodeId {
        let any = self.symbol(Set::range(0, self.unit.last()));
        self.add(Node::Rep(any, Count::STAR))
    }

    /// Adds what `kept` matches and `removed` does not.
    pub fn difference(&mut self, kept: NodeId, removed: NodeId) -> NodeId {
        let others = self.add(Node::Not(removed));
        self.add(Node::And(kept, others))
    }

    /// Copies all of `other` with its groups renumbered to follow `groups` earlier ones, and
    /// returns the copy of `root`.
    pub fn append(&mut self, other: &Self, root: NodeId, groups: u32) -> NodeId {
        let sets: Vec<SetId> = other
            .sets
            .iter()
            .map(|set| self.intern(set.clone()))
            .collect();
        self.word = self.word.or(other.word.map(|word| sets[word.index()]));
        let base = self.nodes.len();
        let moved = |id: &NodeId| NodeId::new(base + id.index());
        for node in &other.nodes {
            self.add(match node {
                Node::Empty | Node::Assert(_) => node.clone(),
                Node::Set(set) => Node::Set(sets[set.index()]),
                Node::Seq(head, tail) => Node::Seq(moved(head), moved(tail)),
                Node::Alt(branches) => Node::Alt(branches.iter().map(moved).collect()),
                Node::Rep(body, count) => Node::Rep(moved(body), *count),
                Node::Group(body, id, name) => {
                    Node::Group(moved(body), GroupId(id.0 + groups), name.clone())
                }
                Node::And(left, right) => Node::And(moved(left), moved(right)),
                Node::Not(body) => Node::Not(moved(body)),
                Node::Project(body, parts) => {
                    let moved_part = |part: &Preimage| Preimage {
                        image: sets[part.image.index()],
                        ..*part
                    };
                    Node::Project(moved(body), parts.iter().map(moved_part).collect())
                }
                Node::Encoded(body) => Node::Encoded(moved(body)),
            });
        }
        moved(&root)
    }

    /// The named groups under `root` that can capture, in the order written. A group under an
    /// intersection, complement or projection cannot.
    pub fn named_groups(&self, root: NodeId) -> Vec<Group> {
        let mut groups = Vec::new();
        let mut todo = alloc::vec![root];
        while let Some(id) = todo.pop() {
            if !self.facts(id).has_names {
                continue;
            }
            match self.node(id) {
                Node::Seq(head, tail) => todo.extend([tail, head]),
                Node::Alt(branches) => todo.extend(branches.iter().rev()),
                Node::Rep(body, _) => todo.push(*body),
                Node::Group(body, id, name) => {
                    groups.extend(name.clone().map(|name| Group { id: *id, name }));
                    todo.push(*body);
                }
                _ => {}
            }
        }
        groups
    }
}
