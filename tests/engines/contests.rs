//! The derive's checks of how rules compete, against trying every rule on texts.

use std::collections::BTreeSet;

use posix_lex_core::automaton::{Contests, Dense, Example};
use posix_lex_core::id::RuleId;
use support::language::Text;
use support::lexer::Spec;
use support::seeds;

use crate::Trial;

/// The rules of `mode` that match from `start`, best first, for each place at which some end.
fn matching(spec: &Spec, mode: usize, input: &[u8], start: usize) -> Vec<(usize, Vec<RuleId>)> {
    let text = Text::new(input, spec.utf8);
    let mut ranked: Vec<usize> = (0..spec.rules.len()).collect();
    ranked.retain(|&rule| spec.rules[rule].modes.contains(&mode));
    ranked.sort_by_key(|&rule| -spec.rules[rule].priority);
    let ends = |&rule: &usize| (RuleId::new(rule), spec.rules[rule].ends(text, start));
    let ends: Vec<_> = ranked.iter().map(ends).collect();
    let places: BTreeSet<usize> = ends.iter().flat_map(|(_, ends)| ends).copied().collect();
    let at = |end| {
        let rules = ends.iter().filter(|(_, ends)| ends.contains(&end));
        (end, rules.map(|&(rule, _)| rule).collect())
    };
    places.into_iter().map(at).collect()
}

/// The rules that match the text of `example`, best first.
fn matching_example(spec: &Spec, example: &Example) -> Vec<RuleId> {
    let bytes = |symbols: &[u32]| -> Vec<u8> {
        let symbols = symbols.iter().copied();
        match spec.utf8 {
            true => String::from_iter(symbols.filter_map(char::from_u32)).into(),
            false => symbols.map(|byte| byte as u8).collect(),
        }
    };
    let parts = [example.before.as_slice(), &example.text, &example.after].map(bytes);
    let start = parts[0].len();
    let mut sets = matching(spec, example.mode.index(), &parts.concat(), start).into_iter();
    let whole = sets.find(|&(end, _)| end == start + parts[1].len());
    whole.unwrap_or_default().1
}

/// Each set of rules that match together somewhere in the inputs of `trial`, best first.
fn sets_seen(trial: &Trial) -> BTreeSet<Vec<RuleId>> {
    let mut sets = BTreeSet::new();
    for input in &trial.inputs[..3] {
        for start in Text::new(input, trial.spec.utf8).positions(0) {
            for mode in 0..trial.spec.modes {
                let found = matching(&trial.spec, mode, input, start);
                sets.extend(found.into_iter().map(|(_, rules)| rules));
            }
        }
    }
    sets
}

#[test]
fn the_contests_are_the_sets_of_rules_that_match_together() {
    let (mut count, mut in_context) = (0, 0);
    for trial in seeds(400).map(Trial::new) {
        let (spec, contests) = (&trial.spec, Contests::new(&trial.program));
        for contest in &contests.list {
            let example = contests.example(contest);
            let expected = matching_example(spec, &example);
            assert_eq!(contest.rules, expected, "{spec}{example:?}");
            count += 1;
            in_context += usize::from(example.before.is_some() || example.after.len() > 1);
        }
        if !contests.unexplored.is_empty() {
            continue;
        }
        let sets = |of: &Contests| BTreeSet::from_iter(of.list.iter().map(|it| it.rules.clone()));
        for seen in sets_seen(&trial) {
            let is_listed = match *seen {
                [only] => contests.alone[only.index()],
                _ => sets(&contests).contains(&seen),
            };
            assert!(is_listed, "{spec}{seen:?}");
        }
        if let Some(dense) = Dense::build(&trial.program) {
            assert_eq!(sets(&dense.contests), sets(&contests), "{spec}");
            assert_eq!(dense.contests.alone, contests.alone, "{spec}");
        }
    }
    assert!(count > 300 && in_context > 5, "{count}, {in_context}");
}
