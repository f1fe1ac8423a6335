//! The equations of `bmkeps` on the nodes of a pattern, worked out only for the thread that won.

use alloc::vec::Vec;

use super::{Detail, Mark};
use crate::tree::{Context, Node, NodeId, Tree};

/// What is left to report of an empty match.
#[derive(Clone, Copy, Debug)]
pub(super) enum Pending {
    Mark(Mark),
    Node(NodeId),
    Iterations {
        rep: NodeId,
        body: NodeId,
        count: u32,
    },
}

/// The empty match of a node at one position.
pub(super) struct EmptyMatch<'a> {
    pub tree: &'a Tree,
    pub detail: Detail,
    pub context: Context,
    pub pending: &'a mut Vec<Pending>,
}

impl EmptyMatch<'_> {
    /// Reports `bmkeps` of `node` after `done` iterations, last mark first.
    pub fn report(&mut self, node: NodeId, done: u32, report: &mut dyn FnMut(Mark)) {
        self.expand(node, done);
        while let Some(pending) = self.pending.pop() {
            match pending {
                Pending::Mark(mark) => report(mark),
                Pending::Node(node) => self.expand(node, 0),
                Pending::Iterations { count: 0, .. } => {}
                Pending::Iterations { rep, body, count } => {
                    self.pending.push(Pending::Iterations {
                        rep,
                        body,
                        count: count - 1,
                    });
                    self.mark(self.detail.iteration(rep, self.tree.facts(rep)));
                    self.pending.push(Pending::Node(body));
                }
            }
        }
    }

    fn mark(&mut self, mark: Option<Mark>) {
        self.pending.extend(mark.map(Pending::Mark));
    }

    /// Pushes the parts of `bmkeps(node)` in order.
    fn expand(&mut self, node: NodeId, done: u32) {
        let (tree, detail, context) = (self.tree, self.detail, self.context);
        let is_nullable = |node: NodeId| tree.facts(node).nullable.contains(context);
        match *tree.node(node) {
            _ if !detail.wants_any_of(tree.facts(node)) => {}
            Node::Empty | Node::Assert(_) | Node::Set(_) | Node::Encoded(_) => {}
            Node::Seq(head, tail) => self.pending.extend([head, tail].map(Pending::Node)),
            Node::Alt(ref branches) => {
                if let Some(index) = branches.iter().position(|&branch| is_nullable(branch)) {
                    self.mark(detail.choice(index, branches.len()));
                    self.pending.push(Pending::Node(branches[index]));
                }
            }
            Node::Rep(body, count) => {
                let required = count.after(done).min;
                let count = match detail {
                    Detail::Captures => u32::from(
                        required > 0 || (done == 0 && count.max != Some(0) && is_nullable(body)),
                    ),
                    Detail::Code | Detail::Fields => required,
                };
                self.pending.push(Pending::Iterations {
                    rep: node,
                    body,
                    count,
                });
                self.mark(detail.bit(Mark::S));
            }
            Node::Group(body, group, ref name) => {
                let wanted = detail.wants_group(name.is_some());
                self.mark(wanted.then_some(Mark::Open(group)));
                self.pending.push(Pending::Node(body));
                self.mark(wanted.then_some(Mark::Close(group)));
            }
            Node::And(..) | Node::Not(_) | Node::Project(..) => self.mark(detail.bit(Mark::S)),
        }
    }
}
