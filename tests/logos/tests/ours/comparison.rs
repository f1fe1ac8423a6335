//! Seeded grammars, derived by logos and by us, give the same items and spans.

use std::thread;

use fastrand::Rng;
use logos_oracle::grammars::{Extent, Grammar, Outcome};
use logos_oracle::programs::seeded::SUBJECTS as THEIRS;

use crate::programs::seeded::SUBJECTS;

/// Runs `lex` on a stack that is enough for `len` bytes. Unoptimised, logos takes a frame for each.
fn with_room<T: Send>(len: usize, lex: impl FnOnce() -> T + Send) -> T {
    if len < 1000 {
        return lex();
    }
    let builder = thread::Builder::new().stack_size(len << 12);
    thread::scope(|scope| builder.spawn_scoped(scope, lex).unwrap().join().unwrap())
}

/// Compares the two lexers of each grammar that passes `filter`, and returns how many errors they gave.
fn compare(
    extent: Extent,
    rounds: usize,
    filter: fn(&Grammar) -> bool,
    input: impl Fn(&Grammar, &mut Rng) -> Vec<u8>,
) -> usize {
    assert_eq!(SUBJECTS.len(), THEIRS.len());
    let (mut tokens, mut errors) = (0, 0);
    for (ours, theirs) in SUBJECTS.iter().zip(THEIRS) {
        let (grammar, mut rng) = (Grammar::new(ours.seed), Rng::with_seed(ours.seed));
        for _ in (0..rounds).filter(|_| filter(&grammar)) {
            let input = input(&grammar, &mut rng);
            let expected = with_room(input.len(), || (theirs.lex)(&input, extent));
            let text = String::from_utf8_lossy(&input);
            assert_eq!(
                (ours.lex)(&input, extent),
                expected,
                "{text:?} in\n{grammar}"
            );
            for item in expected {
                tokens += usize::from(matches!(item.outcome, Outcome::Token(_)));
                errors += usize::from(item.outcome == Outcome::Error);
            }
        }
    }
    assert!(tokens > rounds, "only {tokens} tokens were compared");
    errors
}

#[test]
fn good_input_gives_the_same_tokens() {
    compare(
        Extent::Whole,
        200,
        |_| true,
        |grammar, rng| grammar.input(rng, 4, false),
    );
}

#[test]
fn damaged_input_gives_the_same_errors() {
    let errors = compare(
        Extent::Whole,
        500,
        |_| true,
        |grammar, rng| grammar.input(rng, 4, true),
    );
    assert!(errors > 500);
}

#[test]
fn long_input_gives_the_same_items() {
    compare(
        Extent::Whole,
        2,
        |_| true,
        |grammar, rng| {
            [false, true, false]
                .map(|is_damaged| grammar.input(rng, 1000, is_damaged))
                .concat()
        },
    );
}

#[test]
fn partial_input_stops_at_the_same_place() {
    // logos takes the end of a partial input for the real one in `a$`.
    compare(
        Extent::Partial,
        500,
        |grammar| !grammar.has_assertions,
        |grammar, rng| {
            let is_damaged = rng.bool();
            let mut input = grammar.input(rng, 3, is_damaged);
            input.truncate(grammar.boundary(&input, rng.usize(..=input.len())));
            input
        },
    );
}
