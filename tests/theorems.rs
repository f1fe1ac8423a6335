//! The papers' theorems, checked on every small expression and string and on seeded larger ones.
//! The papers prove them of their own definitions, without counted repetition; this tests our code.

use std::collections::BTreeSet;

use fastrand::Rng;
use posix_lex::reference::*;
use posix_lex::{Bit, Code, Regex, Value};
use support::rexps::{self, AB, Case, LETTERS, all_rexps, all_strings, random_cases, small_cases};

type Run = Box<dyn Fn(&str) -> Option<Value>>;

/// One way to find the POSIX value. It is prepared once for each expression.
struct Lexer {
    name: &'static str,
    run: Run,
}

impl Lexer {
    fn new<T: 'static>(name: &'static str, pattern: T, run: fn(&T, &str) -> Option<Value>) -> Self {
        let run = Box::new(move |s: &str| run(&pattern, s));
        Lexer { name, run }
    }
}

/// All the lexers. Each must give the value that the POSIX rules give.
fn lexers(r: &Rexp) -> Vec<Lexer> {
    let regex = Regex::new(&r.to_string()).unwrap();
    vec![
        Lexer::new(
            "engine with no cache",
            regex.with_cache_budget(0),
            Regex::value,
        ),
        Lexer::new("engine", regex, Regex::value),
        Lexer::new("lexer", r.clone(), lexer),
        Lexer::new("slexer", r.clone(), slexer),
        Lexer::new("blexer", r.clone(), blexer),
        Lexer::new("blexer_simp", r.clone(), blexer_simp),
    ]
}

fn assert_lexers_give_the_posix_value(cases: impl IntoIterator<Item = Case>) {
    for Case { rexp: r, inputs } in cases {
        let lexers = lexers(&r);
        for s in &inputs {
            let expected = posix_value(&r, s);
            for Lexer { name, run } in &lexers {
                assert_eq!(run(s), expected, "{name}: {r} on {s:?}");
            }
        }
    }
}

/// Checks `property` on a mix of small and seeded cases, few enough to list all their values.
fn for_all(seed: u64, property: impl Fn(&Rexp, &str)) {
    for case in small_cases(4, 3).chain(random_cases(seed, 9, 4).take(600)) {
        for s in &case.inputs {
            property(&case.rexp, s);
        }
    }
}

fn a_or_aa_star() -> Rexp {
    Rexp::star(Rexp::alt(Rexp::literal("a"), Rexp::literal("aa")))
}

#[test]
fn all_lexers_give_the_posix_value_on_every_small_case() {
    assert_lexers_give_the_posix_value(small_cases(5, 4));
}

#[test]
fn all_lexers_give_the_posix_value_on_seeded_cases() {
    assert_lexers_give_the_posix_value(random_cases(1, 16, 6).take(2500));
}

#[test]
fn a_longer_first_part_beats_an_earlier_branch() {
    let [a, ab, b, empty] = ["a", "ab", "b", ""].map(Rexp::literal);
    let r = Rexp::seq(Rexp::alt(a, ab), Rexp::alt(b, empty));
    for Lexer { name, run } in lexers(&r) {
        let expected = "Seq(Right(Seq(Char 'a', Char 'b')), Right(Empty))";
        assert_eq!(run("ab").unwrap().to_string(), expected, "{name}");
    }
}

#[test]
fn a_counted_repetition_puts_its_empty_iterations_last() {
    let r = Rexp::rep(Rexp::alt(Rexp::One, Rexp::Char('a')), Bounds::between(3, 5));
    for Lexer { name, run } in lexers(&r) {
        let expected = "Stars[Right(Char 'a'), Left(Empty), Left(Empty)]";
        assert_eq!(run("a").unwrap().to_string(), expected, "{name}");
    }
}

#[test]
fn the_generators_reach_many_matching_and_ambiguous_cases() {
    assert_eq!(all_rexps(3).len(), 4 + 4 * 4 + (4 * 4 * 4 + 2 * 4 * 4));
    assert_eq!(all_strings(&AB, 4).len(), 31);
    let counts: Vec<usize> = random_cases(2, 9, 4)
        .take(200)
        .flat_map(|Case { rexp, inputs }| {
            inputs
                .into_iter()
                .map(move |s| lexical_values(&rexp, &s).len())
        })
        .collect();
    let with_at_least = |n| counts.iter().filter(|&&count| count >= n).count();
    assert!(with_at_least(1) * 2 > counts.len());
    assert!(with_at_least(2) * 10 > counts.len());
}

#[test]
fn a_string_is_in_the_language_just_when_it_has_a_value() {
    for_all(3, |r, s| {
        let values = lexical_values(r, s);
        assert_eq!(in_language(r, s), !values.is_empty(), "{r} on {s:?}");
        assert_eq!(in_language(r, s), nullable(&ders(r, s)), "{r} on {s:?}");
        for v in &values {
            assert!(inhabits(v, r) && v.flat() == s, "{v}: {r} on {s:?}");
        }
    });
}

#[test]
fn the_lexical_values_are_all_the_inhabitants() {
    let bits = |s: &String| {
        s.chars()
            .map(|c| if c == 'Z' { Bit::Z } else { Bit::S })
            .collect()
    };
    let codes: Vec<Vec<Bit>> = all_strings(&['Z', 'S'], 6).iter().map(bits).collect();
    let codes: Vec<Code> = codes.into_iter().map(Code::from).collect();
    for r in all_rexps(4) {
        for v in codes.iter().filter_map(|code| decode(code, &r)) {
            let listed = lexical_values(&r, &v.flat());
            let times = listed.iter().filter(|w| **w == v).count();
            assert_eq!(times, usize::from(inhabits(&v, &r)), "{v}: {r}");
        }
    }
}

#[test]
fn exactly_one_value_satisfies_the_posix_rules() {
    for_all(4, |r, s| {
        let mut posix = lexical_values(r, s);
        posix.retain(|v| is_posix(r, s, v));
        assert_eq!(posix, Vec::from_iter(posix_value(r, s)), "{r} on {s:?}");
    });
}

#[test]
fn the_posix_value_is_least_in_the_okui_suzuki_order() {
    for_all(5, |r, s| {
        let Some(posix) = posix_value(r, s) else {
            return;
        };
        for v in lexical_values(r, s).iter().filter(|v| **v != posix) {
            assert!(
                pos_ord(&posix, v) && !pos_ord(v, &posix),
                "{v}: {r} on {s:?}"
            );
            assert!(posix < *v, "{v}: {r} on {s:?}");
        }
    });
}

#[test]
fn ord_is_the_position_order_on_the_values_of_one_string() {
    for_all(6, |r, s| {
        let mut values = lexical_values(r, s);
        values.sort();
        for pair in values.windows(2) {
            assert!(pos_ord(&pair[0], &pair[1]), "{pair:?}: {r} on {s:?}");
        }
    });
}

/// A value of no expression in particular, with groups and opaque text.
fn random_value(rng: &mut Rng, depth: usize) -> Value {
    let child = |rng: &mut Rng| Box::new(random_value(rng, depth - 1));
    match rng.u8(..if depth == 0 { 3 } else { 9 }) {
        0 => Value::Empty,
        1 => Value::Char(rng.choice(LETTERS).unwrap()),
        2 => Value::Text(rexps::random_string(rng, 2)),
        3 => Value::Left(child(rng)),
        4 => Value::Right(child(rng)),
        5 => Value::Group("g".into(), child(rng)),
        6 => Value::Stars((0..rng.usize(..=3)).map(|_| *child(rng)).collect()),
        _ => Value::Seq(child(rng), child(rng)),
    }
}

#[test]
fn ord_extends_the_position_order_on_unrelated_values() {
    let mut rng = Rng::with_seed(7);
    let mut values: Vec<_> = (0..200).map(|_| random_value(&mut rng, 3)).collect();
    values.sort();
    for (i, v) in values.iter().enumerate() {
        for w in &values[i..] {
            assert!(v <= w && !pos_ord(w, v), "{v} against {w}");
            assert_eq!(v.cmp(w).is_eq(), v.to_string() == w.to_string());
        }
    }
}

#[test]
fn decode_inverts_code() {
    for_all(8, |r, s| {
        for v in lexical_values(r, s) {
            assert_eq!(retrieve(&intern(r), &v), v.code(), "{v}: {r}");
            assert_eq!(decode(&v.code(), r), Some(v), "{r}");
        }
    });
}

#[test]
fn decode_rejects_what_is_not_a_code() {
    use Bit::{S, Z};
    let r = Rexp::rep(Rexp::alt(Rexp::Char('a'), Rexp::Zero), Bounds::exactly(1));
    let decodes = |bits: &[Bit]| decode(&Code::from(bits.to_vec()), &r).is_some();
    assert!(decodes(&[Z, Z, S]));
    assert!(!decodes(&[Z, Z]), "too few bits");
    assert!(!decodes(&[Z, Z, S, S]), "too many bits");
    assert!(!decodes(&[Z, S, S]), "a path through Zero");
    assert!(!decodes(&[S]), "too few iterations");
    assert!(!decodes(&[Z, Z, Z, Z, S]), "too many iterations");
}

#[test]
fn bits_record_what_mkeps_and_injection_would_build() {
    for_all(9, |r, s| {
        let mut a = intern(r);
        for (i, c) in s.char_indices() {
            let (plain, next) = (erase(&a), bder(c, &a));
            assert_eq!(erase(&next), der(c, &plain), "{r} on {s:?}");
            for v in lexical_values(&erase(&next), &s[i + c.len_utf8()..]) {
                let injected = inj(&plain, c, &v);
                assert_eq!(retrieve(&next, &v), retrieve(&a, &injected), "{r} on {s:?}");
            }
            a = bsimp(&next);
        }
        assert_eq!(bnullable(&a), nullable(&erase(&a)), "{r} on {s:?}");
        if bnullable(&a) {
            assert_eq!(bmkeps(&a), retrieve(&a, &mkeps(&erase(&a))), "{r} on {s:?}");
        }
    });
}

#[test]
fn bsimp_is_idempotent_and_never_grows_an_expression() {
    for_all(10, |r, s| {
        let a = bders(&intern(r), s);
        let once = bsimp(&a);
        assert_eq!(bsimp(&once), once, "{r} on {s:?}");
        assert!(asize(&once) <= asize(&a), "{r} on {s:?}");
    });
}

#[test]
fn partial_derivatives_cover_the_language_of_the_derivative() {
    let suffixes = all_strings(&AB, 2);
    for_all(11, |r, s| {
        let (whole, parts) = (ders(r, s), pders(r, s));
        for t in &suffixes {
            let covered = parts.iter().any(|part| in_language(part, t));
            assert_eq!(covered, in_language(&whole, t), "{r} on {s:?} then {t:?}");
        }
    });
}

#[test]
fn partial_derivatives_stay_within_antimirovs_bound() {
    let seeded = random_cases(12, 20, 0).take(500).map(|case| case.rexp);
    for r in all_rexps(5).into_iter().chain(seeded) {
        let mut seen = BTreeSet::new();
        let mut pending = vec![r.clone()];
        while let Some(part) = pending.pop() {
            if seen.insert(part.clone()) {
                assert!(seen.len() <= awidth(&r) + 1, "{r}");
                pending.extend(LETTERS.iter().flat_map(|&c| pder(c, &part)));
            }
        }
    }
}

/// The size of the largest simplified derivative of `r` by up to `count` a's.
fn largest_derivative(r: &Rexp, count: usize) -> usize {
    let derivatives = std::iter::successors(Some(intern(r)), |a| Some(bders_simp(a, "a")));
    derivatives
        .take(count + 1)
        .map(|a| asize(&a))
        .max()
        .unwrap()
}

#[test]
fn simplified_derivatives_have_the_published_sizes() {
    let times = |r, n| Rexp::rep(r, Bounds::exactly(n));
    let then_any = |r| Rexp::seq(r, Rexp::star(Rexp::Char('a')));
    let flat = then_any(times(Rexp::Char('a'), 1001));
    let nested = then_any(times(times(Rexp::Char('a'), 100), 5));
    assert_eq!(largest_derivative(&a_or_aa_star(), 1000), 17);
    assert_eq!(largest_derivative(&flat, 1100), 5);
    assert_eq!(largest_derivative(&nested, 600), 9);
}

#[test]
fn simplified_derivatives_can_be_large_though_bounded() {
    let [a1, a2, a3] = ["a", "aa", "aaa"].map(|s| Rexp::star(Rexp::literal(s)));
    let r = Rexp::star(Rexp::star(Rexp::alt(a1, Rexp::alt(a2, a3))));
    assert_eq!(largest_derivative(&r, 70), 1841);
}

#[test]
fn blexer_simp_needs_no_stack_for_a_long_input() {
    let lex = || blexer_simp(&a_or_aa_star(), &"a".repeat(10_001));
    let thread = std::thread::Builder::new()
        .stack_size(256 * 1024)
        .spawn(lex);
    let value = thread.unwrap().join().unwrap().unwrap();
    assert_eq!(value.code().to_string(), "ZS".repeat(5_000) + "ZZS");
}
