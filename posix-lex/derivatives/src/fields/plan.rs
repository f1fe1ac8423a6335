//! Finds the named groups of a token in one pass from left to right.
//!
//! The token is known to match, so a plan checks nothing: it steps over what has a fixed length, and
//! looks at one byte to make each choice. A part may also end at the last separator of the token. A plan
//! exists only where that always decides, so the pattern can match in only one way, which is then the
//! POSIX way.

use alloc::vec::Vec;

use posix_lex_core::support::id::GroupId;
use posix_lex_core::symbol::Unit;

use super::parts::Part;
use crate::tree::{ByteSet, Count, Node, NodeId, Tree};

/// A run of up to so many different bytes is taken for a number.
const DIGITS: u32 = 10;

/// One step of a plan. Each moves a cursor through the token.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Instruction {
    /// Passes so many bytes.
    Bytes(usize),
    /// Passes so many characters.
    Chars(usize),
    /// Goes to the next of these bytes, or to the end.
    Until(ByteSet),
    /// Passes a run of these few ASCII bytes. It is taken for a number, and so to be short.
    Number(ByteSet),
    /// Goes to the last of these bytes in the token, which has one.
    Last(ByteSet),
    /// Goes to so many bytes before the end.
    BeforeEnd(usize),
    /// What these steps pass is an occurrence of the group.
    Group(GroupId, Vec<Instruction>),
    /// Takes the arm that has the next byte, or else the other steps.
    Choose(Vec<Arm>, Vec<Instruction>),
    /// Takes the arm for as long as it has the next byte.
    While(Arm),
    /// Takes the steps so many times.
    Times(u32, Vec<Instruction>),
}

/// Steps for a text that starts with one of some bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Arm {
    /// The bytes.
    pub first: ByteSet,
    /// The steps.
    pub steps: Vec<Instruction>,
}

/// How to find the groups of a rule's tokens.
#[derive(Clone, Debug)]
pub struct Plan {
    /// The steps.
    pub steps: Vec<Instruction>,
    /// Whether they are right only for a token that is all ASCII. In `\S+\s+`, for example, the first
    /// byte of a character does not always say which class it is in.
    pub ascii_only: bool,
}

impl Plan {
    /// A plan for the named groups under `body`, if there is one.
    pub fn new(tree: &Tree, body: NodeId) -> Option<Self> {
        [false, true].into_iter().find_map(|ascii_only| {
            let part = Part::new(tree, body, ascii_only)?;
            let mut steps = Planner { tree }.steps(&part, Follow::end())?;
            trim(&mut steps);
            Some(Self { steps, ascii_only })
        })
    }
}

/// Drops the steps after the last group.
fn trim(steps: &mut Vec<Instruction>) {
    fn finds_group(step: &Instruction) -> bool {
        match step {
            Instruction::Group(..) => true,
            Instruction::Choose(arms, other) => arms
                .iter()
                .flat_map(|arm| &arm.steps)
                .chain(other)
                .any(finds_group),
            Instruction::While(Arm { steps, .. }) | Instruction::Times(_, steps) => {
                steps.iter().any(finds_group)
            }
            Instruction::Bytes(_)
            | Instruction::Chars(_)
            | Instruction::Until(_)
            | Instruction::Number(_)
            | Instruction::Last(_)
            | Instruction::BeforeEnd(_) => false,
        }
    }
    steps.truncate(
        steps
            .iter()
            .rposition(finds_group)
            .map_or(0, |last| last + 1),
    );
}

/// What comes after a part, up to the end of the token.
#[derive(Clone, Copy)]
struct Follow {
    first: ByteSet,
    later: ByteSet,
    may_be_empty: bool,
    bytes: Option<usize>,
}

impl Follow {
    fn end() -> Self {
        Self {
            first: ByteSet::default(),
            later: ByteSet::default(),
            may_be_empty: true,
            bytes: Some(0),
        }
    }
}

struct Planner<'a> {
    tree: &'a Tree,
}

impl Planner<'_> {
    fn is_nullable(&self, part: &Part) -> bool {
        self.tree.facts(part.node).nullable.any()
    }

    fn plan(&self, part: &Part, follow: Follow, steps: &mut Vec<Instruction>) -> Option<()> {
        if let Some(step) = self.pass(part, follow) {
            match (steps.last_mut(), step) {
                (Some(Instruction::Bytes(earlier)), Instruction::Bytes(more)) => {
                    *earlier = earlier.checked_add(more)?
                }
                (_, Instruction::Bytes(0)) => {}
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
            Node::Group(_, group, Some(_)) => steps.push(Instruction::Group(
                *group,
                self.steps(&part.children[0], follow)?,
            )),
            Node::Group(_, _, None) => self.plan(&part.children[0], follow, steps)?,
            _ => return None,
        }
        Some(())
    }

    fn steps(&self, part: &Part, follow: Follow) -> Option<Vec<Instruction>> {
        let mut steps = Vec::new();
        self.plan(part, follow, &mut steps).map(|()| steps)
    }

    /// One step that passes `part`, if it has no named group and its end can be found without its shape.
    fn pass(&self, part: &Part, follow: Follow) -> Option<Instruction> {
        let facts = self.tree.facts(part.node);
        if facts.has_names {
            None
        } else if let Some(bytes) = part.bytes {
            Some(Instruction::Bytes(bytes))
        } else if let Some(bytes) = follow.bytes {
            Some(Instruction::BeforeEnd(bytes))
        } else if facts.min_len == facts.max_len && self.tree.unit == Unit::Char {
            facts.min_len.try_into().ok().map(Instruction::Chars)
        } else if part.all.meets(follow.first) {
            let is_last = !follow.may_be_empty && !follow.first.meets(follow.later);
            is_last.then_some(Instruction::Last(follow.first))
        } else if part.all.count() <= DIGITS && !part.all.meets(ByteSet::HIGH) {
            Some(Instruction::Number(part.all))
        } else {
            Some(Instruction::Until(follow.first))
        }
    }

    fn sequence(
        &self,
        items: &[Part],
        mut follow: Follow,
        steps: &mut Vec<Instruction>,
    ) -> Option<()> {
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
                later: item.later.or(follow.first).or(follow.later),
                may_be_empty: follow.may_be_empty && self.is_nullable(item),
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
        steps.extend(shortcut.map(|(bytes, _)| Instruction::BeforeEnd(bytes)));
        Some(())
    }

    fn choice(&self, branches: &[Part], follow: Follow) -> Option<Instruction> {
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
        Some(Instruction::Choose(
            arms,
            self.steps(&branches[other], follow)?,
        ))
    }

    fn repetition(&self, body: &Part, count: Count, follow: Follow) -> Option<Instruction> {
        let is_exact = count.max == Some(count.min);
        if self.is_nullable(body) || (!is_exact && body.first.meets(follow.first)) {
            return None;
        }
        let steps = self.steps(
            body,
            Follow {
                first: body.first.or(follow.first),
                later: body.all.or(follow.first).or(follow.later),
                bytes: None,
                ..follow
            },
        )?;
        Some(if is_exact {
            Instruction::Times(count.min, steps)
        } else {
            Instruction::While(Arm {
                first: body.first,
                steps,
            })
        })
    }
}
