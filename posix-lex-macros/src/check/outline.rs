//! The named groups of a pattern, and how they nest.

use std::sync::Arc;

use posix_lex_core::support::id::GroupId;
use posix_lex_derivatives::tree::{Node, NodeId, Tree};

/// A named group that can capture.
pub struct Named {
    pub id: GroupId,
    pub name: Arc<str>,
    /// The pattern inside it.
    pub body: NodeId,
    /// The nearest named group around it.
    pub parent: Option<GroupId>,
    /// Whether it lies in a repetition that can have several iterations.
    pub repeats: bool,
}

/// The named groups of one pattern.
pub struct Outline {
    /// In the order in which they open, which is that of their numbers.
    pub groups: Vec<Named>,
    /// In the order in which they close.
    pub closing: Vec<GroupId>,
}

/// What is left to do in a walk over a pattern.
enum Visit {
    Enter {
        node: NodeId,
        parent: Option<GroupId>,
        repeats: bool,
    },
    Close(GroupId),
}

impl Outline {
    pub fn new(tree: &Tree, root: NodeId) -> Self {
        let enter = |node, parent, repeats| Visit::Enter {
            node,
            parent,
            repeats,
        };
        let (mut groups, mut closing) = (Vec::new(), Vec::new());
        let mut todo = vec![enter(root, None, false)];
        while let Some(visit) = todo.pop() {
            let (node, parent, repeats) = match visit {
                Visit::Enter { node, .. } if !tree.facts(node).has_names => continue,
                Visit::Enter {
                    node,
                    parent,
                    repeats,
                } => (node, parent, repeats),
                Visit::Close(group) => {
                    closing.push(group);
                    continue;
                }
            };
            let part = |&node: &NodeId| enter(node, parent, repeats);
            match tree.node(node) {
                Node::Seq(head, tail) => todo.extend([tail, head].map(part)),
                Node::Alt(branches) => todo.extend(branches.iter().rev().map(part)),
                Node::Rep(body, count) => {
                    let again = count.max.is_none_or(|max| max > 1);
                    todo.push(enter(*body, parent, repeats || again));
                }
                Node::Group(body, _, None) => todo.push(part(body)),
                Node::Group(body, id, Some(name)) => {
                    todo.extend([Visit::Close(*id), enter(*body, Some(*id), repeats)]);
                    groups.push(Named {
                        id: *id,
                        name: name.clone(),
                        body: *body,
                        parent,
                        repeats,
                    });
                }
                _ => {}
            }
        }
        Self { groups, closing }
    }

    /// One of the groups.
    pub fn get(&self, id: GroupId) -> &Named {
        &self.groups[self.groups.partition_point(|group| group.id < id)]
    }

    /// Whether a group around `group` passes `test`.
    pub fn lies_in(&self, group: &Named, test: impl Fn(&Named) -> bool) -> bool {
        let parent = |group: &Named| group.parent.map(|id| self.get(id));
        std::iter::successors(parent(group), |group| parent(group)).any(test)
    }

    /// The groups directly inside any of `parents`.
    pub fn inside(&self, parents: &[GroupId]) -> Vec<&Named> {
        let is_inside = |group: &&Named| group.parent.is_some_and(|id| parents.contains(&id));
        self.groups.iter().filter(is_inside).collect()
    }
}

/// The names of `groups`, in order of first appearance.
pub fn names<'a>(groups: &[&'a Named]) -> Vec<&'a str> {
    let mut names: Vec<&str> = Vec::new();
    for group in groups {
        if !names.contains(&&*group.name) {
            names.push(&group.name);
        }
    }
    names
}

/// Those of `groups` that are called `name`.
pub fn called(groups: &[&Named], name: &str) -> Vec<GroupId> {
    let called = groups.iter().filter(|group| *group.name == *name);
    called.map(|group| group.id).collect()
}
