//! Finds the rules whose token can be certain before its groups are, as that of `(?<last>a)$|(?<inner>a)` is.

use posix_lex_derivatives::rules::Rules;
use posix_lex_derivatives::syntax::Dialect;
use posix_lex_derivatives::tree::{Node, NodeId, Tree};

use crate::parse::Input;

/// The numbers of the rules whose groups can be read, and may depend on the symbol after the token.
pub fn groups_look_ahead(input: &Input, rules: &Rules) -> Vec<u32> {
    if !rules.tree.has_assertions() {
        return Vec::new();
    }
    let ends = ends_in_assertion(&rules.tree);
    let is_own = input.options.dialect == Dialect::Own;
    let looks = rules.ids().filter(|&rule| {
        let body = rules.get(rule).pattern.body;
        let has_callback = input.rules[rule.index()].rule.callback.is_some();
        ends[body.index()] && (rules.tree.facts(body).has_names || is_own && has_callback)
    });
    looks.map(|rule| rule.0).collect()
}

/// For each node, whether an assertion can stand at the end of a match. A node comes after its parts.
fn ends_in_assertion(tree: &Tree) -> Vec<bool> {
    let mut all: Vec<bool> = Vec::new();
    for node in tree.nodes() {
        let ends = |part: &NodeId| all[part.index()];
        all.push(match node {
            Node::Empty | Node::Set(_) | Node::Encoded(_) => false,
            Node::Assert(_) => true,
            Node::Seq(head, tail) => ends(tail) || tree.facts(*tail).min_len == 0 && ends(head),
            Node::Alt(branches) => branches.iter().any(ends),
            Node::And(left, right) => ends(left) || ends(right),
            Node::Rep(body, _) | Node::Group(body, ..) | Node::Project(body, _) => ends(body),
            Node::Not(body) => tree.facts(*body).has_assertions,
        });
    }
    all
}
