//! The memory of `Tokens`.

use posix_lex::{Lexer, Tokens};

use crate::heap::measure;
use crate::{LARGE, on_small_stack};

#[derive(Lexer)]
#[lexer(kind = Kind, skip " +", modes(Outer, Inner))]
enum Token {
    #[regex("[a-z]+")]
    Word,
    #[token("(", push = Inner, mode(Outer, Inner))]
    Open,
}

/// The room in which the lanes work, which is made anew if another thread has that of the pool.
const SCRATCH: usize = 40_000;

#[test]
fn a_piece_takes_about_four_bytes_however_it_was_edited() {
    let mut text = "ab c ".repeat(LARGE / 5);
    // The table of the lanes is built once, and kept.
    let pieces = on_small_stack(|| Tokens::<Kind>::new(&text).len());
    text.reserve(1000);
    let usage = measure(|| {
        let mut tokens = Tokens::<Kind>::new(&text);
        for at in [10_000, 20_000].repeat(200) {
            text.insert(at, 'a');
            tokens.edit(&text, at..at, 1).unwrap();
        }
        std::mem::forget(tokens);
    });
    let held = usage.held.unsigned_abs();
    assert!(
        (4 * pieces..pieces * 21 / 5 + SCRATCH).contains(&held),
        "{pieces}: {usage:?}"
    );
}

#[test]
fn deep_modes_are_saved_compared_and_dropped_on_a_small_stack() {
    let mut text = "(".repeat(LARGE);
    on_small_stack(|| {
        let mut tokens = Tokens::<Kind>::new(&text);
        text.insert(5000, '(');
        assert_eq!(tokens.edit(&text, 5000..5000, 1).unwrap().new.len(), 1);
        assert_eq!(tokens.len(), LARGE + 2);
    });
}
