//! The stack of modes, its errors, and the end of the input.

use posix_lex::{Error, ErrorKind, Lexer};

use self::Token::{Close, End, Name, Open, Quote, Raw, Text};
use crate::error;

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(modes(Code, Quoted, Verbatim), skip " ")]
enum Token {
    #[regex("[a-z]+")]
    Name,
    #[token("'", push = Quoted)]
    #[token("'", mode(Quoted, Verbatim), pop)]
    Quote,
    #[regex("[^'{!]+", mode = Quoted)]
    #[regex("[^']+", mode = Verbatim)]
    Text,
    #[token("!", mode = Quoted, switch = Verbatim)]
    Raw,
    #[token("{", mode(Code, Quoted), push = Code)]
    Open,
    #[token("}", pop)]
    Close,
    #[eof]
    End,
}

fn lex(input: &str) -> Vec<Result<Token, Error>> {
    Token::lexer(input).collect()
}

#[test]
fn modes_nest_and_a_switch_keeps_the_way_back() {
    let expected = [
        Quote, Text, Open, Name, Quote, Raw, Text, Quote, Close, Quote, Name, End,
    ];
    assert_eq!(lex("'a {b '!{'}' c"), expected.map(Ok));
}

#[test]
fn input_that_ends_in_a_pushed_mode_is_one_error_at_the_innermost_push() {
    let unclosed = Err(error(ErrorKind::UnclosedMode, 3..4, "Quoted"));
    assert_eq!(
        lex("'{ 'a"),
        [
            Ok(Quote),
            Ok(Open),
            Ok(Quote),
            Ok(Text),
            unclosed.clone(),
            Ok(End)
        ]
    );
    assert_eq!(Token::tokenize("'{ 'a").map(|_| End), unclosed);
}

#[test]
fn a_pop_too_many_is_an_error_at_its_token() {
    assert_eq!(
        lex(" }a"),
        [
            Err(error(ErrorKind::UnmatchedPop, 1..2, "")),
            Ok(Name),
            Ok(End)
        ]
    );
}

#[test]
fn the_grammar_of_a_derived_lexer_follows_its_modes() {
    let input = "'a {b}' } '";
    let grammar = Token::grammar();
    let lexemes = grammar
        .lexer(input)
        .map(|item| item.map(|lexeme| lexeme.span));
    let tokens = Token::lexer(input)
        .spanned()
        .filter(|(item, _)| *item != Ok(End));
    assert!(lexemes.eq(tokens.map(|(item, span)| item.map(|_| span))));
}

#[test]
fn eof_comes_once_with_an_empty_span_after_any_skips() {
    for input in ["", "  ", "a "] {
        let mut items = Token::lexer(input).spanned().skip(input.trim().len());
        assert_eq!(items.next(), Some((Ok(End), input.len()..input.len())));
        assert_eq!((items.next(), items.next()), (None, None));
        assert_eq!(
            Token::tokenize(input).unwrap().pop(),
            Some((End, input.len()..input.len()))
        );
    }
}

#[test]
fn a_clone_has_a_stack_of_its_own() {
    let mut scanner = Token::lexer("'{'");
    scanner.nth(2);
    let mut clone = scanner.clone();
    let left = [TokenMode::Quoted, TokenMode::Code, TokenMode::Quoted];
    assert!(std::iter::from_fn(|| scanner.pop_mode()).eq(left));
    assert!(std::iter::from_fn(|| clone.pop_mode()).eq(left));
}

#[test]
fn a_peek_changes_the_mode_at_once_and_a_bump_takes_that_back() {
    let mut scanner = Token::lexer("a'b");
    scanner.next();
    assert_eq!(scanner.peek(), Some(&Ok(Quote)));
    assert_eq!(scanner.mode(), TokenMode::Quoted);
    scanner.bump(1);
    assert!(scanner.eq([Ok(Name), Ok(End)]));
}

#[test]
fn a_bump_loses_nothing_that_a_peek_found_at_the_end() {
    for input in ["a", "a  ", "{", "{ "] {
        let mut scanner = Token::lexer(input);
        scanner.next();
        scanner.peek();
        scanner.bump(1);
        assert_eq!(Vec::from_iter(scanner), lex(input)[1..], "{input:?}");
    }
}
