//! The derivative of a term, with sequences distributed over alternatives so that equal
//! continuations merge.
//!
//! A work list replaces recursion. Only intersections, complements and projections recurse, and
//! they nest no deeper than in the pattern.

use alloc::vec::Vec;

use posix_lex_core::symbol::Symbol;

use super::{Term, Terms};
use crate::terms::TermId;
use crate::tree::{Context, Count, Node, SetId, Tree};

/// A symbol to derive by, and the position in front of it.
#[derive(Clone, Copy, Debug)]
pub struct Letter {
    /// The symbol.
    pub symbol: Symbol,
    /// The position.
    pub context: Context,
}

/// The derivative of `head`, to be followed by `tail`.
#[derive(Clone, Copy, Debug)]
struct Task {
    head: TermId,
    tail: TermId,
}

/// Notes on one term that spare repeated work.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Scratch {
    /// The pass that last visited the term, and with what tail.
    visit: u64,
    tail: TermId,
    /// The step for which `derivative` holds.
    step: u64,
    derivative: TermId,
    /// For a repetition, what is left after one iteration; `ZERO` until it is needed.
    pub(super) rest: TermId,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Deriving {
    /// Hands out numbers for passes and steps.
    clock: u64,
    work: u64,
    tasks: Vec<Task>,
    spare: Vec<TermId>,
}

impl Deriving {
    fn tick(&mut self) -> u64 {
        self.clock += 1;
        self.clock
    }
}

impl Terms {
    /// How many terms have been visited so far, for budgets.
    pub fn work(&self) -> u64 {
        self.deriving.work
    }

    /// The derivative of `term` by `step`.
    pub fn derive(&mut self, tree: &Tree, term: TermId, step: Letter) -> TermId {
        let number = self.deriving.tick();
        self.derive_once(tree, term, step, number)
    }

    fn derive_once(&mut self, tree: &Tree, term: TermId, step: Letter, number: u64) -> TermId {
        let scratch = &self.entries[term.index()].scratch;
        if scratch.step == number {
            return scratch.derivative;
        }
        let pass = self.deriving.tick();
        let mut found = core::mem::take(&mut self.deriving.spare);
        found.clear();
        let floor = self.deriving.tasks.len();
        self.deriving.tasks.push(Task {
            head: term,
            tail: TermId::ONE,
        });
        while self.deriving.tasks.len() > floor
            && let Some(task) = self.deriving.tasks.pop()
        {
            if let Some(opaque) = self.expand(tree, task, step, pass, &mut found) {
                let derivative = self.derive_opaque(tree, opaque, step, number);
                found.push(self.seq(derivative, task.tail));
            }
        }
        let derivative = self.alt(&mut found);
        self.deriving.spare = found;
        let scratch = &mut self.entries[term.index()].scratch;
        (scratch.step, scratch.derivative) = (number, derivative);
        derivative
    }

    /// Does one task, or returns its head if that needs recursion.
    #[inline]
    fn expand(
        &mut self,
        tree: &Tree,
        Task { head, tail }: Task,
        step: Letter,
        pass: u64,
        found: &mut Vec<TermId>,
    ) -> Option<TermId> {
        self.deriving.work += 1;
        let entry = &mut self.entries.as_mut_slice()[head.index()];
        if entry.scratch.visit == pass && entry.scratch.tail.0 == tail.0 {
            return None;
        }
        (entry.scratch.visit, entry.scratch.tail) = (pass, tail);
        match entry.term {
            Term::Zero | Term::One | Term::Assert(_) => {}
            Term::Set(set) => {
                if tree.set(set).contains(step.symbol) {
                    found.push(tail);
                }
            }
            Term::Seq(first, second) => {
                if self.summary(first).nullable.contains(step.context) {
                    self.deriving.tasks.push(Task { head: second, tail });
                }
                self.enter(tree, first, step, found, |terms| terms.seq(second, tail));
            }
            Term::Alt(ref branches) => {
                for &head in branches {
                    self.deriving.tasks.push(Task { head, tail });
                }
            }
            Term::Rep(body, count) => self.enter(tree, body, step, found, |terms| {
                let rest = terms.rest_of(head, body, count, step.context);
                terms.seq(rest, tail)
            }),
            Term::And(_) | Term::Not(_) | Term::Project(..) => return Some(head),
        }
        None
    }

    /// Derives `head`, building what follows it only if a set does not rule it out first.
    #[inline(always)]
    fn enter(
        &mut self,
        tree: &Tree,
        head: TermId,
        step: Letter,
        found: &mut Vec<TermId>,
        tail: impl FnOnce(&mut Self) -> TermId,
    ) {
        if let Term::Set(set) = self.entries.as_slice()[head.index()].term {
            if tree.set(set).contains(step.symbol) {
                found.push(tail(self));
            }
        } else {
            let tail = tail(self);
            self.deriving.tasks.push(Task { head, tail });
        }
    }

    /// What is left of the repetition `rep` once an iteration has begun in `context`.
    fn rest_of(&mut self, rep: TermId, body: TermId, count: Count, context: Context) -> TermId {
        if count.min > 1 && self.summary(body).nullable.contains(context) {
            // An assertion lets the body be empty here, so the required iterations can all come first.
            return self.rep(
                body,
                Count {
                    min: 0,
                    ..count.after(1)
                },
            );
        }
        if self.entries[rep.index()].scratch.rest == TermId::ZERO {
            self.entries[rep.index()].scratch.rest = self.rep(body, count.after(1));
        }
        self.entries[rep.index()].scratch.rest
    }

    fn derive_opaque(&mut self, tree: &Tree, term: TermId, step: Letter, number: u64) -> TermId {
        match self.entries[term.index()].term {
            Term::And(ref parts) => {
                let mut parts = parts.to_vec();
                for part in &mut parts {
                    *part = self.derive_once(tree, *part, step, number);
                }
                self.and(parts)
            }
            Term::Not(body) => {
                let derivative = self.derive_once(tree, body, step, number);
                self.not(derivative)
            }
            Term::Project(body, map) => {
                let mut derivatives = Vec::new();
                for part in preimages(tree, map) {
                    if tree.set(part.image).contains(step.symbol) {
                        derivatives.push(self.derive(
                            tree,
                            body,
                            Letter {
                                symbol: part.source,
                                ..step
                            },
                        ));
                    }
                }
                let union = self.alt(&mut derivatives);
                self.project(union, map)
            }
            _ => unreachable!("`expand` derives every other term"),
        }
    }

    /// Adds to `sets` every set that the first symbol is tested against when `term` is derived.
    /// Symbols on which they all agree give the same derivative in the same context.
    pub fn first_sets(&mut self, tree: &Tree, term: TermId, sets: &mut Vec<SetId>) {
        let pass = self.deriving.tick();
        let mut todo = core::mem::take(&mut self.deriving.spare);
        todo.clear();
        todo.push(term);
        while let Some(term) = todo.pop() {
            self.deriving.work += 1;
            if core::mem::replace(&mut self.entries[term.index()].scratch.visit, pass) == pass {
                continue;
            }
            match self.entries[term.index()].term {
                Term::Zero | Term::One | Term::Assert(_) => {}
                Term::Set(set) => sets.push(set),
                Term::Seq(first, second) if self.summary(first).nullable.any() => {
                    todo.extend([first, second])
                }
                Term::Seq(body, _) | Term::Rep(body, _) | Term::Not(body) => todo.push(body),
                Term::Alt(ref list) | Term::And(ref list) => todo.extend_from_slice(list),
                Term::Project(_, map) => {
                    sets.extend(preimages(tree, map).iter().map(|part| part.image))
                }
            }
        }
        self.deriving.spare = todo;
    }
}

fn preimages(tree: &Tree, map: crate::tree::NodeId) -> &[crate::tree::Preimage] {
    match tree.node(map) {
        Node::Project(_, parts) => parts,
        _ => unreachable!("a projection names the node it came from"),
    }
}
