//! Derivatives with their bits erased, for wherever only the language matters.
//!
//! Terms are interned, so equal terms have equal ids. Alternatives and intersections are flattened,
//! sorted and freed of duplicates as they are built, which leaves a term finitely many derivatives
//! (Brzozowski 1964; Traytel and Nipkow 2013 with complement and projection).

mod derive;
mod print;
mod snapshot;

use alloc::{boxed::Box, vec::Vec};
use core::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};
use posix_lex_core::automaton::Fingerprint;

pub use self::derive::Letter;
pub use self::print::show_set;
pub use self::snapshot::Snapshot;
use crate::tree::{Contexts, Count, Node, NodeId, SetId, Tree};

posix_lex_core::ids! {
    /// An interned regular expression without bits.
    TermId;
}

impl TermId {
    /// Matches nothing.
    pub const ZERO: Self = Self(0);
    /// Matches the empty string.
    pub const ONE: Self = Self(1);
    /// Matches everything.
    pub const ALL: Self = Self(2);
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Term {
    Zero,
    One,
    Set(SetId),
    Assert(Contexts),
    Seq(TermId, TermId),
    Alt(Box<[TermId]>),
    Rep(TermId, Count),
    And(Box<[TermId]>),
    Not(TermId),
    /// The map is that of the [`Node::Project`] with this id.
    Project(TermId, NodeId),
}

impl Term {
    fn children(&self) -> impl Iterator<Item = TermId> {
        let (fixed, list): ([Option<TermId>; 2], &[TermId]) = match *self {
            Self::Zero | Self::One | Self::Set(_) | Self::Assert(_) => ([None; 2], &[]),
            Self::Seq(head, tail) => ([Some(head), Some(tail)], &[]),
            Self::Alt(ref list) | Self::And(ref list) => ([None; 2], list),
            Self::Rep(body, _) | Self::Not(body) | Self::Project(body, _) => {
                ([Some(body), None], &[])
            }
        };
        fixed.into_iter().flatten().chain(list.iter().copied())
    }
}

/// What is known about a term.
#[derive(Clone, Copy, Debug)]
pub struct Summary {
    /// Where it matches the empty string.
    pub nullable: Contexts,
    /// Whether it holds an assertion.
    pub has_assertions: bool,
    /// No match has fewer symbols.
    pub min_len: u32,
    /// Bit `c % 64` is set for every class `c` that a match can hold.
    pub classes: u64,
}

impl Summary {
    const NOTHING: Self = Self {
        nullable: Contexts::NONE,
        has_assertions: false,
        min_len: u32::MAX,
        classes: 0,
    };

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        Self {
            nullable: self.nullable.or(other.nullable),
            has_assertions: self.has_assertions || other.has_assertions,
            min_len: if self.min_len < other.min_len {
                self.min_len
            } else {
                other.min_len
            },
            classes: self.classes | other.classes,
        }
    }
}

#[derive(Clone, Debug)]
struct Entry {
    term: Term,
    hash: u64,
    summary: Summary,
    scratch: derive::Scratch,
}

/// An arena of terms: those of a tree's nodes, then their derivatives.
#[derive(Clone, Debug)]
pub struct Terms {
    entries: Vec<Entry>,
    index: HashTable<TermId>,
    hasher: DefaultHashBuilder,
    of_node: Vec<TermId>,
    set_classes: Vec<u64>,
    /// How many terms belong to the tree and are never cleared.
    permanent: usize,
    /// The memory that the others take.
    bytes: usize,
    fingerprints: Vec<Fingerprint>,
    deriving: derive::Deriving,
}

impl Terms {
    /// The terms of every node of `tree`. `set_classes` has [`Summary::classes`] for each set.
    pub fn new(tree: &Tree, set_classes: Vec<u64>) -> Self {
        let mut terms = Self {
            entries: Vec::new(),
            index: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
            of_node: Vec::new(),
            set_classes,
            permanent: 0,
            bytes: 0,
            fingerprints: Vec::new(),
            deriving: derive::Deriving::default(),
        };
        for term in [Term::Zero, Term::One, Term::Not(TermId::ZERO)] {
            terms.intern(term);
        }
        for (index, node) in tree.nodes().iter().enumerate() {
            let term = terms.erase(tree, NodeId::new(index), node);
            terms.of_node.push(term);
        }
        terms.permanent = terms.entries.len();
        terms.bytes = 0;
        terms
    }

    fn erase(&mut self, tree: &Tree, id: NodeId, node: &Node) -> TermId {
        match *node {
            Node::Empty => TermId::ONE,
            Node::Set(set) if tree.set(set).intervals().is_empty() => TermId::ZERO,
            Node::Set(set) => self.intern(Term::Set(set)),
            Node::Assert(contexts) => self.intern(Term::Assert(contexts)),
            Node::Seq(head, tail) => self.seq(self.of(head), self.of(tail)),
            Node::Alt(ref branches) => {
                self.alt(&mut branches.iter().map(|&branch| self.of(branch)).collect())
            }
            Node::Rep(body, count) => match self.entries[self.of(body).index()].term {
                Term::Set(set) if count == Count::STAR && tree.set(set).is_full(tree.unit) => {
                    TermId::ALL
                }
                _ => self.rep(self.of(body), count),
            },
            Node::Group(body, ..) | Node::Encoded(body) => self.of(body),
            Node::And(left, right) => self.and(alloc::vec![self.of(left), self.of(right)]),
            Node::Not(body) => self.not(self.of(body)),
            Node::Project(body, _) => self.project(self.of(body), id),
        }
    }

    /// The term of a node.
    #[inline(always)]
    pub fn of(&self, node: NodeId) -> TermId {
        self.of_node[node.index()]
    }

    /// What is known about a term.
    #[inline(always)]
    pub fn summary(&self, term: TermId) -> Summary {
        self.entries.as_slice()[term.index()].summary
    }

    /// The terms whose union `term` is.
    pub fn alternatives<'a>(&'a self, term: &'a TermId) -> &'a [TermId] {
        match &self.entries[term.index()].term {
            Term::Zero => &[],
            Term::Alt(branches) => branches,
            _ => core::slice::from_ref(term),
        }
    }

    /// The memory that [`Self::clear`] would free.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    fn seq(&mut self, head: TermId, tail: TermId) -> TermId {
        match (head, tail) {
            (TermId::ZERO, _) | (_, TermId::ZERO) => TermId::ZERO,
            (TermId::ONE, other) | (other, TermId::ONE) => other,
            // This is what lets `(?~p)` and lookahead stop as soon as `p` has matched.
            (_, TermId::ALL) if self.summary(head).nullable == Contexts::ALL => TermId::ALL,
            _ => self.intern(Term::Seq(head, tail)),
        }
    }

    /// The union of `branches`, which are left in no particular state.
    fn alt(&mut self, branches: &mut Vec<TermId>) -> TermId {
        if let [only] = **branches {
            return only;
        }
        for index in 0..branches.len() {
            if let Term::Alt(nested) = &self.entries[branches[index].index()].term {
                branches[index] = TermId::ZERO;
                branches.extend_from_slice(nested);
            }
        }
        branches.sort_unstable();
        branches.dedup();
        match *branches.strip_prefix(&[TermId::ZERO]).unwrap_or(branches) {
            [] => TermId::ZERO,
            [only] => only,
            [TermId::ALL, ..] | [_, TermId::ALL, ..] => TermId::ALL,
            ref several => self.intern(Term::Alt(several.into())),
        }
    }

    /// `body` repeated `count` times.
    pub fn rep(&mut self, body: TermId, mut count: Count) -> TermId {
        if self.summary(body).nullable == Contexts::ALL {
            count.min = 0;
        }
        match (body, count) {
            (_, Count { max: Some(0), .. })
            | (TermId::ONE, _)
            | (TermId::ZERO, Count { min: 0, .. }) => TermId::ONE,
            (TermId::ZERO | TermId::ALL, _)
            | (
                _,
                Count {
                    min: 1,
                    max: Some(1),
                },
            ) => body,
            _ => self.intern(Term::Rep(body, count)),
        }
    }

    fn and(&mut self, mut parts: Vec<TermId>) -> TermId {
        for index in 0..parts.len() {
            if let Term::And(nested) = &self.entries[parts[index].index()].term {
                parts[index] = TermId::ALL;
                parts.extend_from_slice(nested);
            }
        }
        parts.retain(|&part| part != TermId::ALL);
        parts.sort_unstable();
        parts.dedup();
        let contradicted = |part: &TermId| matches!(self.entries[part.index()].term, Term::Not(body) if parts.binary_search(&body).is_ok());
        match *parts {
            [] => TermId::ALL,
            [only] => only,
            [TermId::ZERO, ..] => TermId::ZERO,
            _ if parts.iter().any(contradicted) => TermId::ZERO,
            _ => self.intern(Term::And(parts.into())),
        }
    }

    fn not(&mut self, body: TermId) -> TermId {
        match self.entries[body.index()].term {
            Term::Not(inner) => inner,
            _ => self.intern(Term::Not(body)),
        }
    }

    fn project(&mut self, body: TermId, map: NodeId) -> TermId {
        if body == TermId::ZERO || body == TermId::ONE {
            body
        } else {
            self.intern(Term::Project(body, map))
        }
    }

    fn intern(&mut self, term: Term) -> TermId {
        let hash = self.hasher.hash_one(&term);
        let entries = self.entries.as_slice();
        if let Some(&known) = self.index.find(hash, |id| entries[id.index()].term == term) {
            return known;
        }
        let id = TermId::new(entries.len());
        self.index
            .insert_unique(hash, id, |id| entries[id.index()].hash);
        self.bytes += size_of::<Entry>() + size_of::<Fingerprint>() + 2 * size_of::<TermId>();
        if let Term::Alt(list) | Term::And(list) = &term {
            self.bytes += size_of_val(&**list);
        }
        let summary = self.summarise(&term);
        self.entries.push(Entry {
            term,
            hash,
            summary,
            scratch: derive::Scratch::default(),
        });
        id
    }

    fn summarise(&self, term: &Term) -> Summary {
        let nothing = Summary::NOTHING;
        match *term {
            Term::Zero => nothing,
            Term::One => Summary {
                nullable: Contexts::ALL,
                min_len: 0,
                ..nothing
            },
            Term::Set(set) => Summary {
                min_len: 1,
                classes: self.set_classes[set.index()],
                ..nothing
            },
            Term::Assert(nullable) => Summary {
                nullable,
                has_assertions: true,
                min_len: 0,
                classes: 0,
            },
            Term::Seq(head, tail) => {
                let (head, tail) = (self.summary(head), self.summary(tail));
                let min_len = head.min_len.saturating_add(tail.min_len);
                Summary {
                    nullable: head.nullable.and(tail.nullable),
                    min_len,
                    ..head.or(tail)
                }
            }
            Term::Alt(ref branches) => branches
                .iter()
                .fold(nothing, |all, &branch| all.or(self.summary(branch))),
            Term::Rep(body, count) => {
                let body = self.summary(body);
                let nullable = if count.min == 0 {
                    Contexts::ALL
                } else {
                    body.nullable
                };
                Summary {
                    nullable,
                    min_len: body.min_len.saturating_mul(count.min),
                    ..body
                }
            }
            Term::And(ref parts) => parts.iter().fold(self.summary(TermId::ALL), |all, &part| {
                let part = self.summary(part);
                Summary {
                    nullable: all.nullable.and(part.nullable),
                    min_len: all.min_len.max(part.min_len),
                    classes: all.classes & part.classes,
                    ..all.or(part)
                }
            }),
            Term::Not(body) => {
                let body = self.summary(body);
                Summary {
                    nullable: body.nullable.complement(),
                    min_len: 0,
                    classes: u64::MAX,
                    ..body
                }
            }
            Term::Project(body, _) => Summary {
                classes: u64::MAX,
                ..self.summary(body)
            },
        }
    }
}
