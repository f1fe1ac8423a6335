//! `tokenize` against a plain loop, where callbacks do all that they can.

use std::cell::RefCell;

use posix_lex::{Error, Lexer, Location, Scanner, Skip, Span};
use support::seeds;

/// Where each callback ran, in order.
type Calls = RefCell<Vec<(Span, Location)>>;

#[derive(Lexer, Debug, PartialEq)]
#[lexer(extras = &'s Calls, skip "[ \n]+")]
enum Token<'s> {
    #[token("if")]
    If,
    #[regex("[a-zé]+")]
    Word(&'s str),
    #[regex("(?<value>[0-9]+)")]
    Byte {
        value: u8,
    },
    #[token("-")]
    #[token("+", note)]
    #[token("_", |s| { note(s); Skip })]
    #[token("!", |s| { note(s); s.emit(Token::Emitted) })]
    #[token("%", |s| { note(s); s.emit(Token::Emitted); Skip })]
    #[token("#", |s| { note(s); s.bump(2) })]
    #[token("?", |s| { note(s); s.peek(); })]
    #[token("^", |s| { s.peek(); s.bump(0); note(s) })]
    #[token("&", |s| { s.next(); note(s) })]
    #[token("$", |s| { note(s); false })]
    Sign,
    #[eof]
    End,
    Emitted,
}

fn note<'s>(scanner: &mut Scanner<'s, Token<'s>>) {
    let call = (scanner.span(), scanner.location());
    scanner.extras.borrow_mut().push(call);
}

#[test]
fn tokenize_gives_the_tokens_of_a_loop_and_runs_the_same_callbacks() {
    const PARTS: [&str; 18] = [
        "if", "é", "x", " ", "\n", "7 ", "300", "-", "-", "+", "_", "!", "%", "#", "?", "^", "&",
        "$",
    ];
    for mut rng in seeds(2000) {
        let mut parts = Vec::from(PARTS);
        parts.retain(|&part| part == "x" || rng.bool());
        let len = [3, 10, 200][rng.usize(..3)];
        let text: String = (0..rng.usize(..len))
            .map(|_| parts[rng.usize(..parts.len())])
            .collect();
        let (calls, expected_calls) = (Calls::default(), Calls::default());
        let items = Token::lexer_with_extras(&text, &expected_calls).spanned();
        let expected: Result<Vec<_>, Error> = items.map(|(item, span)| Ok((item?, span))).collect();
        assert_eq!(
            Token::tokenize_with_extras(&text, &calls),
            expected,
            "{text:?}"
        );
        assert_eq!(calls, expected_calls, "{text:?}");
    }
}

macro_rules! searching {
    ($name:ident $($option:tt)*) => {
        #[derive(Lexer, Clone, Debug, PartialEq)]
        #[lexer(extras = &'s RefCell<Vec<Span>>, skip " +" $($option)*)]
        enum $name<'s> {
            #[regex("ab|a|bc|é+|éc")]
            Word(&'s str),
            #[regex("'[^']*'")]
            Quoted,
            #[token("+", |s| s.extras.borrow_mut().push(s.span()))]
            #[token("#", |s| { s.extras.borrow_mut().push(s.span()); s.bump(2) })]
            #[token("`", |s| s.bump(s.remainder().find('`').map_or(0, |at| at + 1)))]
            #[token("!", |s| s.emit($name::Quoted))]
            #[token("?", |s| { s.peek(); })]
            Sign,
        }
    };
}

searching!(Tabled);
searching!(Derived, engine = derivatives);

/// Only a lexer with tables has the pass from the end. The other searches depth first.
#[test]
fn the_pass_from_the_end_chooses_the_split_that_the_search_does() {
    const PARTS: [&str; 14] = [
        "a", "ab", "abc", "ééc", " ", "  ", "'", "'$'", "+", "#", "#$ ", "`a$`", "!", "?",
    ];
    let (mut resplit, mut bumped_past) = (0, 0);
    for mut rng in seeds(3000) {
        let mut parts = Vec::from(PARTS);
        parts.retain(|&part| part == "a" || rng.bool());
        let len = [4, 12, 100][rng.usize(..3)];
        let text: String = (0..rng.usize(..len))
            .map(|_| parts[rng.usize(..parts.len())])
            .collect();
        let [calls, expected_calls, unused] = [(); 3].map(|()| RefCell::default());
        let tokens = Tabled::tokenize_with_extras(&text, &calls);
        let expected = Derived::tokenize_with_extras(&text, &expected_calls);
        assert_eq!(format!("{tokens:?}"), format!("{expected:?}"), "{text:?}");
        assert_eq!(calls, expected_calls, "{text:?}");
        if tokens.is_ok() {
            resplit +=
                usize::from(Tabled::lexer_with_extras(&text, &unused).any(|item| item.is_err()));
            bumped_past += usize::from(Tabled::grammar().tokenize(&text).is_err());
        }
    }
    assert!(
        resplit > 100 && bumped_past > 100,
        "{resplit} {bumped_past}"
    );
}

/// Read backwards, this has a set of states for each 24 letters, far more than the pass from the end has room for.
#[derive(Lexer, Debug, PartialEq)]
enum Crowded {
    #[regex("xy|x|yz")]
    Short,
    #[regex("[ab]{24}a[ab]*;")]
    Long,
}

#[test]
fn the_split_is_found_where_the_pass_from_the_end_runs_out_of_room() {
    let mut rng = fastrand::Rng::with_seed(0);
    // The short inputs find the pass as new.
    for len in [40, 60_000, 40] {
        let letters: String = (0..len).map(|_| rng.choice(['a', 'b']).unwrap()).collect();
        let text = format!("xyz{}{letters};", "a".repeat(25));
        let expected = [
            (Crowded::Short, 0..1),
            (Crowded::Short, 1..3),
            (Crowded::Long, 3..text.len()),
        ];
        assert_eq!(Crowded::tokenize(&text).unwrap(), expected);
        assert_eq!(
            Crowded::tokenize(&format!("?{text}")).unwrap_err().span(),
            0..1
        );
    }
}
