//! Finds the named groups of a short token with one bit for each position, and no loop over its bytes.
//!
//! This is the definition of the POSIX value, worked out on sets of positions. Going back from the end gives
//! the positions from which the rest of a sequence matches. Each item then takes the last of them that it can
//! reach, and an alternation takes the first branch that spans its text.

use alloc::{boxed::Box, vec, vec::Vec};

use posix_lex_core::support::id::GroupId;

use super::parts::Part;
use crate::tree::{ByteSet, Count, Node, NodeId, Tree};

/// Larger patterns get no sieve, since all of it runs for every token.
const MAX_NODES: usize = 64;
const MAX_CLASSES: usize = 10;

/// The texts that a part of a pattern matches.
#[derive(Clone, Debug)]
pub enum Language {
    /// One of these bytes.
    Byte(ByteSet),
    /// Any number of them.
    Run(ByteSet),
    /// Each in turn.
    Seq(Vec<Language>),
    /// Any of them.
    Alt(Vec<Language>),
    /// Any number of iterations. There is no other `Star` inside.
    Star(Box<Language>),
}

/// A part of a pattern.
#[derive(Clone, Debug)]
pub struct Piece {
    /// What it matches.
    pub language: Language,
    /// The length of every match, if they have one length.
    pub bytes: Option<usize>,
    /// Its named groups.
    pub inside: Inside,
}

/// How the text of a piece is shared out.
#[derive(Clone, Debug)]
pub enum Inside {
    /// It has no named group.
    Nothing,
    /// It is an occurrence of the group.
    Group(GroupId, Box<Inside>),
    /// From left to right, each piece is as long as the rest allows.
    Seq(Vec<Piece>),
    /// The first piece that matches takes it.
    Alt(Vec<Piece>),
}

/// How to find the groups of those of a rule's tokens that are ASCII and at most [`Sieve::LONGEST`] bytes.
#[derive(Clone, Debug)]
pub struct Sieve {
    /// The groups of the whole token.
    pub inside: Inside,
    /// The bytes of the pattern, in the classes that it tells apart.
    pub classes: Vec<ByteSet>,
    /// Whether the rule has tokens that are not ASCII.
    pub has_others: bool,
}

impl Sieve {
    /// A token has one more position than it has bytes.
    pub const LONGEST: usize = u64::BITS as usize - 1;

    /// A sieve for the named groups under `body`, if it is small and has no assertion, no opaque text, no group
    /// in a repetition, and no loop inside a loop but over single bytes.
    pub fn new(tree: &Tree, body: NodeId) -> Option<Self> {
        let part = Part::new(tree, body, true)?;
        let mut builder = Builder {
            tree,
            classes: vec![part.all],
            nodes: 0,
        };
        builder.language(&part, false)?;
        (builder.nodes <= MAX_NODES && builder.classes.len() <= MAX_CLASSES).then_some(())?;
        Some(Self {
            inside: builder.inside(&part)?,
            classes: builder.classes,
            has_others: Part::new(tree, body, false)?.all.meets(ByteSet::HIGH),
        })
    }

    /// The positions at which a run of the bytes at `mask` can end, if it starts at one of `starts`.
    #[inline(always)]
    pub fn run_ends(starts: u64, mask: u64) -> u64 {
        // The carry passes along the run.
        ((starts & mask).wrapping_add(mask) ^ mask) | starts
    }

    /// The positions at which such a run can start, if it ends at one of `ends`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run_starts(mut ends: u64, mut mask: u64) -> u64 {
        for distance in [1, 2, 4, 8, 16, 32] {
            ends |= mask & (ends >> distance);
            mask &= mask >> distance;
        }
        ends
    }

    /// The same, in fewer steps, where `end` holds one position at most.
    #[inline(always)]
    pub fn run_starts_of_one(end: u64, mask: u64) -> u64 {
        let before = end.saturating_sub(1);
        let first = Self::last((before & !mask) << 1);
        end | (before & (u64::MAX << first))
    }

    /// The positions that any number of `step`s lead to from `positions`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn repeat(mut positions: u64, step: impl Fn(u64) -> u64) -> u64 {
        let mut fresh = positions;
        while fresh != 0 {
            fresh = step(fresh) & !positions;
            positions |= fresh;
        }
        positions
    }

    /// The last of `positions`, which are not none.
    #[inline(always)]
    pub fn last(positions: u64) -> usize {
        (positions | 1).ilog2() as usize
    }
}

struct Builder<'a> {
    tree: &'a Tree,
    classes: Vec<ByteSet>,
    nodes: usize,
}

impl Builder<'_> {
    fn inside(&mut self, part: &Part) -> Option<Inside> {
        Some(match self.tree.node(part.node) {
            _ if !self.tree.facts(part.node).has_names => Inside::Nothing,
            Node::Seq(..) => Inside::Seq(self.pieces(&part.children)?),
            Node::Alt(_) => Inside::Alt(self.pieces(&part.children)?),
            Node::Group(_, _, None) => self.inside(&part.children[0])?,
            Node::Group(_, group, _) => {
                Inside::Group(*group, self.inside(&part.children[0])?.into())
            }
            _ => return None,
        })
    }

    fn pieces(&mut self, parts: &[Part]) -> Option<Vec<Piece>> {
        let mut pieces = Vec::new();
        for part in parts {
            self.nodes = 0;
            pieces.push(Piece {
                language: self.language(part, false)?,
                bytes: part.bytes,
                inside: self.inside(part)?,
            });
        }
        Some(pieces)
    }

    fn language(&mut self, part: &Part, is_in_loop: bool) -> Option<Language> {
        self.nodes += 1;
        if self.nodes > MAX_NODES {
            return None;
        }
        let mut children = Vec::new();
        match *self.tree.node(part.node) {
            Node::Empty | Node::Seq(..) | Node::Alt(_) | Node::Group(..) => {
                for child in &part.children {
                    children.push(self.language(child, is_in_loop)?);
                }
            }
            Node::Set(_) | Node::Encoded(_) => return Some(self.byte(part.first)),
            Node::Rep(_, count) => return self.repetition(&part.children[0], count, is_in_loop),
            Node::Assert(_) | Node::And(..) | Node::Not(_) | Node::Project(..) => return None,
        }
        Some(match self.tree.node(part.node) {
            Node::Alt(_) => Language::Alt(children),
            _ => Language::Seq(children),
        })
    }

    /// Counts are unrolled, which changes no language.
    fn repetition(&mut self, body: &Part, count: Count, is_in_loop: bool) -> Option<Language> {
        let mut items = Vec::new();
        for done in 0..count.max.unwrap_or(count.min) {
            let item = self.language(body, is_in_loop)?;
            items.push(if done < count.min {
                item
            } else {
                Language::Alt(vec![item, Language::Seq(Vec::new())])
            });
        }
        if count.max.is_none() {
            items.push(match self.language(body, true)? {
                Language::Byte(bytes) => Language::Run(bytes),
                _ if is_in_loop => return None,
                other => Language::Star(other.into()),
            });
        }
        Some(Language::Seq(items))
    }

    fn byte(&mut self, bytes: ByteSet) -> Language {
        for index in 0..self.classes.len() {
            let class = self.classes[index];
            if class.meets(bytes) && class.meets(bytes.complement()) {
                self.classes[index] = class.and(bytes);
                self.classes.push(class.and(bytes.complement()));
            }
        }
        Language::Byte(bytes)
    }
}
