//! `bder`, `bsimp` and `bmkeps` (Tan and Urban 2023), with simplification done as the derivative is
//! built.
//!
//! Each function appends its alternatives to a list, which flattens them and leaves out `ZERO`: that
//! is `flts`. In place of `distinctWith`, a thread is *pruned* when an earlier one has the same erased
//! expression and the same stack of erased continuations. The earlier one lies in an earlier branch
//! of a shared `ALTs` and matches all that the later one could, so no value changes. Pruning is our
//! extension: it is tested against the specification, not proved.

use alloc::{boxed::Box, vec::Vec};

use hashbrown::{HashMap, HashSet};

use super::Detail;
use super::spine::{Bits, Link, Mark, Note, Rest, Spine};
use crate::terms::{Letter, TermId, Terms};
use crate::tree::{Context, Contexts, Node, NodeId, Tree};

/// An interned list of the erased expressions that follow a thread.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Stack(u32);

/// What one derivative has met so far.
#[derive(Debug, Default)]
pub(super) struct Seen {
    stacks: HashMap<(TermId, Stack), Stack>,
    /// The threads that have been kept.
    threads: HashSet<Stack>,
    /// The expressions that have been derived. Deriving one again would give only pruned threads.
    derived: HashSet<(Rest, Stack)>,
}

impl Seen {
    /// A measure of the work that it took.
    pub fn steps(&self) -> usize {
        self.derived.len() + self.stacks.len()
    }
}

/// The makings of one derivative.
pub(super) struct Derivation<'a> {
    pub tree: &'a Tree,
    pub terms: &'a mut Terms,
    pub links: &'a mut Vec<Link>,
    pub seen: &'a mut Seen,
    pub detail: Detail,
    pub context: Context,
}

/// Where a derivative goes: after `bits`, in front of `stack`.
#[derive(Clone, Copy)]
struct Slot {
    bits: Bits,
    stack: Stack,
    step: Letter,
}

/// A node as `first` followed by `second`.
struct Parts {
    first: NodeId,
    second: Rest,
}

impl Derivation<'_> {
    /// `bsimp(bder(symbol, spine))`, pruned, or `None` for `ZERO`.
    pub fn bder_simp(&mut self, spine: &Spine, step: Letter) -> Option<Spine> {
        self.seen.stacks.clear();
        self.seen.threads.clear();
        self.seen.derived.clear();
        let mut alternatives = Vec::new();
        self.bder(spine, Stack::default(), step, &mut alternatives);
        bsimp_alts(alternatives)
    }

    fn bder(&mut self, spine: &Spine, stack: Stack, step: Letter, out: &mut Vec<Spine>) {
        match spine {
            Spine::Thread(bits, rest) => self.bder_rest(
                *rest,
                Slot {
                    bits: *bits,
                    stack,
                    step,
                },
                out,
            ),
            Spine::Alts(spines) => {
                for spine in spines {
                    self.bder(spine, stack, step, out);
                }
            }
            Spine::Seq(left, right) => {
                let mut lefts = Vec::new();
                let inner = self.push(*right, stack);
                self.bder(left, inner, step, &mut lefts);
                bsimp_seq(lefts, *right, out);
                if let Some(bits) = self.bmkeps(left) {
                    self.bder_rest(*right, Slot { bits, stack, step }, out);
                }
            }
        }
    }

    /// Loops where the paper's `bder` would recurse to the right. It does recurse once for each level of
    /// the pattern, so the rest of its work is in other functions, to keep its unoptimised frame small.
    fn bder_rest(&mut self, mut rest: Rest, mut slot: Slot, out: &mut Vec<Spine>) {
        while let Rest::Node { node, done } = rest
            && self.seen.derived.insert((rest, slot.stack))
        {
            let Some(Parts { first, second }) = self.begin(node, done, &mut slot.bits) else {
                return self.bder_node(node, slot, out);
            };
            self.bder_seq(first, second, slot, out);
            if !self.may_skip(node, done, first) {
                return;
            }
            slot.bits = self.fuse_empty(slot.bits, Rest::new(first));
            rest = second;
        }
        self.bder_opaque(rest, slot, out);
    }

    /// Splits `node` if it is one thing followed by another, and notes in `bits` that the first begins.
    fn begin(&mut self, node: NodeId, done: u32, bits: &mut Bits) -> Option<Parts> {
        let (first, second) = match *self.tree.node(node) {
            Node::Seq(head, tail) => (head, Rest::new(tail)),
            Node::Rep(body, count) if count.max != Some(done) => {
                *bits = self.fuse(*bits, self.detail.iteration(node, self.tree.facts(node)));
                let done = (done + 1).min(count.max.unwrap_or(count.min.max(1)));
                (body, Rest::Node { node, done })
            }
            Node::Group(body, group, ref name) if self.detail.wants_group(name.is_some()) => {
                *bits = self.fuse(*bits, Some(Mark::Open(group)));
                (body, Rest::Close(group))
            }
            _ => return None,
        };
        Some(Parts { first, second })
    }

    /// Whether `first`, with which `node` begins, may be left empty. An iteration is left empty only
    /// at the end, unless it is required and an assertion allows that just here.
    fn may_skip(&self, node: NodeId, done: u32, first: NodeId) -> bool {
        let nullable = self.tree.facts(first).nullable;
        nullable.contains(self.context)
            && match *self.tree.node(node) {
                Node::Rep(_, count) => nullable != Contexts::ALL && count.after(done).min > 1,
                _ => true,
            }
    }

    /// The derivative of `first`, followed by `second`.
    fn bder_seq(&mut self, first: NodeId, second: Rest, slot: Slot, out: &mut Vec<Spine>) {
        let mut lefts = Vec::new();
        let stack = self.push(second, slot.stack);
        self.bder_rest(Rest::new(first), Slot { stack, ..slot }, &mut lefts);
        bsimp_seq(lefts, second, out);
    }

    fn bder_node(&mut self, node: NodeId, slot: Slot, out: &mut Vec<Spine>) {
        match *self.tree.node(node) {
            Node::Alt(ref branches) => {
                for index in 0..branches.len() {
                    let bits = self.fuse(slot.bits, self.detail.choice(index, branches.len()));
                    self.bder_rest(Rest::new(branches[index]), Slot { bits, ..slot }, out);
                }
            }
            Node::Group(body, ..) => self.bder_rest(Rest::new(body), slot, out),
            _ => self.bder_leaf(node, slot, out),
        }
    }

    fn bder_leaf(&mut self, node: NodeId, slot: Slot, out: &mut Vec<Spine>) {
        match *self.tree.node(node) {
            Node::Set(set) if self.tree.set(set).contains(slot.step.symbol) => {
                self.keep(Rest::One, slot, out)
            }
            Node::And(..) | Node::Not(_) | Node::Project(..) => {
                self.bder_opaque(Rest::Text(self.terms.of(node)), slot, out)
            }
            Node::Encoded(_) => self.bder_opaque(Rest::Char(self.terms.of(node)), slot, out),
            _ => {}
        }
    }

    fn bder_opaque(&mut self, mut rest: Rest, mut slot: Slot, out: &mut Vec<Spine>) {
        if let Rest::Text(_) = rest {
            slot.bits = self.fuse(slot.bits, self.detail.bit(Mark::Z));
        }
        if let Some(term) = rest.term_mut() {
            *term = self.terms.derive(self.tree, *term, slot.step);
            if *term != TermId::ZERO {
                self.keep(rest, slot, out);
            }
        }
    }

    /// Adds a thread, unless it is pruned.
    fn keep(&mut self, rest: Rest, slot: Slot, out: &mut Vec<Spine>) {
        let whole = self.push(rest, slot.stack);
        if self.seen.threads.insert(whole) {
            out.push(Spine::Thread(slot.bits, rest));
        }
    }

    fn push(&mut self, rest: Rest, stack: Stack) -> Stack {
        let fresh = Stack(self.seen.stacks.len() as u32 + 1);
        match self.erase(rest) {
            TermId::ONE => stack,
            term => *self.seen.stacks.entry((term, stack)).or_insert(fresh),
        }
    }

    fn erase(&mut self, rest: Rest) -> TermId {
        match rest {
            Rest::One | Rest::Close(_) => TermId::ONE,
            Rest::Text(term) | Rest::Char(term) => term,
            Rest::Node { node, done } => match *self.tree.node(node) {
                Node::Rep(body, count) if done > 0 => {
                    self.terms.rep(self.terms.of(body), count.after(done))
                }
                _ => self.terms.of(node),
            },
        }
    }

    /// The bits of the POSIX way for `spine` to match the empty string here, if it can.
    pub fn bmkeps(&mut self, spine: &Spine) -> Option<Bits> {
        match spine {
            Spine::Thread(bits, rest) => {
                self.bnullable(*rest).then(|| self.fuse_empty(*bits, *rest))
            }
            Spine::Alts(spines) => spines.iter().find_map(|spine| self.bmkeps(spine)),
            Spine::Seq(left, right) if self.bnullable(*right) => {
                self.bmkeps(left).map(|bits| self.fuse_empty(bits, *right))
            }
            Spine::Seq(..) => None,
        }
    }

    fn bnullable(&mut self, rest: Rest) -> bool {
        let term = self.erase(rest);
        self.terms.summary(term).nullable.contains(self.context)
    }

    fn fuse(&mut self, bits: Bits, mark: Option<Mark>) -> Bits {
        mark.map_or(bits, |mark| self.link(bits, Note::Mark(mark)))
    }

    /// Appends `bmkeps(rest)` to `bits`.
    fn fuse_empty(&mut self, bits: Bits, rest: Rest) -> Bits {
        match rest {
            Rest::One | Rest::Char(_) => bits,
            Rest::Text(_) => self.fuse(bits, self.detail.bit(Mark::S)),
            Rest::Close(group) => self.fuse(bits, Some(Mark::Close(group))),
            Rest::Node { node, .. } if !self.detail.wants_any_of(self.tree.facts(node)) => bits,
            Rest::Node { node, done } => match *self.tree.node(node) {
                Node::Rep(_, count) if done >= count.min.max(1) => {
                    self.fuse(bits, self.detail.bit(Mark::S))
                }
                _ => self.link(bits, Note::Empty { node, done }),
            },
        }
    }

    fn link(&mut self, before: Bits, note: Note) -> Bits {
        self.links.push(Link { before, note });
        Bits::Link(self.links.len() as u32 - 1)
    }
}

/// The paper's `bsimp_ALTs`.
fn bsimp_alts(mut alternatives: Vec<Spine>) -> Option<Spine> {
    if alternatives.len() > 1 {
        Some(Spine::Alts(alternatives))
    } else {
        alternatives.pop()
    }
}

/// The paper's `bsimp_SEQ`.
fn bsimp_seq(lefts: Vec<Spine>, right: Rest, out: &mut Vec<Spine>) {
    match bsimp_alts(lefts) {
        None => {}
        Some(Spine::Thread(bits, Rest::One)) => out.push(Spine::Thread(bits, right)),
        Some(left) => out.push(Spine::Seq(Box::new(left), right)),
    }
}
