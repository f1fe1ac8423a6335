//! The fast loops over cached derivatives, and the prefilter of searches, against the simple scan.

use std::sync::Arc;

use posix_lex::{Grammar, Lexer, Regex, Span};
use posix_lex_core::automaton::Machine;
use posix_lex_core::direct::action::Action;
use posix_lex_core::scan::{Batch, Match, Memo, Scan};
use posix_lex_core::support::id::ModeId;
use posix_lex_derivatives::automaton::{Dense, Lazy, Program};
use posix_lex_patterns::grammar::program;
use support::language::Text;
use support::random::Random;
use support::seeds;

use crate::{BUDGETS, Trial};

/// The longest match at `at`, by tables, which have no fast loop.
fn simple(dense: &Dense, input: &[u8], mode: ModeId, at: usize) -> Option<Match> {
    Scan::new(input, &mut Memo::default()).longest(&mut &dense.tables(), mode, at)
}

/// Checks a sprint and some sweeps from each of `starts`. Returns how many tokens each kind has found.
fn assert_loops_agree(
    program: &Arc<Program>,
    input: &[u8],
    starts: &[usize],
    case: &str,
) -> [usize; 2] {
    let Some(dense) = Dense::build(program) else {
        return [0; 2];
    };
    let (rules, mut counts) = (&program.rules, [0; 2]);
    let numbered = rules.list.iter().zip(Action::FIRST.0..);
    let actions =
        Vec::from_iter(numbered.map(|(rule, own)| if rule.skip { Action::SKIP.0 } else { own }));
    for budget in BUDGETS {
        let mut lazy = Lazy::new(program.clone(), budget);
        for (&start, mode) in starts
            .iter()
            .zip((0..rules.modes.len()).map(ModeId::new).cycle())
        {
            let expected = simple(&dense, input, mode, start);
            if let Some(answer) = lazy
                .sprint(input, mode, start, false)
                .and_then(|it| it.answer)
            {
                assert_eq!(answer, expected, "from {start}, budget {budget}: {case}");
                counts[0] += usize::from(answer.is_some());
            }
            // What is said of a part of the input must hold for all of it.
            for &cut in starts.iter().filter(|&&cut| cut >= start).take(4) {
                let answer = lazy
                    .sprint(&input[..cut], mode, start, true)
                    .and_then(|it| it.answer);
                assert!(
                    answer.is_none_or(|it| it == expected),
                    "{start}..{cut}: {case}"
                );
            }
            let (mut batch, mut memo, mut at) = (Batch::default(), Memo::default(), start);
            for _ in 0..8 {
                Scan::new(input, &mut memo).sweep(&mut lazy, mode, at, &actions, &mut batch);
                while let Some(found) = batch.take(mode, at) {
                    while at < found.end {
                        let next = simple(&dense, input, mode, at).expect(case);
                        let action = if at < found.start {
                            Action::SKIP
                        } else {
                            found.action
                        };
                        assert_eq!(actions[next.rule.index()], action.0, "at {at}: {case}");
                        assert!(
                            at < next.end
                                && (next.end <= found.start
                                    || (at, next.end) == (found.start, found.end)),
                            "at {at}: {case}"
                        );
                        at = next.end;
                    }
                    counts[1] += 1;
                }
            }
        }
    }
    counts
}

#[test]
fn sprints_and_sweeps_find_the_tokens_of_the_simple_scan() {
    let (mut sprinted, mut swept) = (0, 0);
    for (trial, mut rng) in seeds(250).map(Trial::new).zip(seeds(250)) {
        let input = Random::new(&mut rng, trial.spec.utf8).input(&trial.spec, 300);
        let positions = Text::new(&input, trial.spec.utf8).positions(0);
        let starts = Vec::from_iter(positions.filter(|&at| at < 6 || rng.u8(..30) == 0));
        let [sprints, sweeps] =
            assert_loops_agree(&trial.program, &input, &starts, &trial.on(&input));
        (sprinted, swept) = (sprinted + sprints, swept + sweeps);
    }
    assert!(
        sprinted > 2000 && swept > 2000,
        "only {sprinted} and {swept} tokens"
    );
}

/// Up to `count` of `parts`, some many times over.
fn mixed(rng: &mut fastrand::Rng, parts: &[&str], count: usize) -> String {
    let part = |rng: &mut fastrand::Rng| {
        let times = if rng.u8(..12) == 0 {
            rng.usize(..70)
        } else {
            1
        };
        rng.choice(parts).unwrap().repeat(times)
    };
    (0..rng.usize(..=count)).map(|_| part(rng)).collect()
}

#[test]
fn long_runs_and_full_batches_change_no_token_with_names_or_without() {
    let parts = [
        "a", "if", " ", "1", ";", ";", "é", "\"", "/*", "*/", "#", "\n", "€", ".",
    ];
    let shared = [
        r#""[^"]*""#,
        r"/\*(?~\*/)\*/",
        "#.*",
        r"[0-9]+(\.[0-9]+)?",
        r"\s+",
        "[;.*/€]",
    ];
    for words in ["[a-zé]+", "[aé]|if"] {
        let grammar = Grammar::new(shared.into_iter().chain([words])).unwrap();
        for mut rng in seeds(25) {
            let mut input = mixed(&mut rng, &parts, 500).into_bytes();
            input.insert(rng.usize(..=input.len()), 0xE2);
            assert_loops_agree(
                program(&grammar),
                &input,
                &[0],
                &input.escape_ascii().to_string(),
            );
        }
        let input = "a;".repeat(2000);
        let [_, swept] = assert_loops_agree(program(&grammar), input.as_bytes(), &[0], words);
        assert!(swept > 500, "only {swept} tokens");
    }
}

#[test]
fn a_scanner_that_is_steered_drops_the_tokens_that_it_found_ahead() {
    macro_rules! lexer {
        ($name:ident $(, $engine:meta)?) => {{
            #[derive(Lexer, Clone, Debug)]
            #[lexer(skip " +", modes(Outer, Inner), extras = bool $(, $engine)?)]
            enum $name {
                #[regex("[a-z]+")]
                Word,
                #[regex("/[a-z ;]*/", when = |on| *on)]
                Regex,
                #[regex("[;/]")]
                Sign,
                #[token("(", push = Inner)]
                Open,
                #[token(")", mode = Inner, pop)]
                Close,
                #[regex("[^)]", mode = Inner)]
                Inside,
            }
            |text: &str, mut rng: fastrand::Rng| {
                let (mut scanner, mut items) = ($name::lexer(text), Vec::new());
                while let Some(item) = scanner.next() {
                    items.push(format!("{item:?} at {:?}", scanner.span()));
                    match rng.u8(..60) {
                        0 => scanner.bump(scanner.remainder().len().min(2)),
                        1 => scanner.extras ^= true,
                        2 => scanner = scanner.clone(),
                        3 => _ = scanner.shorten(1),
                        4 => _ = scanner.peek(),
                        _ => {}
                    }
                }
                items
            }
        }};
    }
    let (tabled, deriving) = (lexer!(Tabled), lexer!(Deriving, engine = derivatives));
    for mut rng in seeds(60) {
        let text = mixed(&mut rng, &["a", "b ", " ", ";", "a;", "/", "(a)", "!"], 300);
        assert_eq!(deriving(&text, rng.clone()), tabled(&text, rng), "{text}");
    }
}

#[test]
fn rules_whose_states_overflow_the_cache_run_as_threads_or_if_those_are_too_many_as_before() {
    for (count, has_threads) in [(24, true), (100, true), (140, false)] {
        let grammar = Grammar::new([format!("[ab]*a[ab]{{{count}}}")]).unwrap();
        let mut lazy = Lazy::new(program(&grammar).clone(), 20_000);
        for mut rng in seeds(3) {
            let input = Vec::from_iter((0..1000).map(|_| if rng.bool() { b'a' } else { b'b' }));
            let last = input[..input.len() - count]
                .iter()
                .rposition(|&it| it == b'a');
            let found =
                Scan::new(&input, &mut Memo::default()).longest(&mut lazy, ModeId::START, 0);
            assert_eq!(found.map(|it| it.end), last.map(|at| at + count + 1));
            let answer = lazy
                .sprint(&input, ModeId::START, 0, false)
                .and_then(|it| it.answer);
            assert_eq!(answer, has_threads.then_some(found));
        }
    }
}

/// The matches of a `pattern` that is never empty, by a simple scan from every position.
fn simple_search(pattern: &str, text: &str) -> Vec<Span> {
    let dense = Dense::build(program(&Grammar::new([pattern]).unwrap())).unwrap();
    let mut all: Vec<Span> = Vec::new();
    for (at, _) in text.char_indices() {
        if all.last().is_none_or(|last| last.end <= at) {
            all.extend(simple(&dense, text.as_bytes(), ModeId::START, at).map(|it| at..it.end));
        }
    }
    all
}

#[test]
fn the_prefilter_passes_over_no_match_of_literals_and_classes_in_any_order() {
    let needed = [
        "a",
        "ab",
        "@",
        "Q",
        "é",
        "€",
        "🦀",
        "[0-9]",
        "[a-z]",
        "[@Q1b]",
        "[1é🦀]",
        "(?i:q)",
        "(Q1|@|éa)",
        "[^a]",
        "[ab]+",
        "a{30}",
        "(a|é){2,3}",
    ];
    let optional = [
        "a*", "[a-z ]*", "é?", r"\b", "(?m:^)", "(Q|ab)*", "(?~@)", "1{0,2}",
    ];
    let parts = [
        "a", "b", "ab", "@", "Q", "q", "1", "é", "€", "🦀", " ", "\n", "Q1",
    ];
    let mut found = 0;
    for mut rng in seeds(600) {
        let mut items = vec![rng.choice(needed).unwrap()];
        for _ in 0..rng.usize(..4) {
            let item = if rng.u8(..3) == 0 {
                rng.choice(optional)
            } else {
                rng.choice(needed)
            };
            items.insert(rng.usize(..=items.len()), item.unwrap());
        }
        let (pattern, text) = (items.concat(), mixed(&mut rng, &parts, 150));
        let all = Vec::from_iter(Regex::new(&pattern).unwrap().find_iter(&text));
        assert_eq!(all, simple_search(&pattern, &text), "{pattern} on {text:?}");
        found += all.len();
    }
    assert!(found > 2000, "only {found} matches");
}

#[test]
fn a_search_starts_no_scan_where_the_prefilter_sees_no_match() {
    let text = "some plain words, ".repeat(500)
        + "to me@home 0x1F at 12:30 TODO Deadlock, "
        + &" ".repeat(40);
    for pattern in [
        "me@home",
        "[a-z]+@[a-z]+",
        "0x[0-9A-F]+",
        "[0-9]{2}:[0-9]{2}",
        "TODO|FIXME",
        "(?i)deadlock",
    ] {
        let regex = Regex::new(pattern).unwrap();
        let mut matches = regex.find_iter(&text);
        assert_eq!(matches.by_ref().count(), 1, "{pattern}");
        let steps = posix_lex_patterns::regex::steps(&matches);
        assert!(steps < 50, "{pattern}: {steps} steps");
    }
}
