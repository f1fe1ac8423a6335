//! Linear time: eight times the input takes about eight times the steps, where rescanning would take 64.

use posix_lex::__private::steps;
use posix_lex::{Grammar, Lexer, Regex, Scanner};
use posix_lex_core::support::id::RuleId;
use posix_lex_derivatives::bitcoded::{Detail, Matched, Walker};
use posix_lex_derivatives::runner::Runner;
use posix_lex_patterns::grammar;
use support::random::Random;
use support::seeds;

/// A text that can be made as long as wanted.
#[derive(Clone, Copy, Debug)]
struct Pumped<'a> {
    unit: &'a str,
    end: &'a str,
}

const fn pumped<'a>(unit: &'a str, end: &'a str) -> Pumped<'a> {
    Pumped { unit, end }
}

#[track_caller]
fn assert_linear(what: &str, text: Pumped<'_>, steps: impl Fn(&str) -> usize) {
    let [short, long] = [400, 3200].map(|len| text.unit.repeat(len / text.unit.len()) + text.end);
    // The two lengths may differ in whether the text matches, and so by a few passes over it.
    let (few, many) = (steps(&short), steps(&long));
    assert!(
        many <= 12 * few + 8 * long.len(),
        "{what} on {text:?}: {few} steps, then {many}"
    );
}

fn assert_grammar_is_linear(what: &str, grammar: &Grammar, text: Pumped<'_>, splits: bool) {
    let run = |mut lexemes: posix_lex::Lexemes<'_, '_>| {
        lexemes.by_ref().for_each(drop);
        grammar::steps(&lexemes)
    };
    assert_linear(what, text, |text| run(grammar.lexer(text)));
    if splits {
        assert_linear(what, text, |text| run(grammar::splitting(grammar, text)));
    }
}

fn search_steps(regex: &Regex, text: &str) -> usize {
    let mut matches = regex.find_iter(text);
    matches.by_ref().for_each(drop);
    posix_lex_patterns::regex::steps(&matches)
}

/// Texts on which a rule of [`Tabled`] runs to the end from nearly every position.
const HOSTILE: [Pumped<'static>; 9] = [
    pumped("/* ", ""),
    pumped("a", ""),
    pumped("x", ""),
    pumped("x", "y"),
    pumped("q", ""),
    pumped("q", "!"),
    pumped("é", ""),
    pumped("n", "!"),
    pumped("w", "!"),
];

macro_rules! hostile {
    ($($name:ident $(($engine:meta))?),*) => {$(
        #[derive(Lexer, Clone)]
        #[lexer(skip " " $(, $engine)?)]
        enum $name {
            #[regex(r"/\*(?~\*/)\*/")]
            #[regex("[/*]")]
            #[regex("a|a*b")]
            #[regex("x(?=x*y)")]
            #[regex("q+z")]
            #[regex("é|(ééé)+!")]
            #[regex("n(?!n*!)")]
            #[regex("w+")]
            Any,
        }
    )*};
}

hostile!(Tabled, Derived(engine = derivatives));

/// The steps of a scanner to which `meddle` is done after every item.
fn meddled<'s, T: Lexer<'s, Source = str, Extras = ()>>(
    text: &'s str,
    meddle: impl Fn(Scanner<'s, T>) -> Scanner<'s, T>,
) -> usize {
    let mut scanner = T::lexer(text);
    while scanner.next().is_some() {
        scanner = meddle(scanner);
    }
    steps(&scanner)
}

#[test]
fn derived_lexers_are_linear_even_if_every_token_bumps_peeks_clones_or_morphs() {
    macro_rules! each {
        ($($what:literal => $meddle:expr,)*) => {
            for text in HOSTILE {$(
                assert_linear($what, text, |text| meddled::<Tabled>(text, $meddle));
                assert_linear($what, text, |text| meddled::<Derived>(text, $meddle));
            )*}
        };
    }
    each! {
        "plain" => |scanner| scanner,
        "bump" => |mut scanner| { scanner.bump(3); scanner },
        "peek" => |mut scanner| { scanner.peek(); scanner },
        "clone" => |scanner| scanner.clone(),
        "morph" => |scanner| scanner.morph(),
    }
}

#[test]
fn ten_times_the_hostile_text_costs_no_more_for_each_byte() {
    for Pumped { unit, end } in HOSTILE {
        let [usual, large] = [3200, 32_000].map(|len| {
            let text = unit.repeat(len / unit.len()) + end;
            meddled::<Tabled>(&text, |scanner| scanner) / len
        });
        assert!(
            large <= 2 * usual + 2,
            "{unit}: {usual} steps, then {large}"
        );
    }
}

#[test]
fn two_lexers_that_take_turns_each_remember_their_failures() {
    for text in HOSTILE {
        assert_linear("turns", text, |text| {
            meddled::<Tabled>(text, |scanner| {
                let mut other = scanner.morph::<Derived>();
                other.next();
                other.morph()
            })
        });
    }
}

#[test]
fn lexing_and_splitting_are_linear_with_any_cache() {
    for budget in [posix_lex::limits::CACHE_BUDGET, 5000] {
        let grammar = Tabled::grammar().with_cache_budget(budget);
        for text in HOSTILE {
            assert_grammar_is_linear("the hostile rules", &grammar, text, true);
        }
    }
}

#[test]
fn searches_are_linear() {
    for pattern in [
        r"/\*(?~\*/)\*/",
        "a|a*b",
        "x(?=x*y)",
        "q+z",
        "(ééé)+!",
        "n*(?!n*!)",
    ] {
        let regex = Regex::new(pattern).unwrap();
        for text in HOSTILE {
            assert_linear(pattern, text, |text| search_steps(&regex, text));
        }
    }
}

#[test]
fn random_grammars_and_searches_are_linear() {
    for mut rng in seeds(100) {
        let mut random = Random::new(&mut rng, true);
        let spec = random.spec();
        let grammar = grammar::from_runner(
            Runner::new(support::compile::program(&spec).rules.clone()).into(),
        );
        let len = random.rng.usize(1..4);
        let [unit, end] = [len, 2].map(|len| String::from_utf8(random.input(&spec, len)).unwrap());
        assert_grammar_is_linear(
            &spec.to_string(),
            &grammar,
            pumped(&unit, &end),
            spec.modes == 1,
        );
        let pattern = spec.rules[0].pattern.to_string();
        let regex = Regex::new(&pattern).unwrap();
        assert_linear(&pattern, pumped(&unit, &end), |text| {
            search_steps(&regex, text)
        });
    }
}

#[test]
fn a_long_count_that_almost_matches_is_not_run_again_from_each_position() {
    let regex = Regex::new("(a{100}){100}").unwrap();
    let text = format!("{}b", "a".repeat(9999)).repeat(3) + &"a".repeat(9999);
    assert!(search_steps(&regex, &text) < 40 * text.len());
}

#[test]
fn values_groups_and_fields_take_three_steps_for_a_character_at_most() {
    let grammar = Grammar::new(["(?<x>a|aa)*(?<y>a*)b"]).unwrap();
    for detail in [Detail::Code, Detail::Captures, Detail::Fields] {
        for (budget, len) in [(posix_lex::limits::CACHE_BUDGET, 150_000), (0, 500)] {
            let input = "a".repeat(len) + "b";
            let matched = Matched {
                rule: RuleId(0),
                input: input.as_bytes(),
                span: 0..input.len(),
            };
            let mut walker = Walker::new(grammar::program(&grammar).clone(), detail, budget);
            let mut marks = 0;
            walker.walk(&matched, |_, _| marks += 1).unwrap();
            assert!(
                (2 * len..=3 * input.len()).contains(&walker.steps),
                "{}",
                walker.steps
            );
            assert!(marks < 4 * len, "{marks} marks");
        }
    }
}

/// Counting each location from the start of the line would take 10¹¹ steps.
#[test]
fn the_location_can_be_asked_at_every_token_of_one_long_line() {
    let text = "/ ".repeat(300_000);
    let mut scanner = Tabled::lexer(&text);
    while scanner.next().is_some() {
        assert_eq!(
            scanner.clone().end_location().column,
            scanner.span().end + 1
        );
        assert_eq!(scanner.location().column, scanner.span().start + 1);
    }
}
