//! Explains the rules that can never give a token.

use std::sync::Arc;

use posix_lex_core::automaton::{Dense, Program};
use posix_lex_core::check::{Hidden, Useless, useless_rules};

use super::example::quoted;
use crate::errors::Errors;
use crate::parse::Owned;

/// Reports each useless rule of `program`, whose rules are `written`.
pub fn report(
    program: &Arc<Program>,
    dense: Option<&Dense>,
    written: &[&Owned],
    errors: &mut Errors,
) {
    let wins = dense.map_or_else(|| vec![false; written.len()], |dense| dense.wins.clone());
    for Useless { rule, hidden } in useless_rules(program, wins) {
        let loser = written[rule.index()];
        let message = match hidden {
            Some(Hidden { by, example }) => hidden_by(
                loser,
                written[by.index()],
                &quoted(&example, program.rules.tree.unit),
            ),
            None => never_matches(loser),
        };
        errors.at(&loser.rule.pattern.lit, message);
    }
}

fn hidden_by(loser: &Owned, winner: &Owned, example: &str) -> String {
    let (name, other) = (loser.name(), winner.name());
    let needed = winner.rule.priority.unwrap_or(0).saturating_add(1);
    let outranked = winner.rule.priority.unwrap_or(0) > loser.rule.priority.unwrap_or(0);
    let reason = match (loser.variant, winner.variant) {
        (None, None) => format!(
            "another skip rule also matches {example} and wins; remove this one or give it `priority = {needed}`"
        ),
        _ if name == other => format!(
            "another rule of {name} also matches {example} and wins; remove this one or give it `priority = {needed}`"
        ),
        (_, None) => format!(
            "a skip rule also matches {example} and has a higher priority; give {name} `priority = {needed}`"
        ),
        _ if outranked => format!(
            "{other} also matches {example} and has a higher priority; give this rule `priority = {needed}`"
        ),
        (None, _) => format!(
            "{other} also matches {example}, and variants come before skips; give this rule `priority = {needed}`"
        ),
        _ if loser.rule.priority.is_some() => format!(
            "{other} also matches {example} and comes first; move {name} up or raise it to `priority = {needed}`"
        ),
        _ => format!(
            "{other} also matches {example} and comes first; move {name} up or give it a priority"
        ),
    };
    format!("this rule can never win: {reason}")
}

fn never_matches(owned: &Owned) -> String {
    let advice = if owned.rule.pattern.source.filters.is_empty() {
        "look for an empty class, or for an anchor, `\\b`, lookahead or `(?~...)` that contradicts the text beside it"
    } else {
        "its `and` or `except` rules out all that the pattern matches; loosen that, or remove the rule"
    };
    format!("this rule can never match any text: {advice}")
}
