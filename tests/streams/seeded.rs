//! Seeded inputs, callbacks and cuts: the items and `extras` are those of `lexer`, or end in one limit error.

use fastrand::Rng;
use support::seeds;

use crate::cuts::every_cut;
use crate::scripted::{Case, WORDS};

/// Words at random, each up to `most` times in a row.
fn input(rng: &mut Rng, len: usize, most: usize) -> String {
    let mut input = String::new();
    while input.len() < len {
        let times = if rng.u8(..8) == 0 {
            rng.usize(1..=most)
        } else {
            1
        };
        input += &rng.choice(WORDS).unwrap().repeat(times);
    }
    input
}

fn case<'a>(rng: &mut Rng, input: &'a str, most: usize) -> Case<'a> {
    let mut rest = input.len();
    let lens = std::iter::from_fn(|| {
        let len = rng.usize(1..=most).min(rest);
        rest -= len;
        (len > 0).then_some(len)
    });
    Case {
        input,
        lens: lens.collect(),
        seed: rng.u64(..),
        lookahead: rng.choice([None, Some(0), Some(0), Some(5)]).unwrap(),
        limit: None,
    }
}

#[test]
fn short_inputs_cut_in_every_way() {
    for mut rng in seeds(120) {
        let input = input(&mut rng, 5, 2);
        let case = case(&mut rng, &input, 1);
        for pieces in every_cut(input.as_bytes()).take(64) {
            let lens = pieces.iter().map(|piece| piece.len()).collect();
            Case {
                lens,
                ..case.clone()
            }
            .check();
        }
    }
}

#[test]
fn longer_inputs_cut_at_random() {
    for (count, len, most) in [(1000, 25, 3), (150, 300, 9), (12, 5000, 700)] {
        for mut rng in seeds(count) {
            let input = input(&mut rng, len, len.min(400) / 4);
            case(&mut rng, &input, most).check();
        }
    }
}

#[test]
fn a_small_buffer_gives_the_same_items_until_it_ends_in_one_error() {
    let (mut short, mut all) = (0, 0);
    for mut rng in seeds(400) {
        let input = input(&mut rng, 120, 12);
        let limit = Some(rng.usize(4..60));
        short += Case {
            limit,
            ..case(&mut rng, &input, 40)
        }
        .check();
        all += 8;
    }
    assert!(
        (all / 10..all * 9 / 10).contains(&short),
        "{short} of {all}"
    );
}
