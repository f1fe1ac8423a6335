//! Enums with a lifetime that is not the input's.

use posix_lex::{Lexer, Scanner};

/// Stands for an arena: it hands out names that outlive any input.
type Names<'a> = &'a [String];

fn intern<'a>(names: Names<'a>, text: &str) -> Option<&'a str> {
    names.iter().map(String::as_str).find(|&name| name == text)
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(lifetime = none, extras = Names<'s>, skip " ")]
enum Interned<'s> {
    #[regex("[a-z]+", |s| intern(s.extras, s.slice()))]
    Name(&'s str),
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(lifetime = 'input, extras = Names<'arena>, skip " ")]
enum Mixed<'arena, 'input> {
    #[regex("[a-z]+", name)]
    Name(&'arena str),
    #[regex("[0-9]+")]
    Digits(&'input str),
}

fn name<'arena, 'input>(s: &mut Scanner<'input, Mixed<'arena, 'input>>) -> Option<&'arena str> {
    intern(s.extras, s.slice())
}

#[test]
fn tokens_that_borrow_only_from_extras_outlive_the_input() {
    let names = ["a".into(), "b".into()];
    let tokens: Vec<_> = {
        let input = String::from("b a");
        Interned::lexer_with_extras(&input, &names).collect()
    };
    assert_eq!(tokens, ["b", "a"].map(|name| Ok(Interned::Name(name))));
    let reader = Interned::reader_with_extras("b a".as_bytes(), &names);
    assert_eq!(Vec::from_iter(reader), tokens);
}

#[test]
fn the_lifetime_of_the_input_need_not_be_the_first() {
    let names = ["a".into()];
    let name = {
        let input = String::from("1 a");
        let mut scanner = Mixed::lexer_with_extras(&input, &names);
        assert_eq!(scanner.next(), Some(Ok(Mixed::Digits("1"))));
        match scanner.next() {
            Some(Ok(Mixed::Name(name))) => name,
            other => panic!("{other:?}"),
        }
    };
    assert_eq!(name, "a");
}

#[test]
fn a_fixed_type_borrows_from_the_input_and_not_from_the_first_lifetime() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(lifetime = none, type Text = &str, extras = Names<'a>)]
    enum Token<'a, Text> {
        #[regex("[a-z]+", |s| intern(s.extras, s.slice()))]
        Name(&'a str),
        #[regex("[0-9]+")]
        Digits(Text),
    }
    let names = ["a".into()];
    let name = {
        let input = String::from("1a");
        let tokens = Vec::from_iter(Token::lexer_with_extras(&input, &names).flatten());
        let [Token::Digits("1"), Token::Name(name)] = tokens[..] else {
            panic!("{tokens:?}")
        };
        name
    };
    assert_eq!(name, "a");
}
