//! Each named limit: a pattern just under it works, and one past it is an error that names it and costs
//! little memory. The limit on nesting is tried with the stack.

use posix_lex::limits::{
    MAX_CLASS_RANGES, MAX_DERIVATIVE_SIZE, MAX_PATTERN_LENGTH, MAX_PATTERN_SIZE, MAX_REPETITION,
};
use posix_lex::{PatternError, PatternErrorKind, Regex};
use posix_lex_core::symbol::Unit;
use posix_lex_derivatives::syntax::{Definition, Parser, Source};

use crate::heap::measure;
use crate::on_small_stack;
use crate::patterns::distinct;

#[track_caller]
fn assert_past(limit: &str, build: impl FnOnce() -> Option<PatternError> + Send) {
    let (error, usage) = on_small_stack(|| {
        let mut error = None;
        let usage = measure(|| error = build());
        (error.expect("an error"), usage)
    });
    let message = error.to_string();
    println!("{limit}: {usage:?}");
    assert_eq!(error.kind(), PatternErrorKind::Limit);
    assert!(
        message.contains(limit) && message.len() < 1000,
        "{message:.1000}"
    );
    assert!(usage.peak < 200_000_000, "{usage:?}");
}

#[track_caller]
fn assert_refused(limit: &str, pattern: &str) {
    assert_past(limit, || Regex::new(pattern).err());
}

#[test]
fn the_length_of_a_pattern_is_limited() {
    let padded = |len: usize| format!("(?x)a{}", " ".repeat(len - 5));
    assert!(
        Regex::new(&padded(MAX_PATTERN_LENGTH))
            .unwrap()
            .matches("a")
    );
    assert_refused("MAX_PATTERN_LENGTH", &padded(MAX_PATTERN_LENGTH + 1));
}

#[test]
fn the_size_of_a_pattern_is_limited() {
    let literal = "a".repeat(MAX_PATTERN_SIZE / 2);
    assert!(on_small_stack(|| Regex::new(&literal)
        .unwrap()
        .matches(&literal)));
    assert_refused("MAX_PATTERN_SIZE", &(literal + "a"));
}

#[test]
fn the_classes_of_a_pattern_are_limited() {
    let class = |c| format!(r"[\w{c}]");
    assert_refused("MAX_CLASS_RANGES", &distinct(12_000, class));
    // As the error advises.
    let regex = Regex::new(&distinct(12_000, |c| format!(r"(?:\w|{c})"))).unwrap();
    assert!(regex.find("a").is_none());
    assert!(
        Regex::new(&distinct(100, class))
            .unwrap()
            .matches(&"é".repeat(100))
    );
}

#[test]
fn a_pattern_ten_times_past_a_limit_is_refused_in_the_same_memory() {
    assert_refused("MAX_PATTERN_LENGTH", &"a".repeat(10 * MAX_PATTERN_LENGTH));
    // The longest literal has eight times as many nodes. More take a subpattern.
    assert_refused("MAX_PATTERN_SIZE", &"a".repeat(MAX_PATTERN_LENGTH));
    assert_past("MAX_PATTERN_SIZE", || {
        let mut parser = Parser::new(Unit::Char);
        let half = Definition {
            name: "half".into(),
            source: Source::regex(&"a".repeat(MAX_PATTERN_SIZE / 4)).into(),
        };
        parser.define(&[half], |_, error| panic!("{error}"));
        let source = Source::regex(&"(?&half)".repeat(20)).into();
        parser.pattern(&source, Default::default()).err()
    });
    // `\w` and `\W` have over 750 ranges each.
    let classes = (10 * MAX_CLASS_RANGES).div_ceil(1500) as u32;
    assert_refused(
        "MAX_CLASS_RANGES",
        &distinct(classes, |c| format!(r"[\w\W{c}]")),
    );
    assert_refused("MAX_REPETITION", &format!("a{{{}}}", 10 * MAX_REPETITION));
    assert_refused(
        "MAX_DERIVATIVE_SIZE",
        &format!(".*a{{{}}}", 10 * MAX_DERIVATIVE_SIZE),
    );
}

#[test]
fn no_shape_of_the_longest_pattern_takes_more_than_500_mb_to_parse() {
    // A power of two, so that vectors are as full as they are at the whole length.
    let part = if cfg!(debug_assertions) { 64 } else { 1 };
    let len = MAX_PATTERN_LENGTH / part;
    let units = [
        "(", "[", "(a)", "(?~", "(?=a)", "(?<a>)", "a|", "|", "a*", "[a]", r"\b", "a*?",
    ];
    let repeated = units.map(|unit| unit.repeat(len / unit.len()));
    // The parser has a stack for each of these, and the larger one has just been doubled.
    let mixed =
        [len / 2 - 1, len / 2 + 1].map(|groups| "(".repeat(groups) + &"[".repeat(len - groups));
    for pattern in repeated.iter().chain(&mixed) {
        let source = Source::regex(pattern).into();
        let usage = measure(|| _ = Parser::new(Unit::Char).pattern(&source, Default::default()));
        assert!(
            usage.peak < 500_000_000 / part as isize,
            "{pattern:.12}: {usage:?}"
        );
    }
}

#[test]
fn subpatterns_that_double_at_each_level_are_refused() {
    // Reading this at each insertion would take 10¹⁰ steps.
    let class = format!("[{}]", "a".repeat(30_000));
    let definition = |level: usize| Definition {
        name: format!("p{level}"),
        source: Source::regex(&match level {
            0 => class.clone(),
            _ => format!("(?&p{})", level - 1).repeat(2),
        })
        .into(),
    };
    assert_past("MAX_PATTERN_SIZE", || {
        let mut errors = Vec::new();
        let definitions = Vec::from_iter((0..64).map(definition));
        Parser::new(Unit::Char).define(&definitions, |_, error| errors.push(error));
        assert_eq!(errors.len(), 1);
        errors.pop()
    });
}

#[test]
fn regexes_that_double_at_each_step_are_refused() {
    assert_past("MAX_PATTERN_SIZE", || {
        let first = Regex::new(&"a".repeat(1000)).unwrap();
        (0..64).try_fold(first, |regex, _| regex.and(&regex)).err()
    });
}

#[test]
fn counts_are_limited() {
    let regex = Regex::new(&format!("a{{2,{MAX_REPETITION}}}")).unwrap();
    assert!(regex.matches("aaa") && !regex.matches("a"));
    assert_refused("MAX_REPETITION", &format!("a{{{}}}", MAX_REPETITION + 1));
    assert_refused("MAX_REPETITION", "(a?){4294967295}");
    assert_refused("MAX_REPETITION", "a{1,99999999999999999999}");
}

#[test]
fn counts_that_multiply_past_every_integer_cost_nothing() {
    let regex = Regex::new(&format!("a{}", format!("{{{MAX_REPETITION}}}").repeat(8))).unwrap();
    assert!(regex.find("aaaa").is_none() && regex.value("aaaa").is_none());
}

#[test]
fn the_size_of_a_derivative_is_limited() {
    let optional = |count: u64| format!("(a?){{{count}}}");
    let regex = Regex::new(&optional(MAX_DERIVATIVE_SIZE / 2)).unwrap();
    assert_eq!(on_small_stack(|| regex.value("aaa")).unwrap().flat(), "aaa");
    assert_refused(
        "MAX_DERIVATIVE_SIZE",
        &optional(MAX_DERIVATIVE_SIZE / 2 + 1),
    );
    let searching = |count: u64| format!(".*a{{{count}}}");
    assert!(
        !Regex::new(&searching(MAX_DERIVATIVE_SIZE - 1))
            .unwrap()
            .matches("aaa")
    );
    assert_refused("MAX_DERIVATIVE_SIZE", &searching(MAX_DERIVATIVE_SIZE));
    assert_refused("MAX_DERIVATIVE_SIZE", "(((){1000}){1000}){1000}");
}

#[test]
fn required_iterations_that_an_anchor_can_fill_are_limited_too() {
    let regex = Regex::new(r"(^|a){300}").unwrap();
    assert_eq!(
        on_small_stack(|| regex.captures("aaa")).unwrap().span(1),
        Some(2..3)
    );
    assert_refused("MAX_DERIVATIVE_SIZE", "(^|a){1000000}");
}

#[test]
fn nesting_far_past_the_limit_is_refused() {
    for (open, close) in [
        ("(", ")"),
        ("(?~", ")"),
        ("[", "]"),
        ("", "*"),
        ("(a|", ")"),
    ] {
        assert_refused(
            "MAX_NESTING",
            &format!("{}a{}", open.repeat(20_000), close.repeat(20_000)),
        );
    }
}
