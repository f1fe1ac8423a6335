//! The depth-first traversal on which the other operations are built. Its stack is on the heap
//! and holds one frame per level, however many iterations a repetition has.

use alloc::vec::Vec;

use super::Value;

/// How a node hangs from its parent.
#[derive(Clone, Copy)]
pub(super) enum Edge {
    Root,
    Left,
    Right,
    First,
    Second,
    Iteration(usize),
    Group,
}

/// Each node is entered, then its children are walked in order, then it is left.
#[derive(Clone, Copy)]
pub(super) enum Visit<'v> {
    Enter(&'v Value, Edge),
    Leave(&'v Value),
}

/// A node that has been entered and not yet left.
struct Frame<'v> {
    node: &'v Value,
    visited: usize,
}

impl<'v> Frame<'v> {
    fn next_step(&mut self) -> Visit<'v> {
        let index = self.visited;
        self.visited += 1;
        match (self.node, index) {
            (Value::Left(v), 0) => Visit::Enter(v, Edge::Left),
            (Value::Right(v), 0) => Visit::Enter(v, Edge::Right),
            (Value::Seq(v, _), 0) => Visit::Enter(v, Edge::First),
            (Value::Seq(_, v), 1) => Visit::Enter(v, Edge::Second),
            (Value::Stars(vs), i) if i < vs.len() => Visit::Enter(&vs[i], Edge::Iteration(i)),
            (Value::Group(_, v), 0) => Visit::Enter(v, Edge::Group),
            _ => Visit::Leave(self.node),
        }
    }
}

pub(super) struct Walk<'v> {
    root: Option<&'v Value>,
    open: Vec<Frame<'v>>,
}

impl<'v> Iterator for Walk<'v> {
    type Item = Visit<'v>;

    fn next(&mut self) -> Option<Visit<'v>> {
        let step = match self.open.last_mut() {
            Some(frame) => frame.next_step(),
            None => Visit::Enter(self.root.take()?, Edge::Root),
        };
        match step {
            Visit::Enter(node, _) => self.open.push(Frame { node, visited: 0 }),
            Visit::Leave(_) => _ = self.open.pop(),
        }
        Some(step)
    }
}

impl Value {
    pub(super) fn walk(&self) -> Walk<'_> {
        Walk {
            root: Some(self),
            open: Vec::new(),
        }
    }

    /// This node and all below it, in preorder.
    pub(super) fn nodes(&self) -> impl Iterator<Item = &Value> {
        self.walk().filter_map(|step| match step {
            Visit::Enter(node, _) => Some(node),
            Visit::Leave(_) => None,
        })
    }
}
