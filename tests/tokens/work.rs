//! How much an edit lexes again, and how many copies of `extras` are kept.

use std::cell::Cell;

use posix_lex::__private::steps;
use posix_lex::limits::SAVED_EXTRAS;
use posix_lex::{AnyLexer, Lexer, Scanner, Tokens};

thread_local! {
    static WORDS: Cell<usize> = const { Cell::new(0) };
    static COPIES: Cell<usize> = const { Cell::new(0) };
    static COUNTED: Cell<usize> = const { Cell::new(0) };
}

#[derive(Lexer, Clone)]
#[lexer(kind = Kind, extras = u32, modes(Code, Inner), skip(" ", mode(Code, Inner)))]
enum Token {
    #[regex("[a-z]+", count, mode(Code, Inner))]
    #[token("+", |s| s.extras += 1)]
    #[token(">", |s| s.remainder().is_empty() || s.slice() == ">")]
    #[token("<", |s| s.span().start < usize::MAX)]
    #[token("*", |s| !s.source().is_empty())]
    #[token("&", |s| drop(s.clone()))]
    #[token("?", |_| false)]
    #[regex("'[^']*'")]
    #[token("{", push = Inner, mode(Code, Inner))]
    #[token("}", pop, mode = Inner)]
    Word,
}

/// A function, of which the derive can tell nothing.
fn count<'s, T: AnyLexer<'s>>(_: &mut Scanner<'s, T>) {
    WORDS.set(WORDS.get() + 1);
}

/// The words in each half of a text, and in 8 kB.
const HALF: usize = 30_000;
const CHUNK: usize = 1024;

/// The words that are lexed again when `$typed` goes into the middle of a text between `$first` and `$last`.
macro_rules! words_after {
    ($kind:ty, $first:expr, $typed:expr, $last:expr) => {{
        let half = "letters ".repeat(HALF);
        let mut text = [$first, &half, &half, $last].concat();
        let (mut tokens, at) = (Tokens::<$kind>::new(&text), $first.len() + half.len());
        text.insert_str(at, $typed);
        WORDS.set(0);
        tokens.edit(&text, at..at, $typed.len()).unwrap();
        WORDS.get()
    }};
}

/// Asserts that `words` are those of so many `halves` of the text, and at most of the chunk of the edit besides.
#[track_caller]
fn assert_halves(words: usize, halves: usize) {
    let expected = halves * HALF..halves * HALF + CHUNK + 10;
    assert!(expected.contains(&words), "{words}");
}

#[test]
fn an_edit_lexes_only_the_chunks_that_have_seen_it() {
    for (first, last, chunks) in [
        ("", "", 1),
        ("{", "}", 1),
        ("$<", ">$", 1),
        (">", "", 2),
        (">", "<", 3),
        ("*", "*", 3),
        ("&", "&", 3),
        ("?", "?", 2),
    ] {
        let words = words_after!(Kind, first, "a", last);
        let expected = (chunks - 1) * CHUNK..chunks * CHUNK + 10;
        assert!(expected.contains(&words), "{first}{last}: {words}");
    }
}

#[test]
fn an_edit_that_changes_the_modes_or_the_extras_lexes_all_that_follows() {
    for typed in ["+", "{"] {
        assert_halves(words_after!(Kind, "", typed, ""), 1);
    }
}

#[test]
fn an_edit_lexes_from_a_quote_that_is_never_closed() {
    assert_halves(words_after!(Kind, "'", "a", ""), 1);
}

#[test]
fn an_edit_inside_a_thousand_modes_lexes_all_that_follows() {
    for (depth, halves) in [(999, 0), (1000, 1)] {
        let first = format!("{:8192}", "{".repeat(depth));
        assert_halves(words_after!(Kind, first.as_str(), "a", ""), halves);
    }
}

#[derive(Clone, Default)]
struct NotPartialEq(#[expect(dead_code, reason = "it only gives a size")] u8);

#[derive(Lexer)]
#[lexer(kind = UncomparedKind, extras = NotPartialEq, skip " ")]
enum Uncompared {
    #[regex("[a-z]+", count)]
    Word,
}

#[derive(Default, PartialEq)]
struct NotClone(u8);

#[derive(Lexer)]
#[lexer(kind = UnsavedKind, extras = NotClone, skip " ")]
enum Unsaved {
    #[regex("[a-z]+", count)]
    Word,
}

#[test]
fn an_edit_lexes_the_rest_if_extras_cannot_be_compared_and_all_if_they_cannot_be_cloned() {
    assert_halves(words_after!(UncomparedKind, "", "a", ""), 1);
    assert_halves(words_after!(UnsavedKind, "", "a", ""), 2);
}

#[derive(Lexer)]
#[lexer(kind = NestedKind, modes(Code), error(usize, |error, _| error.span().start), skip " ")]
enum Nested {
    #[regex("[a-z]+", count)]
    #[token("{", push = Code)]
    #[token("}", pop)]
    Word,
}

#[test]
fn with_an_error_callback_an_edit_lexes_all_of_a_pushed_mode() {
    assert_halves(words_after!(NestedKind, "{}", "a", ""), 0);
    assert_halves(words_after!(NestedKind, "{", "a", "}"), 2);
}

#[derive(Default, PartialEq)]
struct Growing(Vec<usize>);

impl Clone for Growing {
    fn clone(&self) -> Self {
        COPIES.set(COPIES.get() + 1);
        Self(self.0.clone())
    }
}

#[derive(Lexer)]
#[lexer(kind = LineKind, extras = Growing)]
enum Line {
    #[regex("a+\n", |s| s.extras.0.push(s.slice().len()))]
    Line,
}

#[test]
fn extras_that_own_memory_are_copied_a_bounded_number_of_times() {
    let line = "a".repeat(8191) + "\n";
    assert_eq!(
        Tokens::<LineKind>::new(&line.repeat(4 * SAVED_EXTRAS)).len(),
        4 * SAVED_EXTRAS
    );
    assert!(
        (SAVED_EXTRAS / 2..=SAVED_EXTRAS).contains(&COPIES.get()),
        "{}",
        COPIES.get()
    );
}

#[derive(Lexer)]
#[lexer(kind = PlacedKind)]
enum Placed {
    #[regex("a+\n")]
    #[token("@", locate)]
    Line,
}

fn locate(scanner: &mut Scanner<'_, Placed>) {
    let before = steps(scanner);
    scanner.location();
    COUNTED.set(COUNTED.get() + steps(scanner) - before);
}

#[test]
fn an_edit_counts_the_lines_once_for_all_the_chunks_that_ask_for_a_location() {
    let mut text = (("a".repeat(999) + "\n").repeat(30) + "@").repeat(30);
    let mut tokens = Tokens::<PlacedKind>::new(&text);
    text.insert(0, 'a');
    COUNTED.set(0);
    tokens.edit(&text, 0..0, 1).unwrap();
    let counted = COUNTED.get();
    assert!((text.len()..2 * text.len()).contains(&counted), "{counted}");
}
