//! Checks that the modes have rules, and that empty matches cannot change them without end.

use posix_lex_core::scan::Effect;
use posix_lex_core::support::id::{ModeId, RuleId};
use posix_lex_core::symbol::Kind;
use posix_lex_derivatives::check::{Cycle, empty_cycles};
use posix_lex_derivatives::rules::Rules;
use posix_lex_derivatives::tree::{Contexts, Facts};

use super::example::quoted;
use crate::errors::Errors;
use crate::parse::{Options, Owned, Rule};

/// Whether `rule`, of whose pattern `facts` are known, gets somewhere by an empty match.
pub fn may_be_empty(options: &Options, rule: &Rule, facts: &Facts) -> bool {
    let has_other_mode = options.modes.as_ref().is_some_and(|modes| modes.len() > 1);
    // Nothing is matched at the end of the input.
    let inside = Contexts::such_that(|context| context.after != Kind::Edge);
    let can_match = facts.max_len > 0 || facts.nullable.and(inside).any();
    rule.effect.is_some() && has_other_mode && can_match
}

/// Reports what is amiss with the modes of `rules`, which are `written`.
pub fn report(options: &Options, rules: &Rules, written: &[&Owned], errors: &mut Errors) {
    // The derive never sees a variant that `#[cfg]` has removed, so a mode without rules is no error.
    for (index, mode) in options.modes.iter().flatten().enumerate() {
        let id = ModeId::new(index);
        let enters = |effect| effect == Effect::Push(id) || effect == Effect::Switch(id);
        let is_entered = id == ModeId::START
            || rules
                .list
                .iter()
                .any(|rule| rule.effect.is_some_and(enters));
        if is_entered && !rules.list.iter().any(|rule| rule.modes.contains(&id)) {
            let message = format!(
                "the mode `{mode}` has no rules, so all text in it is an error; add `mode = {mode}` to those that apply in it"
            );
            errors.warn(mode.span(), message);
        }
    }
    let may_be_off = |rule: RuleId| !written[rule.index()].rule.condition().is_empty();
    for cycle in empty_cycles(rules, &may_be_off) {
        let lit = &written[cycle.rules[0].index()].rule.pattern.lit;
        errors.at(lit, describe(&cycle, rules));
    }
}

fn describe(cycle: &Cycle, rules: &Rules) -> String {
    let mut modes = vec![cycle.mode];
    modes.extend(
        cycle
            .rules
            .iter()
            .map(|&rule| match rules.get(rule).effect {
                Some(Effect::Push(mode) | Effect::Switch(mode)) => mode,
                Some(Effect::Pop) | None => cycle.mode,
            }),
    );
    let route = Vec::from_iter(modes.iter().map(|mode| &*rules.modes[mode.index()])).join(" to ");
    let finding = match &cycle.example {
        Some(text) => format!(
            "in front of {}, empty matches lead",
            quoted(text, rules.tree.unit)
        ),
        None => "the check gave up at its budget (WORK_BUDGET), and empty matches may lead".into(),
    };
    let only_empty = rules
        .tree
        .facts(rules.get(cycle.rules[0]).pattern.language)
        .max_len
        == 0;
    let advice = if only_empty {
        "make one of their rules take at least one character"
    } else {
        "add `except = \"\"` to this rule, so that it takes at least one character"
    };
    format!(
        "{finding} from {route}, beginning with this rule's, so the lexer would never move on; {advice}"
    )
}
