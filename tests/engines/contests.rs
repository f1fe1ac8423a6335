//! The derive's checks of how rules compete, against trying every rule on texts.

use std::collections::BTreeSet;

use fastrand::Rng;
use posix_lex_core::support::id::RuleId;
use posix_lex_derivatives::automaton::{Contests, Dense, Example};
use posix_lex_derivatives::check::{Destination, Findings, Fix, Variant, Written};
use posix_lex_derivatives::tree::Specificity;
use support::compile::program;
use support::expr::{Count, Expr};
use support::language::Text;
use support::lexer::{Rule, Spec};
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

/// A grammar whose rules get in each other's way far more than random ones do.
fn crowded(rng: &mut Rng) -> Spec {
    let letters = |rng: &mut Rng| {
        let choices = ["a", "b", "c", "ab", "bc", "abc"];
        let each = choices[rng.usize(..choices.len())].chars();
        each.map(|c| Expr::literal(&c.to_string())).reduce(Expr::or)
    };
    let modes = rng.usize(1..=2);
    let rule = |_| {
        let mut items = Vec::from_iter((0..rng.usize(1..=3)).filter_map(|_| letters(rng)));
        if rng.bool() {
            items[0] = items[0].clone().repeat(Count::PLUS);
        }
        Rule {
            priority: [0, 0, 0, 0, 0, 1, -1][rng.usize(..7)],
            skip: rng.u8(..8) == 0,
            modes: [vec![0], vec![modes - 1], (0..modes).collect()][rng.usize(..3)].clone(),
            ..Rule::new(Expr::sequence(items))
        }
    };
    let mut rules: Vec<Rule> = (0..6).map(rule).collect();
    rules.sort_by_key(|rule| rule.skip);
    Spec {
        rules,
        modes,
        utf8: true,
    }
}

/// A grammar as its author sees it.
#[derive(Clone)]
struct Authored {
    spec: Spec,
    /// For each rule, its first number and that of its variant. Fixes leave both as they are.
    names: Vec<(RuleId, Variant)>,
}

impl Authored {
    fn new(mut rng: Rng) -> Self {
        let spec = if rng.bool() {
            crowded(&mut rng)
        } else {
            Trial::new(rng.fork()).spec
        };
        let mut names: Vec<(RuleId, Variant)> = Vec::new();
        for rule in (0..spec.rules.len()).map(RuleId::new) {
            let shared = names.last().filter(|_| rng.u8(..5) == 0);
            names.push((rule, shared.map_or(Variant(rule), |name| name.1)));
        }
        Self { spec, names }
    }

    fn written(&self) -> Vec<Written> {
        let program = program(&self.spec);
        let describe = |(rule, name): (&posix_lex_derivatives::rules::Rule, &(RuleId, Variant))| {
            let first = self.names.iter().position(|other| other.1 == name.1);
            Written {
                variant: first.filter(|_| !rule.skip).map(RuleId::new).map(Variant),
                specificity: Specificity::of_regex(&program.rules.tree, rule.pattern.language),
                has_priority: rule.priority != 0,
                is_distinct: true,
                condition: Default::default(),
            }
        };
        program
            .rules
            .list
            .iter()
            .zip(&self.names)
            .map(describe)
            .collect()
    }

    fn findings(&self) -> Findings {
        let program = program(&self.spec);
        Findings::new(&program.rules, &Contests::new(&program), &self.written())
    }

    fn place(&self, rule: RuleId) -> usize {
        self.names.iter().position(|name| name.0 == rule).unwrap()
    }

    fn remove(&mut self, place: usize) -> (Rule, (RuleId, Variant)) {
        (self.spec.rules.remove(place), self.names.remove(place))
    }

    /// The places of the rules of `variant`.
    fn places(&self, variant: Variant) -> Vec<usize> {
        let is_its = |&at: &usize| self.names[at].1 == variant && !self.spec.rules[at].skip;
        (0..self.names.len()).filter(is_its).collect()
    }

    fn apply(&mut self, fix: &Fix) {
        match fix {
            Fix::Prioritise(list) => {
                for priority in list {
                    let place = self.place(priority.rule);
                    self.spec.rules[place].priority = priority.value;
                }
            }
            Fix::Move(variants, destination) => {
                let mut moved = Vec::new();
                for &variant in variants {
                    while let Some(&place) = self.places(variant).first() {
                        moved.push(self.remove(place));
                    }
                }
                let at = match *destination {
                    Destination::Above(other) => self.places(other)[0],
                    Destination::Below(other) => self.places(other).pop().unwrap() + 1,
                    Destination::Last => self.spec.rules.iter().filter(|it| !it.skip).count(),
                };
                let (rules, names): (Vec<_>, Vec<_>) = moved.into_iter().unzip();
                self.spec.rules.splice(at..at, rules);
                self.names.splice(at..at, names);
            }
        }
    }

    /// The rules that are reported as hidden, by their first numbers.
    fn hidden(&self, findings: &Findings) -> BTreeSet<RuleId> {
        let hidings = findings.tangles.iter().flat_map(|it| &it.hidings);
        let rules = hidings.flat_map(|it| it.hidden.iter().chain(&it.redundant));
        rules.map(|rule| self.names[rule.index()].0).collect()
    }
}

#[test]
fn hidden_rules_and_lost_ties_are_those_that_every_short_text_shows() {
    // No rule of a crowded grammar tells a text of more than five letters from all shorter ones.
    let mut texts = vec![Vec::new()];
    for _ in 0..5 {
        let longer = |text: &Vec<u8>| b"abc".map(|letter| [&text[..], &[letter]].concat());
        texts = texts.iter().flat_map(longer).collect();
    }
    let (mut hidden, mut lost) = (0, 0);
    for mut rng in seeds(60) {
        let spec = crowded(&mut rng);
        let rules = || (0..spec.rules.len()).map(RuleId::new);
        let grammar = Authored {
            names: rules().map(|rule| (rule, Variant(rule))).collect(),
            spec: spec.clone(),
        };
        let (written, findings) = (grammar.written(), grammar.findings());
        let (mut never_win, mut losers) = (BTreeSet::from_iter(rules()), BTreeSet::new());
        for (text, mode) in texts
            .iter()
            .flat_map(|it| (0..spec.modes).map(move |mode| (it, mode)))
        {
            for (_, rules) in matching(&spec, mode, text, 0) {
                never_win.remove(&rules[0]);
                let least = written[rules[0].index()].specificity;
                losers.extend(rules.into_iter().filter(|rule| {
                    written[rule.index()].specificity > least && !written[rule.index()].has_priority
                }));
            }
        }
        assert_eq!(grammar.hidden(&findings), never_win, "{spec}");
        let warned = BTreeSet::from_iter(findings.ties.iter().map(|tie| tie.loser));
        assert_eq!(warned, &losers - &never_win, "{spec}");
        assert!(findings.empty.is_empty() && findings.undecided.is_empty());
        (hidden, lost) = (hidden + never_win.len(), lost + warned.len());
    }
    assert!(hidden > 20 && lost > 20, "{hidden}, {lost}");
}

#[test]
fn following_the_advice_once_leaves_no_rule_hidden() {
    let mut fixed = 0;
    for mut rng in seeds(800) {
        let mut grammar = Authored::new(rng.fork());
        let (before, findings) = (grammar.spec.clone(), grammar.findings());
        let mut removed = BTreeSet::from_iter(findings.empty.iter().copied());
        for tangle in &findings.tangles {
            for hiding in &tangle.hidings {
                let first = hiding.hidden.iter().chain(&hiding.redundant).next();
                let mut rules = matching_example(&before, &hiding.example).into_iter();
                let is_true = rules.any(|it| it == hiding.by) && rules.any(|it| Some(&it) == first);
                assert!(is_true, "{before}{hiding:?}");
                removed.extend(&hiding.redundant);
            }
            if let Some(fix) = rng.choice(&tangle.fixes) {
                grammar.apply(fix);
                fixed += 1;
            }
        }
        for rule in removed {
            grammar.remove(grammar.place(rule));
        }
        let after = grammar.findings();
        assert!(
            after.tangles.is_empty() && after.empty.is_empty(),
            "{before}{findings:?}\n{}{after:?}",
            grammar.spec
        );
    }
    assert!(fixed > 100, "only {fixed} fixes were tried");
}

#[test]
fn the_advice_for_a_lost_tie_ends_it_and_hides_no_rule() {
    let mut fixed = 0;
    for grammar in seeds(400).map(Authored::new) {
        let (spec, written, findings) = (&grammar.spec, grammar.written(), grammar.findings());
        for tie in &findings.ties {
            let rules = matching_example(spec, &tie.example);
            assert!(
                rules[0] == tie.winner && rules.contains(&tie.loser),
                "{spec}{tie:?}"
            );
            for fix in &tie.fixes {
                let mut changed = grammar.clone();
                changed.apply(fix);
                let after = changed.findings();
                let name = |rule: RuleId| changed.names[rule.index()].0;
                let winner = name(matching_example(&changed.spec, &tie.example)[0]);
                assert!(
                    written[winner.index()].specificity >= written[tie.loser.index()].specificity
                        && after.ties.iter().all(|it| name(it.loser) != tie.loser)
                        && changed.hidden(&after).is_subset(&grammar.hidden(&findings)),
                    "{spec}{tie:?}\n{fix:?}"
                );
                fixed += 1;
            }
        }
    }
    assert!(fixed > 100, "only {fixed} fixes were tried");
}
