//! How logos ranks rules: by a priority that it computes, and never by their order.

use std::sync::Arc;

use posix_lex_core::automaton::{Draw, Program, draws};
use posix_lex_core::id::NodeId;
use posix_lex_core::tree::{Specificity, Tree};
use syn::Lit;

use super::example::quoted;
use crate::errors::Errors;
use crate::parse::{Owned, Pattern};

/// The priority of a rule that has none of its own, and whose pattern is at `root`.
pub fn priority(pattern: &Pattern, tree: &Tree, root: NodeId) -> i32 {
    let Specificity(points) = match &pattern.lit {
        Lit::Str(text) if pattern.is_literal => Specificity::of_token(text.value().as_bytes()),
        Lit::ByteStr(bytes) if pattern.is_literal => Specificity::of_token(&bytes.value()),
        _ => Specificity::of_regex(tree, root),
    };
    points.try_into().unwrap_or(i32::MAX)
}

/// Reports the rules of `program`, which are `written`, that only their order would tell apart.
pub fn report_draws(program: &Arc<Program>, written: &[&Owned], errors: &mut Errors) {
    for Draw {
        first,
        second,
        example,
    } in draws(program)
    {
        let (rival, rule) = (written[first.index()], written[second.index()]);
        let rival = match (rival.variant, rule.variant) {
            (None, _) => "another skip rule".into(),
            _ if rival.name() == rule.name() => format!("another rule of {}", rival.name()),
            _ => rival.name(),
        };
        let priority = program.rules.get(first).priority;
        errors.at(
            &rule.rule.pattern.lit,
            format!(
                "this rule and {rival} both match {} with priority {priority}; give the one that should win \
                 `priority = {}`",
                quoted(&example, program.rules.tree.unit),
                priority.saturating_add(1),
            ),
        );
    }
}
