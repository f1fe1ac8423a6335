//! Finds the named groups of a token in one pass from left to right.
//!
//! The token is known to match, so a plan checks nothing: it steps over what has a fixed length, and
//! looks at one byte to make each choice. A plan exists only where that byte always decides, so the
//! pattern can match in only one way, which is then the POSIX way.

use alloc::{vec, vec::Vec};

use crate::id::{GroupId, NodeId};
use crate::tree::{ByteSet, Count, Node, Set, Symbol, Tree, Unit};

/// Larger patterns get no plan, since the derive turns a plan into code.
const MAX_DEPTH: u32 = 24;
const MAX_NODES: usize = 2000;

/// A run of up to so many different bytes is taken for a number.
const DIGITS: u32 = 10;

/// One step of a plan. Each moves a cursor through the token.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// Passes so many bytes.
    Bytes(usize),
    /// Passes so many characters.
    Chars(usize),
    /// Goes to the next of these bytes, or to the end.
    Until(ByteSet),
    /// Goes to so many bytes before the end.
    BeforeEnd(usize),
    /// What these steps pass is an occurrence of the group.
    Group(GroupId, Vec<Step>),
    /// Takes the arm that has the next byte, or else the other steps.
    Choose(Vec<Arm>, Vec<Step>),
    /// Takes the arm for as long as it has the next byte.
    While(Arm),
    /// Takes the steps so many times.
    Times(u32, Vec<Step>),
}

/// Steps for a text that starts with one of some bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Arm {
    /// The bytes.
    pub first: ByteSet,
    /// The steps.
    pub steps: Vec<Step>,
}

/// How to find the groups of a rule's tokens.
#[derive(Clone, Debug)]
pub struct Plan {
    /// The steps.
    pub steps: Vec<Step>,
    /// Whether they are right only for a token that is all ASCII. In `\S+\s+`, for example, the first
    /// byte of a character does not always say which class it is in.
    pub ascii_only: bool,
}

impl Plan {
    /// A plan for the named groups under `body`, if there is one.
    pub fn new(tree: &Tree, body: NodeId) -> Option<Self> {
        if tree.facts(body).depth > MAX_DEPTH {
            return None;
        }
        [false, true].into_iter().find_map(|ascii_only| {
            let mut planner = Planner {
                tree,
                ascii_only,
                nodes: 0,
            };
            let part = planner.part(body)?;
            let mut steps = Vec::new();
            planner.plan(
                &part,
                Follow {
                    first: ByteSet::default(),
                    bytes: Some(0),
                },
                &mut steps,
            )?;
            trim(&mut steps);
            Some(Self { steps, ascii_only })
        })
    }
}

/// Drops the steps after the last group.
fn trim(steps: &mut Vec<Step>) {
    fn finds_group(step: &Step) -> bool {
        match step {
            Step::Group(..) => true,
            Step::Choose(arms, other) => arms
                .iter()
                .flat_map(|arm| &arm.steps)
                .chain(other)
                .any(finds_group),
            Step::While(Arm { steps, .. }) | Step::Times(_, steps) => steps.iter().any(finds_group),
            Step::Bytes(_) | Step::Chars(_) | Step::Until(_) | Step::BeforeEnd(_) => false,
        }
    }
    steps.truncate(
        steps
            .iter()
            .rposition(finds_group)
            .map_or(0, |last| last + 1),
    );
}

/// A node, with what a plan needs to know of it.
struct Part {
    node: NodeId,
    children: Vec<Part>,
    /// The bytes that a match can start with.
    first: ByteSet,
    /// The bytes that any symbol of a match can start with.
    all: ByteSet,
    /// The length of every match, if they have one length.
    bytes: Option<usize>,
}

/// What comes after a part, up to the end of the token.
#[derive(Clone, Copy)]
struct Follow {
    first: ByteSet,
    bytes: Option<usize>,
}

struct Planner<'a> {
    tree: &'a Tree,
    ascii_only: bool,
    nodes: usize,
}

impl Planner<'_> {
    fn is_nullable(&self, part: &Part) -> bool {
        self.tree.facts(part.node).nullable.any()
    }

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
                    .position(|child| !self.is_nullable(child))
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
        Some(Part {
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

    fn plan(&self, part: &Part, follow: Follow, steps: &mut Vec<Step>) -> Option<()> {
        if let Some(step) = self.pass(part, follow) {
            match (steps.last_mut(), step) {
                (Some(Step::Bytes(earlier)), Step::Bytes(more)) => {
                    *earlier = earlier.checked_add(more)?
                }
                (_, Step::Bytes(0)) => {}
                (_, step) => steps.push(step),
            }
            return Some(());
        }
        match self.tree.node(part.node) {
            Node::Seq(..) => self.sequence(&part.children, follow, steps)?,
            Node::Alt(_) => steps.push(self.choice(&part.children, follow)?),
            Node::Rep(_, count) => {
                steps.push(self.repetition(&part.children[0], *count, follow)?)
            }
            Node::Group(_, group, Some(_)) => {
                steps.push(Step::Group(*group, self.steps(&part.children[0], follow)?))
            }
            Node::Group(_, _, None) => self.plan(&part.children[0], follow, steps)?,
            _ => return None,
        }
        Some(())
    }

    fn steps(&self, part: &Part, follow: Follow) -> Option<Vec<Step>> {
        let mut steps = Vec::new();
        self.plan(part, follow, &mut steps).map(|()| steps)
    }

    /// One step that passes `part`, if it has no named group and its end can be found without its shape.
    fn pass(&self, part: &Part, follow: Follow) -> Option<Step> {
        let facts = self.tree.facts(part.node);
        if facts.has_names {
            None
        } else if let Some(bytes) = part.bytes {
            Some(Step::Bytes(bytes))
        } else if let Some(bytes) = follow.bytes {
            Some(Step::BeforeEnd(bytes))
        } else if facts.min_len == facts.max_len && self.tree.unit == Unit::Char {
            facts.min_len.try_into().ok().map(Step::Chars)
        } else if part.all.meets(follow.first) {
            None
        } else if part.all.count() <= DIGITS && !part.all.meets(ByteSet::HIGH) {
            // A number is short, and the loop that passes it predicts the one that parses it.
            Some(Step::While(Arm {
                first: part.all,
                steps: vec![Step::Bytes(1)],
            }))
        } else {
            Some(Step::Until(follow.first))
        }
    }

    fn sequence(&self, items: &[Part], mut follow: Follow, steps: &mut Vec<Step>) -> Option<()> {
        // With the end in sight, the shape of what comes after the last group does not matter.
        let last_group = items
            .iter()
            .rposition(|item| self.tree.facts(item.node).has_names);
        let shortcut = follow
            .bytes
            .zip(last_group)
            .filter(|&(_, last)| last + 1 < items.len());
        let mut follows = Vec::new();
        for item in items.iter().rev() {
            follows.push(follow);
            follow = Follow {
                first: if self.is_nullable(item) {
                    item.first.or(follow.first)
                } else {
                    item.first
                },
                bytes: item
                    .bytes
                    .zip(follow.bytes)
                    .and_then(|(own, rest)| own.checked_add(rest)),
            };
        }
        let planned = shortcut.map_or(items, |(_, last)| &items[..=last]);
        planned
            .iter()
            .zip(follows.into_iter().rev())
            .try_for_each(|(item, follow)| self.plan(item, follow, steps))?;
        steps.extend(shortcut.map(|(bytes, _)| Step::BeforeEnd(bytes)));
        Some(())
    }

    fn choice(&self, branches: &[Part], follow: Follow) -> Option<Step> {
        let mut nullable = (0..branches.len()).filter(|&index| self.is_nullable(&branches[index]));
        let (other, mut taken) = match (nullable.next(), nullable.next()) {
            (None, _) => (branches.len() - 1, ByteSet::default()),
            (Some(only), None) => (only, follow.first),
            _ => return None,
        };
        taken = taken.or(branches[other].first);
        let mut arms = Vec::new();
        for (_, branch) in branches
            .iter()
            .enumerate()
            .filter(|&(index, _)| index != other)
        {
            if branch.first.meets(taken) {
                return None;
            }
            taken = taken.or(branch.first);
            arms.push(Arm {
                first: branch.first,
                steps: self.steps(branch, follow)?,
            });
        }
        Some(Step::Choose(arms, self.steps(&branches[other], follow)?))
    }

    fn repetition(&self, body: &Part, count: Count, follow: Follow) -> Option<Step> {
        let is_exact = count.max == Some(count.min);
        if self.is_nullable(body) || (!is_exact && body.first.meets(follow.first)) {
            return None;
        }
        let steps = self.steps(
            body,
            Follow {
                first: body.first.or(follow.first),
                bytes: None,
            },
        )?;
        Some(if is_exact {
            Step::Times(count.min, steps)
        } else {
            Step::While(Arm {
                first: body.first,
                steps,
            })
        })
    }
}
