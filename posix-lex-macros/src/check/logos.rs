//! How logos ranks rules: by a priority that it computes, and never by their order.

use std::sync::Arc;

use posix_lex_core::support::id::RuleId;
use posix_lex_derivatives::automaton::{Contests, Dense, Program};
use posix_lex_derivatives::tree::{NodeId, Specificity, Tree};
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

/// Reports the rules of `program`, which are `written`, that lose a text only by being written later.
pub fn report_ties(
    program: &Arc<Program>,
    dense: Option<&Dense>,
    written: &[&Owned],
    errors: &mut Errors,
) {
    let contests = match dense {
        Some(dense) => &dense.contests,
        None => &Contests::new(program),
    };
    let priority = |rule| program.rules.get(rule).priority;
    let condition = |rule: RuleId| written[rule.index()].rule.condition();
    let mut is_reported = vec![false; written.len()];
    for contest in &contests.list {
        for (place, &loser) in contest.rules.iter().enumerate() {
            let above = &contest.rules[..place];
            // The rules in front of the two must be off, which they cannot be with a condition of either.
            let can_win = |&(index, &winner): &(usize, &RuleId)| {
                let holding = condition(winner).with(condition(loser));
                priority(winner) == priority(loser)
                    && (above[..index].iter()).all(|&rule| !condition(rule).is_within(holding))
            };
            if let Some((_, &winner)) = above.iter().enumerate().find(can_win)
                && !std::mem::replace(&mut is_reported[loser.index()], true)
            {
                let example = quoted(&contests.example(contest).text, program.rules.tree.unit);
                let (loser, rival) = (written[loser.index()], written[winner.index()]);
                let message = tie(loser, rival, &example, priority(winner));
                errors.at(&loser.rule.pattern.lit, message);
            }
        }
    }
}

fn tie(rule: &Owned, rival: &Owned, example: &str, priority: i32) -> String {
    let rival = match rival.variant {
        None => "another skip rule".into(),
        Some(_) if rival.name() == rule.name() => format!("another rule of {}", rival.name()),
        Some(_) => rival.name(),
    };
    format!(
        "this rule and {rival} both match {example} with priority {priority}; give the one that should win \
         `priority = {}`",
        priority.saturating_add(1),
    )
}
