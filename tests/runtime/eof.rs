//! The callback of `#[eof]`.

use posix_lex::{Error, ErrorKind, Filter, Lexer, Scanner, Span};

use self::Token::{Close, End, Open};
use crate::error;

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(skip " ", extras = usize)]
enum Token {
    #[token("(", |s| s.extras += 1)]
    Open,
    Close,
    #[eof(close_all)]
    End,
}

fn close_all(scanner: &mut Scanner<'_, Token>) -> Result<Filter<()>, &'static str> {
    match std::mem::take(&mut scanner.extras) {
        0 => Ok(Filter::Skip),
        open @ ..3 => {
            (0..open).for_each(|_| scanner.emit(Close));
            Ok(Filter::Emit(()))
        }
        _ => Err("too deep"),
    }
}

/// The items of `lexer`, with which `reader` and `tokenize` must agree.
fn lex(input: &str) -> Vec<(Result<Token, Error>, Span)> {
    let items: Vec<_> = Token::lexer(input).spanned().collect();
    assert_eq!(
        Vec::from_iter(Token::reader(input.as_bytes()).spanned()),
        items
    );
    let tokens = items.iter().cloned().map(|(item, span)| Ok((item?, span)));
    assert_eq!(Token::tokenize(input), tokens.collect());
    items
}

#[test]
fn what_it_emits_follows_its_token_at_the_end_of_the_input() {
    let expected = [
        (Open, 0..1),
        (Open, 1..2),
        (End, 3..3),
        (Close, 3..3),
        (Close, 3..3),
    ];
    assert_eq!(lex("(( "), expected.map(|(token, span)| (Ok(token), span)));
}

#[test]
fn it_may_skip_its_token() {
    assert_eq!(lex(""), []);
    assert_eq!(lex("  "), []);
}

#[test]
fn its_error_is_the_last_item_and_has_an_empty_span() {
    let rejected = error(ErrorKind::Rejected, 3..3, "too deep");
    assert_eq!(lex("(((")[3..], [(Err(rejected), 3..3)]);
}

#[test]
fn it_runs_once_however_often_the_end_is_asked_for() {
    let mut scanner = Token::lexer("(");
    scanner.next();
    assert_eq!(scanner.peek(), Some(&Ok(End)));
    // A second run would find something to close.
    scanner.extras = 1;
    assert!(scanner.by_ref().eq([Ok(End), Ok(Close)]));
    assert_eq!((scanner.next(), scanner.extras), (None, 1));
}
