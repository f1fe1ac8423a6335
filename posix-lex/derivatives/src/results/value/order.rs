//! Equality, hashing and the Okui-Suzuki order, in linear time.
//!
//! The order is defined on positions (paths from the root) taken lexicographically, which is
//! preorder. So two values can be walked side by side, once each subtree's length is known.

use alloc::vec::Vec;
use core::cmp::{Ordering, Reverse};
use core::hash::{Hash, Hasher};

use super::Value;
use super::walk::{Edge, Visit};

/// A node without its children. Labels fix the arity, so in preorder they determine the value.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Label<'v> {
    Empty,
    Char(char),
    Left,
    Right,
    Seq,
    Stars(usize),
    Group(&'v str),
    Text(&'v str),
}

/// What a walk meets next below the current position.
///
/// The derived order is the one wanted: a position beats its absence, whether the other value
/// has no more children or only a later one, and at one position the longer match wins.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Mark {
    Child { index: usize, chars: Reverse<usize> },
    End,
}

impl Value {
    fn labels(&self) -> impl Iterator<Item = Label<'_>> {
        self.nodes().map(|node| match node {
            Value::Empty => Label::Empty,
            Value::Char(c) => Label::Char(*c),
            Value::Left(_) => Label::Left,
            Value::Right(_) => Label::Right,
            Value::Seq(..) => Label::Seq,
            Value::Stars(vs) => Label::Stars(vs.len()),
            Value::Group(name, _) => Label::Group(name),
            Value::Text(text) => Label::Text(text),
        })
    }

    /// The number of characters under each node, in preorder.
    fn lengths(&self) -> Vec<usize> {
        let mut lengths = Vec::new();
        let mut open = Vec::new();
        let mut offset = 0;
        for step in self.walk() {
            match step {
                Visit::Enter(node, _) => {
                    // Until the node is left, its slot holds the offset at which it began.
                    open.push(lengths.len());
                    lengths.push(offset);
                    offset += match node {
                        Value::Char(_) => 1,
                        Value::Text(text) => text.chars().count(),
                        _ => 0,
                    };
                }
                Visit::Leave(_) => {
                    let slot = open.pop().expect("a node is entered before it is left");
                    lengths[slot] = offset - lengths[slot];
                }
            }
        }
        lengths
    }

    fn marks(&self) -> impl Iterator<Item = Mark> {
        let mut lengths = self.lengths().into_iter();
        // A group covers what its contents cover, so it can stand for them: it keeps its own
        // opening mark and their closing one.
        self.walk().filter_map(move |step| match step {
            Visit::Enter(_, edge) => {
                let chars = Reverse(lengths.next().expect("every node has a length"));
                let index = match edge {
                    Edge::Group => return None,
                    Edge::Root | Edge::Left | Edge::First => 0,
                    Edge::Right | Edge::Second => 1,
                    Edge::Iteration(i) => i,
                };
                Some(Mark::Child { index, chars })
            }
            Visit::Leave(Value::Group(..)) => None,
            Visit::Leave(_) => Some(Mark::End),
        })
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        self.labels().eq(other.labels())
    }
}

impl Eq for Value {}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.labels().for_each(|label| label.hash(state));
    }
}

impl PartialOrd for Value {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Value {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_position = self.marks().cmp(other.marks());
        by_position.then_with(|| self.labels().cmp(other.labels()))
    }
}
