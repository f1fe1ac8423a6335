//! The fast loops over cached derivatives against the simple scan.

use std::sync::Arc;

use posix_lex::{Grammar, Lexeme, Lexer};
use posix_lex_core::automaton::Machine;
use posix_lex_core::direct::action::Action;
use posix_lex_core::scan::{Batch, Match, Memo, Scan};
use posix_lex_core::support::id::{ModeId, RuleId};
use posix_lex_derivatives::automaton::{Dense, Lazy, Program};
use posix_lex_patterns::grammar::{program, steps};
use support::language::Text;
use support::random::Random;
use support::seeds;

use crate::{BUDGETS, Trial};

/// The longest match at `at`, by tables, which have no fast loop.
pub fn simple(dense: &Dense, input: &[u8], mode: ModeId, at: usize) -> Option<Match> {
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
pub fn mixed(rng: &mut fastrand::Rng, parts: &[&str], count: usize) -> String {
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
fn runs_of_longer_symbols_change_no_token_whether_all_of_them_stay_or_some() {
    // In the last two a match depends on the symbol after it.
    let runs = [
        r#""[^"]*""#,
        r#""[^"\x00-\x1F]*""#,
        r#""[^"€]*""#,
        "#[^;]*",
        "#[^;🦀]*",
        r"#[^;]*(?m:$)",
        r"#[^;]*(?-u:\B)",
    ];
    let parts = ["\"", "#", ";", "a", "\n", "é", "é", "€", "🦀", "я"];
    let mut swept = 0;
    for mut rng in seeds(60) {
        let names = rng.choice(["[a-z]+", "a"]).unwrap();
        let rules = rng.choose_multiple(runs, 2);
        let grammar = Grammar::new(rules.into_iter().chain([names, "(?s:.)"])).unwrap();
        let mut input = mixed(&mut rng, &parts, 300).into_bytes();
        for _ in 0..rng.usize(..3) {
            input.insert(rng.usize(..=input.len()), rng.u8(0x80..));
        }
        let case = format!("{grammar:?} on {}", input.escape_ascii());
        swept += assert_loops_agree(program(&grammar), &input, &[0, 0], &case)[1];
    }
    assert!(swept > 5000, "only {swept} tokens");
}

#[test]
fn a_lexer_and_its_grammar_take_turns_with_their_own_actions() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(engine = derivatives, skip " +")]
    enum Token<'s> {
        #[regex("[a-z]+")]
        Word(&'s str),
        #[token(";")]
        End,
    }
    let (text, grammar) = ("a; ".repeat(100), Token::grammar());
    for _ in 0..2 {
        let expected = (0..100).flat_map(|_| [Token::Word("a"), Token::End]);
        assert!(Token::lexer(&text).map(Result::unwrap).eq(expected));
        let names = grammar
            .lexer(&text)
            .map(|it| grammar.rule_names().nth(it.unwrap().rule));
        assert!(names.eq(["Word", "End"].repeat(100).into_iter().map(Some)));
    }
}

/// The tokens of `grammar` by its own lexer, and whether that has stepped most bytes twice, as only lanes do.
fn swept(grammar: &Grammar, text: &str) -> (Vec<Match>, bool) {
    let mut lexemes = grammar.lexer(text);
    let found = |lexeme: Lexeme| Match {
        rule: RuleId::new(lexeme.rule),
        end: lexeme.span.end,
    };
    let tokens = Vec::from_iter(lexemes.by_ref().map(Result::unwrap).map(found));
    (tokens, steps(&lexemes) > text.len() * 3 / 2)
}

#[test]
fn lanes_that_start_inside_strings_and_comments_change_no_token() {
    let rules = [
        r#""[^"]*""#,
        r"'([^'\\]|\\.)*'",
        r"/\*(?~\*/)\*/",
        "#.*",
        r"(?m)^;+",
        r"if\b",
        r"a(?=;)",
        "[0-9]+",
        r"\s+",
        r"\)",
        "é+",
        r"\.\.?",
    ];
    let common = ["a", "if", "name", " ", " ", " ", "1", ";", ")", ".", "\n"];
    let rare = ["é", "€", "\"a b\"", "\"", "'\\''", "/* a */", "#", "\n"];
    let mut with_lanes = 0;
    for mut rng in seeds(60) {
        let chosen = rules.into_iter().filter(|_| rng.u8(..4) > 0);
        let grammar = Grammar::new(chosen.chain(["[a-z]+", "(?s:.)"])).unwrap();
        // Lanes overlap back to a line break, so half of the texts have long lines.
        let common = &common[..common.len() - rng.usize(..2)];
        let piece = |_| mixed(&mut rng, common, 40) + rng.choice(rare).unwrap();
        let text: String = (0..60).map(piece).collect();
        let (dense, mut expected) = (
            Dense::build(program(&grammar)).unwrap(),
            Vec::<Match>::new(),
        );
        while let Some(next) = simple(
            &dense,
            text.as_bytes(),
            ModeId::START,
            expected.last().map_or(0, |last| last.end),
        ) {
            expected.push(next);
        }
        // The lanes of a second pass meet cells that the first has filled in. A small cache is cleared under them.
        for grammar in [
            &grammar,
            &grammar,
            &grammar.clone().with_cache_budget(rng.usize(8_000..30_000)),
        ] {
            let (tokens, has_lanes) = swept(grammar, &text);
            assert_eq!(tokens, expected, "{grammar:?} on {text:?}");
            with_lanes += usize::from(has_lanes);
        }
    }
    assert!(with_lanes > 60, "only {with_lanes} passes");
}

#[test]
fn rules_and_rows_too_many_for_a_hop_are_taken_one_step_at_a_time() {
    // Each sign is a class, which makes the rows wide, and the rules for names have 2¹² states.
    let signs = ('一'..).take(1023).map(String::from);
    let rules = signs.chain([" ", "[a-z]*a[a-z]{11}", "[a-z]+"].map(String::from));
    let grammar = Grammar::new(rules).unwrap().with_cache_budget(1 << 30);
    let (mut rng, mut text, mut expected) =
        (fastrand::Rng::with_seed(0), String::new(), Vec::new());
    for _ in 0..300 {
        let name: String = (0..40)
            .map(|_| if rng.bool() { 'a' } else { 'b' })
            .collect();
        let own = if name.as_bytes()[28] == b'a' {
            1024
        } else {
            1025
        };
        for (rule, piece) in [(own, &*name), (1023, " "), (0, "一")] {
            text += piece;
            expected.push(Match {
                rule: RuleId(rule),
                end: text.len(),
            });
        }
    }
    for _ in 0..2 {
        assert_eq!(swept(&grammar, &text).0, expected);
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
