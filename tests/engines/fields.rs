//! The ways to find a token's named groups, against the oracle: a plan, and bitcoded derivatives that are staged
//! or taken at run time.

use posix_lex::Span;
use posix_lex_core::staged::Marked;
use posix_lex_core::support::id::RuleId;
use posix_lex_derivatives::bitcoded::{Inert, Mark, Matched, Stager, Staging};
use posix_lex_derivatives::fields::{Instruction, Occurrences, Plan};
use posix_lex_derivatives::runner::{Occurrence, Runner};
use support::compile::{is_allowed, program};
use support::expr::{Count, Expr};
use support::language::Text;
use support::lexer::{Rule, Spec};
use support::parse::{Field, Parse};
use support::random::{NAMES, Random};
use support::seeds;

use crate::BUDGETS;

/// Follows a plan, as the code that the derive makes of it does.
struct Follower<'a> {
    /// The input up to the end of the token.
    text: Text<'a>,
    at: usize,
    found: Vec<Occurrence>,
}

impl Follower<'_> {
    fn next_is(&self, test: impl Fn(u8) -> bool) -> bool {
        self.text.bytes.get(self.at).copied().is_some_and(test)
    }

    fn follow(&mut self, steps: &[Instruction]) {
        for step in steps {
            match step {
                Instruction::Bytes(count) => self.at += count,
                Instruction::Chars(count) => {
                    self.at = self.text.positions(self.at).nth(*count).unwrap()
                }
                Instruction::BeforeEnd(count) => self.at = self.text.bytes.len() - count,
                Instruction::Until(stops) => {
                    while self.next_is(|byte| !stops.contains(byte)) {
                        self.at += 1;
                    }
                }
                Instruction::Number(digits) => {
                    while self.next_is(|byte| digits.contains(byte)) {
                        self.at += 1;
                    }
                }
                Instruction::Last(stops) => {
                    let is_stop = |&byte: &u8| stops.contains(byte);
                    self.at = self.text.bytes.iter().rposition(is_stop).unwrap();
                }
                Instruction::Group(group, steps) => {
                    let start = self.at;
                    self.follow(steps);
                    self.found.push(Occurrence {
                        group: *group,
                        span: start..self.at,
                    });
                }
                Instruction::Choose(arms, other) => {
                    let arm = arms
                        .iter()
                        .find(|arm| self.next_is(|byte| arm.first.contains(byte)));
                    self.follow(arm.map_or(other, |arm| &arm.steps));
                }
                Instruction::While(arm) => {
                    while self.next_is(|byte| arm.first.contains(byte)) {
                        self.follow(&arm.steps);
                    }
                }
                Instruction::Times(count, steps) => (0..*count).for_each(|_| self.follow(steps)),
            }
        }
    }
}

/// The groups of `input[span]` by staged derivatives.
pub fn staged(staging: &Staging, engine: &Runner, input: &[u8], span: Span) -> Vec<Occurrence> {
    let classifier = engine.program.alphabet.classifier();
    let (mut found, mut starts) = (Vec::new(), Vec::new());
    let passing = |block: &[u8; 64]| {
        let passes = |inert: &Inert, at: usize| {
            let run = block.get(
                at.checked_sub(inert.settled as usize)?..=at + usize::from(inert.needs_last),
            )?;
            run.iter()
                .all(|&it| inert.bytes.contains(it))
                .then_some(1 << at)
        };
        (0..64)
            .filter_map(|at| staging.inert.iter().find_map(|inert| passes(inert, at)))
            .sum()
    };
    for Marked { list, at } in staging.staged(&classifier).marks(input, span, passing) {
        for &mark in &staging.lists[usize::from(list)] {
            match mark {
                Mark::Close(group) => {
                    let span = starts.pop().unwrap()..at;
                    found.push(Occurrence { group, span });
                }
                _ => starts.push(at),
            }
        }
    }
    found
}

/// Checks all that is said about `span`, which `expr`, the engine's first rule, matches.
fn assert_finds_groups(
    engine: &Runner,
    expr: &Expr,
    text: Text<'_>,
    span: Span,
) -> Vec<Occurrence> {
    let case = format!(
        "{:?} on {span:?} of \"{}\"",
        expr.to_string(),
        text.bytes.escape_ascii()
    );
    let (rules, rule) = (&engine.program.rules, RuleId(0));
    let body = rules.get(rule).pattern.body;
    let expected = Parse::new(text, expr, span.clone());
    let matched = Matched {
        rule,
        input: text.bytes,
        span,
    };
    assert_eq!(
        engine.value(&matched).unwrap().to_string(),
        expected.value,
        "{case}"
    );

    let mut found = Vec::new();
    engine.fields(&matched, &mut |occurrence| found.push(occurrence));
    let groups = rules.tree.named_groups(body);
    let field = |occurrence: &Occurrence| {
        let group = groups
            .iter()
            .find(|group| group.id == occurrence.group)
            .unwrap();
        let name = NAMES
            .into_iter()
            .find(|name| **name == *group.name)
            .unwrap();
        Field {
            name,
            span: occurrence.span.clone(),
        }
    };
    assert_eq!(
        found.iter().map(field).collect::<Vec<_>>(),
        expected.fields,
        "{case}"
    );

    for name in NAMES {
        let times = expected
            .fields
            .iter()
            .filter(|field| field.name == name)
            .count();
        let Occurrences { always, most } = Occurrences::of(&rules.tree, body, name);
        assert!(
            usize::from(always) <= times && times.min(2) <= most as usize,
            "{name}: {case}"
        );
    }
    found
}

#[test]
fn plans_and_derivatives_find_every_occurrence_of_every_group() {
    let (mut planned, mut unplanned, mut unstaged) = (0, 0, 0);
    for mut rng in seeds(2000) {
        let utf8 = rng.u8(..4) > 0;
        let mut random = Random::new(&mut rng, utf8);
        let expr = Expr::sequence([random.up_to(5), random.up_to(7).named("x"), random.up_to(5)]);
        let rule = Rule::new(expr.clone());
        if !is_allowed(&rule, utf8) {
            continue;
        }
        // Another rule brings classes and assertions that the first does not care about.
        let other = random.one_in(2).then(|| random.rule(1));
        let program = program(&Spec {
            rules: [rule].into_iter().chain(other).collect(),
            modes: 1,
            utf8,
        });
        let plan = Plan::new(&program.rules.tree, program.rules.list[0].pattern.body);
        let staging = Stager::new(program.clone()).stage(RuleId(0));
        unstaged += usize::from(staging.is_none());
        let engine = Runner::with_budget(program, random.pick(&BUDGETS));
        for _ in 0..3 {
            let mut input = Vec::new();
            random.noise(1, &mut input);
            let start = input.len();
            random.sample(&expr, 2, &mut input);
            random.noise(2, &mut input);
            let text = Text::new(&input, utf8);
            for end in text.ends(&expr, start).into_iter().rev().take(2) {
                let expected = assert_finds_groups(&engine, &expr, text, start..end);
                if let Some(staging) = &staging {
                    let found = staged(staging, &engine, &input, start..end);
                    assert_eq!(found, expected, "{expr} on {start}..{end} of {text:?}");
                }
                let applies = |plan: &&Plan| !plan.ascii_only || input[start..end].is_ascii();
                let Some(plan) = plan.as_ref().filter(applies) else {
                    unplanned += 1;
                    continue;
                };
                let text = Text::new(&input[..end], utf8);
                let mut follower = Follower {
                    text,
                    at: start,
                    found: Vec::new(),
                };
                follower.follow(&plan.steps);
                assert_eq!(follower.found, expected, "{expr} on {text:?} by {plan:?}");
                planned += 1;
            }
        }
    }
    assert!(
        planned > 1000 && unplanned > 1000 && unstaged < unplanned / 50,
        "{planned} by plan, {unplanned} without; {unstaged} patterns past the budget"
    );
}

#[test]
fn staged_derivatives_agree_with_those_at_run_time_on_tokens_of_many_stretches() {
    let mut long = 0;
    for mut rng in seeds(300) {
        let utf8 = rng.u8(..4) > 0;
        let mut random = Random::new(&mut rng, utf8);
        let item = random.up_to(4).named("x").or(random.up_to(4).named("y"));
        let expr = Expr::sequence([item.repeat(Count::PLUS), random.up_to(4).named("z")]);
        let rules = vec![Rule::new(expr.clone())];
        if !is_allowed(&rules[0], utf8) {
            continue;
        }
        let program = program(&Spec {
            rules,
            modes: 1,
            utf8,
        });
        let Some(staging) = Stager::new(program.clone()).stage(RuleId(0)) else {
            continue;
        };
        let (engine, mut input) = (Runner::with_budget(program, BUDGETS[0]), Vec::new());
        random.sample(&expr, 400, &mut input);
        let (rule, span, mut expected) = (RuleId(0), 0..input.len(), Vec::new());
        let matched = Matched {
            rule,
            input: &input,
            span: span.clone(),
        };
        engine.fields(&matched, &mut |occurrence| expected.push(occurrence));
        if !expected.is_empty() {
            assert_eq!(staged(&staging, &engine, &input, span), expected, "{expr}");
            long += usize::from(expected.len() > 150);
        }
    }
    assert!(long > 30, "{long}");
}
