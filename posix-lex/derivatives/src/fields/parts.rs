//! What a plan needs to know of each node of a pattern: its bytes and its length.

use alloc::{vec, vec::Vec};

use posix_lex_core::symbol::{Symbol, Unit};

use crate::tree::{ByteSet, Count, Node, NodeId, Set, Tree};

/// Larger patterns get no plan, since the derive turns a plan into code.
const MAX_DEPTH: u32 = 24;
const MAX_NODES: usize = 2000;

/// A node, with what a plan needs to know of it.
pub struct Part {
    pub node: NodeId,
    pub children: Vec<Part>,
    /// The bytes that a match can start with.
    pub first: ByteSet,
    /// The bytes that any symbol of a match can start with.
    pub all: ByteSet,
    /// The bytes that any symbol but the first can start with.
    pub later: ByteSet,
    /// The length of every match, if they have one length.
    pub bytes: Option<usize>,
}

impl Part {
    /// The part for `root`, unless it is too large. With `ascii_only`, its matches are taken to be ASCII.
    pub fn new(tree: &Tree, root: NodeId, ascii_only: bool) -> Option<Self> {
        let mut surveyor = Surveyor {
            tree,
            ascii_only,
            nodes: 0,
        };
        (tree.facts(root).depth <= MAX_DEPTH).then(|| surveyor.part(root))?
    }
}

struct Surveyor<'a> {
    tree: &'a Tree,
    ascii_only: bool,
    nodes: usize,
}

impl Surveyor<'_> {
    fn part(&mut self, node: NodeId) -> Option<Part> {
        self.nodes += 1;
        if self.nodes > MAX_NODES {
            return None;
        }
        let children = match self.tree.node(node) {
            Node::Seq(..) => self.tree.items(node),
            Node::Alt(branches) => branches.to_vec(),
            Node::Rep(body, _) | Node::Group(body, ..) => vec![*body],
            _ => Vec::new(),
        };
        let children = children
            .into_iter()
            .map(|child| self.part(child))
            .collect::<Option<Vec<Part>>>()?;
        let union = |parts: &[Part], of: fn(&Part) -> ByteSet| {
            parts.iter().map(of).fold(ByteSet::default(), ByteSet::or)
        };
        let (mut first, mut all) = (
            union(&children, |part| part.first),
            union(&children, |part| part.all),
        );
        let bytes = match *self.tree.node(node) {
            Node::Empty | Node::Assert(_) => Some(0),
            Node::Set(set) => {
                let (leads, bytes) = self.leads(self.tree.set(set));
                (first, all) = (leads, leads);
                bytes
            }
            Node::Seq(..) => {
                let solid = children
                    .iter()
                    .position(|child| !self.tree.facts(child.node).nullable.any())
                    .unwrap_or(children.len() - 1);
                first = union(&children[..=solid], |part| part.first);
                children
                    .iter()
                    .try_fold(0, |sum: usize, child| sum.checked_add(child.bytes?))
            }
            Node::Alt(_) => children[0]
                .bytes
                .filter(|&bytes| children.iter().all(|child| child.bytes == Some(bytes))),
            Node::Rep(_, count) => children[0]
                .bytes
                .filter(|_| count.max == Some(count.min))
                .and_then(|bytes| bytes.checked_mul(count.min as usize)),
            Node::Group(..) => children[0].bytes,
            Node::Encoded(spellings) if self.ascii_only => {
                first = self.ascii_spellings(spellings);
                all = first;
                Some(1)
            }
            Node::And(..) | Node::Not(_) | Node::Project(..) | Node::Encoded(_) => {
                (first, all) = (ByteSet::ALL, ByteSet::ALL);
                None
            }
        };
        let later = match *self.tree.node(node) {
            Node::Set(_) => ByteSet::default(),
            Node::Encoded(_) if self.ascii_only => ByteSet::default(),
            Node::Seq(..) => children[0].later.or(union(&children[1..], |part| part.all)),
            Node::Alt(_) | Node::Group(..) | Node::Rep(_, Count { max: Some(1), .. }) => {
                union(&children, |part| part.later)
            }
            _ => all,
        };
        Some(Part {
            later,
            node,
            children,
            first,
            all,
            bytes,
        })
    }

    /// The one-byte spellings under a [`Node::Encoded`].
    fn ascii_spellings(&self, node: NodeId) -> ByteSet {
        match self.tree.node(node) {
            Node::Set(set) => self.leads(self.tree.set(*set)).0,
            Node::Alt(spellings) => spellings.iter().fold(ByteSet::default(), |all, &one| {
                all.or(self.ascii_spellings(one))
            }),
            _ => ByteSet::default(),
        }
    }

    /// The first bytes of the symbols of `set`, and their length if they all have one.
    fn leads(&self, set: &Set) -> (ByteSet, Option<usize>) {
        let spell = |symbol: Symbol| match char::from_u32(symbol) {
            Some(c) if self.tree.unit == Unit::Char => {
                (c.encode_utf8(&mut [0; 4]).as_bytes()[0], c.len_utf8())
            }
            _ => (symbol as u8, 1),
        };
        let last = if self.ascii_only { 0x7F } else { Symbol::MAX };
        let mut leads = ByteSet::default();
        let mut lengths = Vec::new();
        for interval in set
            .intervals()
            .iter()
            .take_while(|interval| interval.first <= last)
        {
            let ((low, short), (high, long)) =
                (spell(interval.first), spell(interval.last.min(last)));
            // A range that leaves ASCII passes over the bytes that continue a character.
            (low..=high)
                .filter(|&byte| self.tree.unit == Unit::Byte || byte & 0xC0 != 0x80)
                .for_each(|byte| leads.insert(byte));
            lengths.extend([short, long]);
        }
        lengths.dedup();
        (
            leads,
            if lengths.len() > 1 {
                None
            } else {
                lengths.pop().or(Some(1))
            },
        )
    }
}
