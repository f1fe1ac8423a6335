//! Each budget, with work that would take ten times as much or more: it stops early, in little memory.

use std::cell::Cell;
use std::sync::Arc;

use posix_lex::limits::{
    COMPARISON_BUDGET, DOT_BUDGET, MAX_PEEK_DEPTH, RETRY_BUDGET, STAGING_BUDGET, STATE_BUDGET,
    TABLE_BUDGET, WORK_BUDGET,
};
use posix_lex::{Comparison, ErrorKind, Feed, Grammar, Lexer, Regex};
use posix_lex_core::support::id::RuleId;
use posix_lex_derivatives::automaton::{Contests, Dense, Program};
use posix_lex_derivatives::bitcoded::Stager;
use posix_lex_patterns::grammar;

use crate::heap::measure;
use crate::patterns::distinct;

const MB: usize = 1 << 20;

/// The result of `work`, which may hold at most `cap` bytes at once.
#[track_caller]
fn within<T>(cap: usize, work: impl FnOnce() -> T) -> T {
    let mut result = None;
    let usage = measure(|| result = Some(work()));
    println!("{}: {usage:?}", std::panic::Location::caller());
    assert!(usage.peak.unsigned_abs() <= cap, "{usage:?}");
    result.unwrap()
}

fn program(pattern: &str) -> Arc<Program> {
    grammar::program(&Grammar::new([pattern]).unwrap()).clone()
}

#[test]
fn an_automaton_of_too_many_states_or_transitions_is_given_up() {
    let long = program(&format!("a{{{}}}", 10 * STATE_BUDGET));
    assert!(within(10 * MB, || Dense::build(&long)).is_none());
    // A literal of so many different characters has as many states and classes.
    let square = program(&distinct((10 * TABLE_BUDGET).isqrt() as u32, String::from));
    assert!(within(20 * MB, || Dense::build(&square)).is_none());
}

#[test]
fn an_automaton_of_few_states_but_too_much_work_is_given_up() {
    // After k of `a` there are k places to derive, so n states take at least n²/2 steps.
    let count = |steps: u64| (2 * steps).isqrt() as usize + 1;
    let costly = |steps| program(&format!(".*{}", "a".repeat(count(steps))));
    assert!(Dense::build(&costly(WORK_BUDGET / 100)).is_some());
    assert!(count(10 * WORK_BUDGET) < STATE_BUDGET / 2);
    let past = costly(10 * WORK_BUDGET);
    assert!(within(5 * MB, || Dense::build(&past)).is_none());
}

#[test]
fn a_check_of_the_rules_that_takes_too_much_work_is_given_up() {
    // Each choice of the last `count` letters is a state, and takes a step at least.
    let gives_up = |count: u32| {
        let grammar = Grammar::new([
            format!("[ab]*a[ab]{{{count}}}"),
            format!("[ab]*b[ab]{{{count}}}"),
        ])
        .unwrap();
        let contests = within(20 * MB, || Contests::new(grammar::program(&grammar)));
        !contests.unexplored.is_empty()
    };
    assert!(!gives_up(5));
    assert!(gives_up((10 * WORK_BUDGET).ilog2() + 1));
}

#[test]
fn fields_that_take_too_many_steps_to_stage_are_left_for_run_time() {
    // Each choice of the last `count` letters is a state, and takes a step at least.
    let pattern = |count: u32| format!("(?<x>[ab]*)a[ab]{{{count}}}");
    let stage = |pattern: &str| {
        let program = program(pattern);
        within(5 * MB, || Stager::new(program).stage(RuleId(0)))
    };
    assert!(stage(&pattern(3)).is_some());
    assert!(stage(&pattern((10 * STAGING_BUDGET).ilog2() + 1)).is_none());

    let threads = |count| format!("(?<x>a*)a{{{count}}}");
    let classes = |count| format!("(?<x>{}a)+", distinct(count, |c| format!("{c}a|")));
    let marks = |count| String::from_iter((0..count).map(|index| format!("(?<x{index}>a)")));
    let shapes: [&dyn Fn(u32) -> String; 3] = [&threads, &classes, &marks];
    for shape in shapes {
        assert!(stage(&shape(10)).is_some(), "{}", shape(10));
        assert!(stage(&shape(2550)).is_none(), "{}", shape(10));
    }
}

#[test]
fn a_comparison_past_its_budget_is_undecided() {
    // Each choice of the last `count` letters is a state, and takes a step at least.
    let pair = |count: u32| {
        ["[ab]", "(a|b)"].map(|letter| Regex::new(&format!("[ab]*a{letter}{{{count}}}")).unwrap())
    };
    let [left, right] = pair(5);
    assert_eq!(left.equivalent(&right), Comparison::Holds);
    let [left, right] = pair((10 * COMPARISON_BUDGET).ilog2() + 1);
    assert_eq!(
        within(200 * MB, || left.equivalent(&right)),
        Comparison::Undecided
    );
}

#[test]
fn a_drawing_has_no_more_states_than_its_budget() {
    let drawn = |states: usize| {
        let regex = Regex::new(&format!("a{{{}}}", states - 1)).unwrap();
        let dot = within(MB, || regex.to_dot());
        let is_state = |line: &&str| line.contains("[label=") && !line.contains("->");
        (
            dot.lines().filter(is_state).count(),
            dot.contains("more states…"),
        )
    };
    assert_eq!(drawn(DOT_BUDGET), (DOT_BUDGET, false));
    assert_eq!(drawn(DOT_BUDGET + 1), (DOT_BUDGET, true));
    assert_eq!(drawn(10 * DOT_BUDGET), (DOT_BUDGET, true));
}

#[test]
fn a_stream_spends_no_more_than_its_budget_on_trying_an_item_again() {
    // Not in `extras`, which is put back when a callback is undone.
    thread_local!(static SEARCHED: Cell<usize> = const { Cell::new(0) });

    #[derive(Lexer, Debug)]
    enum Token {
        #[token("`", |s| {
            SEARCHED.set(SEARCHED.get() + s.remainder().len());
            s.bump(s.remainder().find('`').map_or(usize::MAX, |at| at + 1));
        })]
        Raw,
    }

    // Trying at every byte would cost half the item's length for each.
    for len in [20 * RETRY_BUDGET, 200 * RETRY_BUDGET] {
        SEARCHED.set(0);
        let (item, span) = within(3 * len + 1000, || {
            let mut feed = Feed::<Token>::new().lookahead(0);
            feed.push("`");
            for _ in 0..len {
                assert!(feed.next_token().is_none());
                feed.push("a");
            }
            feed.push("`");
            feed.finish();
            feed.next_token().unwrap()
        });
        assert!(item.is_ok() && span == (0..len + 2));
        let times = SEARCHED.get().div_ceil(span.len());
        assert!(
            (RETRY_BUDGET / 2..=RETRY_BUDGET + 1).contains(&times),
            "{times}"
        );
    }
}

#[test]
fn a_longer_row_of_callbacks_that_peek_takes_no_more_memory() {
    #[derive(Lexer)]
    enum Token {
        #[token("a", |s| { s.peek(); })]
        Peeking,
    }

    for times in [1, 10, 100] {
        let text = "a".repeat(times * (MAX_PEEK_DEPTH + 1));
        let errors = || Token::lexer(&text).filter_map(Result::err);
        let limits = || {
            errors()
                .filter(|error| error.kind() == ErrorKind::PeekLimit)
                .count()
        };
        assert_eq!(within(300 * MAX_PEEK_DEPTH, limits), times);
    }
}
