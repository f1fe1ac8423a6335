//! The paths for runs of letters, a sieve and a staged scan that passes over bytes, against bitcoded derivatives at
//! run time.

use posix_lex::Span;
use posix_lex_core::support::id::RuleId;
use posix_lex_derivatives::bitcoded::{Matched, Stager};
use posix_lex_derivatives::fields::{Inside, Language, Sieve};
use posix_lex_derivatives::runner::{Occurrence, Runner};
use posix_lex_derivatives::tree::ByteSet;
use support::compile::{is_allowed, program};
use support::lexer::{Rule, Spec};
use support::nested::runs;
use support::random::Random;
use support::seeds;

use crate::BUDGETS;
use crate::fields::staged;

/// Follows a sieve, as the code that the derive makes of it does.
struct Sifter<'a> {
    sieve: &'a Sieve,
    token: &'a [u8],
    found: Vec<Occurrence>,
}

impl Sifter<'_> {
    fn mask(&self, bytes: ByteSet) -> u64 {
        let classes = self.sieve.classes.iter().filter(|class| class.meets(bytes));
        let is_in = |&at: &usize| classes.clone().any(|it| it.contains(self.token[at]));
        (0..self.token.len()).filter(is_in).map(|at| 1 << at).sum()
    }

    fn step(&self, language: &Language, is_forward: bool, from: u64) -> u64 {
        let step = |from, language| self.step(language, is_forward, from);
        match language {
            Language::Byte(bytes) if is_forward => (from & self.mask(*bytes)) << 1,
            Language::Byte(bytes) => (from >> 1) & self.mask(*bytes),
            Language::Run(bytes) if is_forward => Sieve::run_ends(from, self.mask(*bytes)),
            Language::Run(bytes) => Sieve::run_starts(from, self.mask(*bytes)),
            Language::Seq(items) if is_forward => items.iter().fold(from, step),
            Language::Seq(items) => items.iter().rfold(from, step),
            Language::Alt(branches) => branches.iter().fold(0, |all, it| all | step(from, it)),
            Language::Star(body) => Sieve::repeat(from, |from| step(from, body)),
        }
    }

    fn follow(&mut self, inside: &Inside, span: Span) {
        match inside {
            Inside::Nothing => {}
            Inside::Group(group, inside) => {
                self.follow(inside, span.clone());
                let group = *group;
                self.found.push(Occurrence { group, span });
            }
            Inside::Seq(items) => {
                let mut start = span.start;
                for (index, item) in items.iter().enumerate() {
                    let later = items[index + 1..].iter();
                    let rest =
                        later.rfold(1 << span.end, |to, it| self.step(&it.language, false, to));
                    let end = Sieve::last(self.step(&item.language, true, 1 << start) & rest);
                    assert!(item.bytes.is_none_or(|bytes| bytes == end - start));
                    self.follow(&item.inside, start..end);
                    start = end;
                }
            }
            Inside::Alt(branches) => {
                let ends = |language| self.step(language, true, 1 << span.start);
                let first = branches
                    .iter()
                    .find(|it| ends(&it.language) >> span.end & 1 != 0);
                self.follow(&first.unwrap().inside, span);
            }
        }
    }
}

#[test]
fn the_starts_of_a_run_with_one_end_are_those_of_any_run() {
    for mut rng in seeds(200) {
        let mask = (0..rng.u8(..6)).fold(rng.u64(..), |mask, _| mask | rng.u64(..));
        for end in (0..64).map(|at| 1 << at).chain([0]) {
            assert_eq!(
                Sieve::run_starts_of_one(end, mask),
                Sieve::run_starts(end, mask)
            );
        }
    }
}

#[test]
fn sieves_and_scans_that_pass_over_runs_find_the_groups_that_derivatives_do() {
    let (mut sifted, mut passed, mut passed_but_last) = (0, 0, 0);
    for mut rng in seeds(900) {
        let utf8 = rng.bool();
        let mut random = Random::new(&mut rng, utf8);
        let expr = match random.rng.usize(..3) {
            0 => random.up_to(8).named("x").then(random.up_to(8)),
            depth => runs(&mut random, depth),
        };
        let rules = vec![Rule::new(expr.clone())];
        if !is_allowed(&rules[0], utf8) {
            continue;
        }
        let (rule, program) = (
            RuleId(0),
            program(&Spec {
                rules,
                modes: 1,
                utf8,
            }),
        );
        let sieve = Sieve::new(&program.rules.tree, program.rules.get(rule).pattern.body);
        let staging = Stager::new(program.clone()).stage(rule);
        let engine = Runner::with_budget(program, BUDGETS[0]);
        for spare in [2, 8, 30, 60, 100] {
            let mut input = Vec::new();
            random.sample(&expr, spare, &mut input);
            let span = 0..input.len();
            input.extend([random.pick(b"ab#"); 64]);
            let matched = Matched {
                rule,
                input: &input,
                span: span.clone(),
            };
            if engine.value(&matched).is_none() {
                continue;
            }
            let (token, mut expected) = (&input[span.clone()], Vec::new());
            engine.fields(&matched, &mut |occurrence| expected.push(occurrence));
            let case = format!("{expr} on \"{}\"", token.escape_ascii());
            if let Some(staging) = &staging {
                assert_eq!(
                    staged(staging, &engine, &input, span.clone()),
                    expected,
                    "{case}"
                );
                for inert in &staging.inert {
                    let is_run = |run: &[u8]| run.iter().all(|&it| inert.bytes.contains(it));
                    let has_run = token.windows(5).any(is_run);
                    passed += usize::from(has_run);
                    passed_but_last += usize::from(has_run && inert.needs_last);
                }
            }
            let Some(sieve) = &sieve else { continue };
            assert!(sieve.has_others || token.is_ascii(), "{case}");
            if token.is_ascii() && token.len() <= Sieve::LONGEST {
                let mut sifter = Sifter {
                    sieve,
                    token,
                    found: Vec::new(),
                };
                sifter.follow(&sieve.inside, span);
                assert_eq!(sifter.found, expected, "{case}");
                sifted += 1;
            }
        }
    }
    let counts = [sifted, passed, passed_but_last];
    assert!(
        sifted > 1000 && passed > 300 && passed_but_last > 100,
        "{counts:?}"
    );
}
