//! Printing, coding and ordering of small values, and every operation on huge ones.

extern crate std;

use alloc::{boxed::Box, format, string::ToString, vec, vec::Vec};
use core::hash::BuildHasher;
use std::{hash::RandomState, thread};

use super::Value::{self, Char, Empty, Stars};

fn left(v: Value) -> Value {
    Value::Left(Box::new(v))
}

fn right(v: Value) -> Value {
    Value::Right(Box::new(v))
}

fn seq(v1: Value, v2: Value) -> Value {
    Value::Seq(Box::new(v1), Box::new(v2))
}

fn group(name: &str, v: Value) -> Value {
    Value::Group(name.into(), Box::new(v))
}

fn text(s: &str) -> Value {
    Value::Text(s.into())
}

#[test]
fn prints_and_codes_the_papers_example() {
    let v = Stars(vec![right(right(seq(Char('x'), Char('y'))))]);
    let printed = "Stars[Right(Right(Seq(Char 'x', Char 'y')))]";
    assert_eq!(v.to_string(), printed);
    assert_eq!(format!("{v:?}"), printed);
    assert_eq!(v.code().to_string(), "ZSSS");
    assert_eq!(v.flat(), "xy");
}

#[test]
fn groups_have_no_bits_and_text_has_one_per_character() {
    let v = Stars(vec![group("g", text("é\n")), left(Empty), Stars(vec![])]);
    let printed = r#"Stars[Group(g, Text "é\n"), Left(Empty), Stars[]]"#;
    assert_eq!(v.to_string(), printed);
    assert_eq!(v.clone().to_string(), printed);
    assert_eq!(v.code().to_string(), ["ZZZS", "ZZ", "ZS", "S"].concat());
    assert_eq!(v.flat(), "é\n");
}

#[test]
fn longer_wins_then_leftmost() {
    assert!(right(Char('a')) < left(Empty));
    assert!(left(Char('b')) < right(Char('a')));
    assert!(seq(right(Char('a')), Empty) < seq(left(Empty), Char('a')));
    assert!(Stars(vec![Empty]) < Stars(vec![]));
}

#[test]
fn length_is_in_characters() {
    assert!(text("ab") < text("€"));
    assert!(text("ab") < Char('€'));
}

#[test]
fn groups_do_not_affect_the_order() {
    assert!(group("z", group("y", left(Empty))) < right(Empty));
    assert!(left(Empty) < group("a", right(Empty)));
    assert!(seq(group("g", Empty), left(Empty)) < seq(Empty, right(Empty)));
    assert!(seq(Empty, left(Empty)) < seq(group("g", Empty), right(Empty)));
}

#[test]
fn the_order_is_total_and_agrees_with_equality() {
    let leaves = [Empty, Char('a'), Char('b'), text("a"), Stars(vec![])];
    let mut distinct = Vec::from(leaves.clone());
    for v in &leaves {
        let v = || v.clone();
        distinct.extend([left(v()), right(v()), Stars(vec![v()])]);
        distinct.extend([group("f", v()), group("g", v())]);
        for w in &leaves {
            distinct.extend([seq(v(), w.clone()), Stars(vec![v(), w.clone()])]);
        }
    }
    distinct.sort();
    for (i, v) in distinct.iter().enumerate() {
        for (j, w) in distinct.iter().enumerate() {
            assert_eq!(v.cmp(w), i.cmp(&j), "{v} against {w}");
            assert_eq!(v == w, i == j, "{v} against {w}");
        }
    }
}

/// The sizes that a huge value should report.
struct Expected {
    chars: usize,
    bits: usize,
    printed: usize,
}

/// Runs every operation on a 256 KB stack. `build` must put its argument last, so that a
/// comparison has to go all the way. At these sizes a quadratic operation would not finish.
fn exercise(build: impl Fn(Value) -> Value + Send + 'static, expected: Expected) {
    let body = move || {
        let v = build(left(Empty));
        assert_eq!(v.flat().len(), expected.chars);
        assert_eq!(v.code().as_slice().len(), expected.bits + 1);
        assert_eq!(v.to_string().len(), expected.printed + "Left(Empty)".len());
        assert!(v.clone() == v);
        assert!(v < build(right(Empty)));
    };
    on_a_small_stack(body);
}

fn on_a_small_stack(body: impl FnOnce() + Send + 'static) {
    let thread = thread::Builder::new().stack_size(256 * 1024).spawn(body);
    thread.unwrap().join().unwrap();
}

const DEPTH: usize = 100_000;

#[test]
fn a_long_literal_needs_no_stack() {
    exercise(
        |last| (0..DEPTH).fold(last, |v, _| seq(Char('a'), v)),
        Expected {
            chars: DEPTH,
            bits: 0,
            printed: DEPTH * "Seq(Char 'a', )".len(),
        },
    );
}

fn nest_every_way(v: Value, _level: usize) -> Value {
    left(right(group("g", Stars(vec![seq(v, Char('a'))]))))
}

#[test]
fn nesting_through_every_constructor_needs_no_stack() {
    exercise(
        |last| (0..DEPTH).fold(last, nest_every_way),
        Expected {
            chars: DEPTH,
            bits: DEPTH * 4,
            printed: DEPTH * "Left(Right(Group(g, Stars[Seq(, Char 'a')])))".len(),
        },
    );
}

#[test]
fn hashing_and_breaking_ties_need_no_stack() {
    on_a_small_stack(|| {
        let [a, b] = ['a', 'b'].map(|c| (0..DEPTH).fold(Char(c), |v, _| left(v)));
        let hasher = RandomState::new();
        assert!(a < b);
        assert_eq!(hasher.hash_one(&a), hasher.hash_one(a.clone()));
        assert_ne!(hasher.hash_one(&a), hasher.hash_one(&b));
    });
}

fn exercise_iterations(count: usize) {
    exercise(
        move |last| Stars((0..count).map(|_| Char('a')).chain([last]).collect()),
        Expected {
            chars: count,
            bits: count + 2,
            printed: count * "Char 'a', ".len() + "Stars[]".len(),
        },
    );
}

#[test]
fn a_million_iterations_take_linear_time() {
    exercise_iterations(1_000_000);
}

#[test]
#[ignore = "needs about 1 GB of memory"]
fn ten_million_iterations_take_linear_time() {
    exercise_iterations(10_000_000);
}
