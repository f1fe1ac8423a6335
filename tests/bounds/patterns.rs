//! Patterns that are costly to parse, and inputs on which a small grammar fails everywhere.

use posix_lex::limits::{CACHE_BUDGET, POOL_BUDGET};
use posix_lex::{ErrorKind, Grammar, Lexer, Regex};
use posix_lex_core::automaton::Machine;
use posix_lex_core::scan::{Memo, Scan};
use posix_lex_core::support::id::ModeId;
use posix_lex_derivatives::automaton::Dense;
use posix_lex_patterns::grammar;

use crate::LARGE;
use crate::heap::measure;

/// `count` parts, each made from a character of its own.
pub fn distinct(count: u32, part: impl Fn(char) -> String) -> String {
    let own = (0xF_0000..0xF_0000 + count).filter_map(char::from_u32);
    own.map(part).collect()
}

/// Folding these one character at a time would take 10⁹ steps.
#[test]
fn thousands_of_wide_classes_ignore_case() {
    let pattern = distinct(4000, |c| format!("[a-{c}]"));
    let regex = Regex::new(&format!("(?i){pattern}")).unwrap();
    assert!(regex.matches(&"A".repeat(4000)) && !regex.matches(&"@".repeat(4000)));
}

/// Sorting the class again for each member would take 10¹⁰ steps.
#[test]
fn one_class_may_have_a_hundred_thousand_members() {
    let members = (0..100_000)
        .rev()
        .filter_map(|n| char::from_u32(0x2_0000 + 2 * n));
    let regex = Regex::new(&format!(
        "[{}{}]",
        String::from_iter(members),
        r"\d".repeat(50_000)
    ))
    .unwrap();
    assert!(regex.matches("\u{20002}") && regex.matches("7") && !regex.matches("\u{20001}"));
}

/// Refining the classes by one set at a time would make 10⁸ of them on the way.
#[test]
fn classes_that_all_overlap_take_memory_in_proportion() {
    let pattern = distinct(30_000, |c| format!("[a-{c}]"));
    let usage = measure(|| assert!(!Regex::new(&pattern).unwrap().matches("a")));
    assert!(usage.peak < 200 * pattern.len() as isize, "{usage:?}");
}

#[test]
fn a_padded_regex_that_is_combined_with_itself_does_not_double_its_text() {
    let first = Regex::new(&format!("(?x)a{}", " ".repeat(100_000))).unwrap();
    let usage = measure(|| {
        let last = (0..12).try_fold(first, |regex, _| regex.or(&regex));
        assert!(last.unwrap().matches("a"));
    });
    assert!(usage.peak < 20_000_000, "{usage:?}");
}

/// What it costs to lex `len` of `a` with `pattern` beside the rule `a`, for each byte.
#[derive(Debug)]
struct Cost {
    steps: usize,
    bytes: f64,
}

fn cost(machine: &mut impl Machine, len: usize) -> Cost {
    let (input, mut steps) = ("a".repeat(len), 0);
    let usage = measure(|| {
        let memo = &mut Memo::default();
        let mut scan = Scan::new(input.as_bytes(), memo);
        for at in 0..len {
            assert_eq!(scan.token(machine, ModeId::START, at).unwrap().end, at + 1);
        }
        steps = scan.steps;
    });
    Cost {
        steps: steps / len,
        bytes: usage.peak as f64 / len as f64,
    }
}

/// Asserts the manual's bounds for `pattern`, whose scans never end, at each of `lengths`.
#[track_caller]
fn assert_within_bounds(pattern: &str, lengths: [usize; 2]) {
    let grammar = Grammar::new([pattern, "a"]).unwrap();
    let dense = Dense::build(grammar::program(&grammar)).unwrap();
    let tables = dense.tables();
    let states = tables.states();
    for len in lengths {
        let cost = cost(&mut &tables, len);
        println!("{pattern} with {states} states on {len} bytes: {cost:?}");
        assert!(
            cost.steps <= states * 3 / 2 + 20,
            "{states} states: {cost:?}"
        );
        assert!(
            cost.bytes <= 2.0 + 256.0 * states as f64 / len as f64,
            "{cost:?}"
        );
    }
}

#[test]
fn scans_that_fail_in_every_phase_of_a_period_keep_to_the_bounds_on_steps_and_memory() {
    let scale = if cfg!(debug_assertions) { 1 } else { 30 };
    assert_within_bounds("(aa)*b", [30_000 * scale, 300_000 * scale]);
    assert_within_bounds("(aaa)*b|(aaaaa)*c", [10_000 * scale, 100_000 * scale]);
    assert_within_bounds("(a{11})*b|(a{13})*c", [4000 * scale, 40_000 * scale]);
    assert_within_bounds("a{100}b", [4000 * scale, 40_000 * scale]);
    assert_within_bounds(
        "(a{7})*b|(a{11})*c|(a{13})*d",
        [1000 * scale, 10_000 * scale],
    );
}

#[test]
fn derived_lexers_keep_to_those_bounds() {
    macro_rules! check {
        ($($engine:meta)?) => {{
            #[derive(Lexer)]
            $(#[lexer($engine)])?
            enum Token {
                #[regex("a|(aaa)*b|(aaaaa)*c")]
                Any,
            }
            // Builds what lasts.
            assert_eq!(Token::lexer(&"a".repeat(100)).count(), 100);
            let text = "a".repeat(LARGE / 2);
            let mut scanner = Token::lexer(&text);
            let usage = measure(|| assert_eq!(scanner.by_ref().flatten().count(), text.len()));
            assert!(usage.peak < 2 * text.len() as isize, "{usage:?}");
            assert!(posix_lex::__private::steps(&scanner) < 40 * text.len());
        }};
    }
    check!();
    check!(engine = derivatives);
}

#[test]
fn a_scan_that_fails_in_ever_new_states_keeps_to_the_bound_on_memory() {
    let grammar = Grammar::new(["(a{1000}){1000}b", "a"])
        .unwrap()
        .with_cache_budget(10_000);
    let text = "a".repeat(100_000);
    let usage = measure(|| assert_eq!(grammar.lexer(&text).next().unwrap().unwrap().span, 0..1));
    assert!(usage.peak < 2 * text.len() as isize + 50_000, "{usage:?}");
}

#[derive(Lexer, Debug)]
#[lexer(engine = derivatives)]
enum Word {
    #[regex("[ab]*a[ab]{6}")]
    Any,
}

#[test]
fn scanners_that_are_dropped_leave_only_a_few_caches_behind() {
    let held = |count: usize| {
        let used = |_| {
            let mut scanner = Word::lexer("abaabbbaaaab");
            assert!(scanner.next().unwrap().is_ok());
            scanner
        };
        measure(|| drop(Vec::from_iter((0..count).map(used)))).held
    };
    let first = held(1);
    let all = held(2000);
    assert!(
        all > 0 && all < POOL_BUDGET as isize * first,
        "{first}, then {all}"
    );
    assert_eq!(held(POOL_BUDGET), 0);
}

#[test]
fn a_cache_takes_at_most_three_times_its_budget() {
    let budget = CACHE_BUDGET / if cfg!(debug_assertions) { 64 } else { 1 };
    let regex = Regex::new("[ab]*a[ab]{24}")
        .unwrap()
        .with_cache_budget(budget);
    // Each character makes a state of over a hundred bytes, so the cache fills more than ten times.
    let mut rng = support::seeded(0);
    let noise = (0..budget / 10).map(|_| if rng.bool() { 'a' } else { 'b' });
    let text = String::from_iter(noise) + &"a".repeat(25);
    let usage = measure(|| assert!(regex.matches(&text)));
    println!("a cache of {budget}: {usage:?}");
    assert!(
        (budget / 2..3 * budget).contains(&usage.peak.unsigned_abs()),
        "{usage:?}"
    );
}

#[test]
fn an_error_names_the_rule_that_got_furthest_within_64_characters() {
    let grammar = Grammar::new(["a{63}b", "a{64}b", "a{640}b"]).unwrap();
    for (len, rule) in [(63, "rule 0"), (64, "rule 1"), (639, "rule 1")] {
        let text = "a".repeat(len);
        let error = grammar.lexer(&text).next().unwrap().unwrap_err();
        assert_eq!(
            (error.kind(), error.detail()),
            (ErrorKind::Unfinished, Some(rule))
        );
    }
}
