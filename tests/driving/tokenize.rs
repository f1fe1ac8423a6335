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
