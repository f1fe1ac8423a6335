//! Fields of nested tuples, against the oracle's POSIX value.

use posix_lex::{Engine, Feed, Lexer};
use support::language::Text;
use support::nested::{CASES, Case};
use support::parse::Parse;
use support::random::Random;
use support::seeds;

include!(concat!(env!("OUT_DIR"), "/nested.rs"));

/// The first item of `input` from a feed that gets it in pieces of `size` bytes.
fn fed(input: &[u8], size: usize) -> String {
    let mut feed = Feed::<Staged>::new();
    for piece in input.chunks(size) {
        feed.push(piece);
        if let Some((item, _)) = feed.next_token() {
            return format!("{item:?}");
        }
    }
    feed.finish();
    format!("{:?}", feed.next_token().unwrap().0)
}

#[test]
fn nested_fields_hold_the_posix_value() {
    assert_eq!(Staged::engine(), Engine::Automaton);
    let mut with_several_tuples = 0;
    for index in 0..CASES {
        let Case { expr, field } = Case::new(index);
        for mut rng in seeds(25) {
            let (mut random, mut input) = (Random::new(&mut rng, true), Vec::new());
            let spare = if index % 4 == 0 {
                random.pick(&[2, 40])
            } else {
                2
            };
            random.sample(&expr, spare, &mut input);
            random.noise(2, &mut input);
            // The vector paths want room after the token.
            input.extend(b"#".repeat(random.pick(&[0, 64])));
            let (text, source) = (Text::new(&input, true), str::from_utf8(&input).unwrap());
            let Some(end) = text.ends(&expr, 0).pop_last() else {
                continue;
            };
            let mut scanner = Staged::lexer(source);
            let staged = format!("{:?}", scanner.next().unwrap());
            let (value, case) = (scanner.value().unwrap(), format!("{expr} on {source:?}"));
            let posix = Parse::new(text, &expr, 0..end).value;
            assert_eq!(value.to_string(), posix, "{case}");

            let expected = format!("Ok(R{index}({}))", field.expected(&value, 0));
            assert_eq!(staged, expected, "{case}");
            let unstaged = format!("{:?}", Unstaged::lexer(source).next().unwrap());
            assert_eq!(unstaged, expected, "{case}");
            assert_eq!(fed(&input, random.pick(&[1, 3, 100])), expected, "{case}");
            with_several_tuples += usize::from(expected.contains("), ("));
        }
    }
    assert!(with_several_tuples > 100, "{with_several_tuples}");
}
