//! Reports the rules that can never give a token, those that lose a tie to a less specific one, and
//! those that could not be checked.

mod wording;

use std::sync::Arc;

use posix_lex_core::support::id::RuleId;
use posix_lex_derivatives::automaton::{Contests, Dense, Program};
use posix_lex_derivatives::check::{Findings, Variant, Written, refused_rules};
use posix_lex_derivatives::rules::Rules;
use posix_lex_derivatives::tree::Specificity;
use syn::Lit;

use self::wording::{Message, Wording};
use crate::errors::Errors;
use crate::parse::Owned;

/// Reports how the rules of `program`, which are `written`, get in each other's way.
pub fn report(
    program: &Arc<Program>,
    dense: Option<&Dense>,
    written: &[&Owned],
    errors: &mut Errors,
) {
    let explored;
    let contests = match dense {
        Some(dense) => &dense.contests,
        None => {
            explored = Contests::new(program);
            &explored
        }
    };
    let rules = &program.rules;
    let described = describe(rules, written);
    let findings = Findings::new(rules, contests, &described);
    let wording = Wording {
        rules,
        written,
        described: &described,
    };
    let mut useless: Vec<Message> = findings.empty.iter().map(|&it| wording.empty(it)).collect();
    useless.extend(findings.tangles.iter().flat_map(|it| wording.tangle(it)));
    useless.sort_by_key(|message| message.rule);
    let lit = |rule: RuleId| &written[rule.index()].rule.pattern.lit;
    if !useless.is_empty() && is_refused(program, dense) {
        for Message { rule, text } in useless {
            errors.at(lit(rule), text);
        }
        return;
    }
    let ties = findings.ties.iter().map(|tie| wording.lost_tie(tie));
    let undecided = wording.undecided(&findings.undecided);
    for Message { rule, text } in useless.into_iter().chain(ties).chain(undecided) {
        errors.warn(lit(rule).span(), text);
    }
}

fn is_refused(program: &Arc<Program>, dense: Option<&Dense>) -> bool {
    let unknown = || vec![false; program.rules.list.len()];
    let wins = dense.map_or_else(unknown, |dense| dense.wins.clone());
    refused_rules(program, wins).next().is_some()
}

fn describe(rules: &Rules, written: &[&Owned]) -> Vec<Written> {
    let mut described: Vec<Written> = Vec::new();
    for (index, (owned, compiled)) in written.iter().zip(&rules.list).enumerate() {
        let variant = owned.variant.map(|variant| {
            let previous = index.checked_sub(1).filter(|&previous| {
                let other = written[previous].variant;
                other.is_some_and(|other| std::ptr::eq(other, variant))
            });
            let known = previous.and_then(|previous| described[previous].variant);
            known.unwrap_or(Variant(RuleId::new(index)))
        });
        let (rule, tree) = (&owned.rule, &rules.tree);
        described.push(Written {
            variant,
            specificity: match (rule.pattern.is_literal, &rule.pattern.lit) {
                (true, Lit::Str(text)) => Specificity::of_token(text.value().as_bytes()),
                (true, Lit::ByteStr(bytes)) => Specificity::of_token(&bytes.value()),
                _ => Specificity::of_regex(tree, compiled.pattern.language),
            },
            has_priority: rule.priority.is_some(),
            is_distinct: rule.callback.is_some() || tree.facts(compiled.pattern.body).has_names,
            condition: rule.condition(),
        });
    }
    described
}
