//! Cloning and dropping, written out because the compiler's versions recurse once per level.

use alloc::{boxed::Box, vec::Vec};
use core::{iter, mem};

use super::Value;
use super::walk::{Edge, Visit};

/// A copy whose children are still being made.
struct Unfinished {
    node: Value,
    edge: Edge,
}

impl Clone for Value {
    fn clone(&self) -> Self {
        let mut open = Vec::new();
        for step in self.walk() {
            match step {
                Visit::Enter(node, edge) => open.push(Unfinished {
                    node: node.shell(),
                    edge,
                }),
                Visit::Leave(_) => {
                    let done = open.pop().expect("a node is entered before it is left");
                    match open.last_mut() {
                        Some(parent) => parent.node.attach(done.edge, done.node),
                        None => return done.node,
                    }
                }
            }
        }
        unreachable!("a walk ends by leaving the root")
    }
}

impl Drop for Value {
    fn drop(&mut self) {
        // A node is let go only when its children are leaves, so the nested drops stop there.
        let mut path: Vec<Value> = Vec::new();
        loop {
            match path.last_mut().unwrap_or(self).detach_branch() {
                Some(branch) => path.push(branch),
                None if path.pop().is_some() => {}
                None => return,
            }
        }
    }
}

impl Value {
    /// A copy of this node alone, with room for its children.
    fn shell(&self) -> Value {
        let hole = || Box::new(Value::Empty);
        match self {
            Value::Empty => Value::Empty,
            Value::Char(c) => Value::Char(*c),
            Value::Left(_) => Value::Left(hole()),
            Value::Right(_) => Value::Right(hole()),
            Value::Seq(..) => Value::Seq(hole(), hole()),
            Value::Stars(vs) => Value::Stars(Vec::with_capacity(vs.len())),
            Value::Group(name, _) => Value::Group(name.clone(), hole()),
            Value::Text(text) => Value::Text(text.clone()),
        }
    }

    fn attach(&mut self, edge: Edge, child: Value) {
        match (self, edge) {
            (Value::Stars(vs), _) => vs.push(child),
            (Value::Seq(_, v), Edge::Second)
            | (Value::Seq(v, _) | Value::Left(v) | Value::Right(v) | Value::Group(_, v), _) => {
                **v = child;
            }
            (Value::Empty | Value::Char(_) | Value::Text(_), _) => {
                unreachable!("a leaf has no children")
            }
        }
    }

    /// Removes a child that is not a leaf, if one is left.
    fn detach_branch(&mut self) -> Option<Value> {
        let take = |v: &mut Value| v.is_branch().then(|| mem::replace(v, Value::Empty));
        match self {
            Value::Empty | Value::Char(_) | Value::Text(_) => None,
            Value::Left(v) | Value::Right(v) | Value::Group(_, v) => take(v),
            Value::Seq(v1, v2) => take(v1).or_else(|| take(v2)),
            // Popping the leaves too keeps the next call from scanning them again.
            Value::Stars(vs) => iter::from_fn(|| vs.pop()).find(Value::is_branch),
        }
    }

    fn is_branch(&self) -> bool {
        !matches!(self, Value::Empty | Value::Char(_) | Value::Text(_))
    }
}
