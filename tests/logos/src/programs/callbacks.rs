//! What callbacks may return, how they may be written, and how errors are made.

use std::num::ParseIntError;

use logos::{Filter, FilterResult, Lexer, Logos, Skip};

use crate::assert_items;

#[derive(Clone, Debug, Default, PartialEq)]
enum Error {
    #[default]
    Default,
    Unknown(String),
    Code(u8),
    Number,
}

impl From<u8> for Error {
    fn from(code: u8) -> Self {
        Self::Code(code)
    }
}

impl From<ParseIntError> for Error {
    fn from(_: ParseIntError) -> Self {
        Self::Number
    }
}

/// `value` for a lower-case token, and otherwise an error.
fn if_lower<T>(text: &str, value: T) -> Result<T, u8> {
    if text == text.to_lowercase() {
        Ok(value)
    } else {
        Err(7)
    }
}

/// Emits `value` for a token of one byte, skips one of two, and refuses a longer one.
fn by_length<T>(text: &str, value: T) -> FilterResult<T, u8> {
    match text.len() {
        1 => FilterResult::Emit(value),
        2 => FilterResult::Skip,
        _ => FilterResult::Error(8),
    }
}

#[test]
fn a_field_takes_five_forms_and_infers_their_types() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(error = Error)]
    enum Token {
        #[token("v", |_| 1)]
        #[regex("o[0-9]+", |lex| lex.slice()[1..].parse().ok())]
        #[regex("r[0-9]+", |lex| lex.slice()[1..].parse())]
        #[token("f", |_| Filter::Emit(2))]
        #[token("F", |_| Filter::Skip)]
        #[regex("g+", |lex| by_length(lex.slice(), 3))]
        Byte(u8),
        #[token("m", |_| Some(4u8))]
        Maybe(Option<u8>),
        #[token("b", |_| false)]
        Flag(bool),
    }
    use Token::*;
    assert_items!(Token, "vo5o256r6r256",
        Ok(Byte(1)) => 0..1, Ok(Byte(5)) => 1..3, Err(Error::Default) => 3..7, Ok(Byte(6)) => 7..9, Err(Error::Number) => 9..13);
    assert_items!(Token, "gfggFgggmb",
        Ok(Byte(3)) => 0..1, Ok(Byte(2)) => 1..2, Err(Error::Code(8)) => 5..8, Ok(Maybe(Some(4))) => 8..9, Ok(Flag(false)) => 9..10);
}

#[test]
fn a_unit_variant_also_takes_a_bool_a_skip_or_a_token() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(error = Error)]
    enum Token {
        #[token("u", |_| ())]
        #[regex("[bB]", |lex| lex.slice() == "b")]
        #[token("s", |_| Skip)]
        #[regex("[rR]", |lex| if_lower(lex.slice(), Skip))]
        #[token("t", |_| Token::Other)]
        #[regex("[eE]", |lex| if_lower(lex.slice(), Token::Other))]
        #[token("f", |_| Filter::Emit(Token::Other))]
        #[regex("g+", |lex| by_length(lex.slice(), Token::Other))]
        #[token("n", |_| None)]
        Unit,
        Other,
    }
    use {Error::*, Token::*};
    assert_items!(Token, "ubBsrRn",
        Ok(Unit) => 0..1, Ok(Unit) => 1..2, Err(Default) => 2..3, Err(Code(7)) => 5..6, Err(Default) => 6..7);
    assert_items!(Token, "tegEggfggg",
        Ok(Other) => 0..1, Ok(Other) => 1..2, Ok(Other) => 2..3, Err(Code(7)) => 3..4, Ok(Other) => 6..7, Err(Code(8)) => 7..10);
}

#[test]
fn a_skip_may_count_or_fail() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(error = Error, extras = u8)]
    #[logos(skip("\n", |lex| lex.extras += 1))]
    #[logos(skip("s", callback = logos::skip))]
    #[logos(skip("[uU]", |lex| if_lower(lex.slice(), ())))]
    #[logos(skip("[kK]", |lex| if_lower(lex.slice(), Skip)))]
    enum Token {
        #[token("?", |lex| lex.extras)]
        Lines(u8),
    }
    assert_items!(Token, "\nsuUkK\n?",
        Err(Error::Code(7)) => 3..4, Err(Error::Code(7)) => 5..6, Ok(Token::Lines(2)) => 7..8);
}

#[test]
fn the_error_callback_makes_each_error_that_no_other_gave() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(error(Error, |lex| Error::Unknown(lex.slice().into())))]
    enum Token {
        #[token("abc")]
        #[token("no", |_| false)]
        #[token("E", |lex| if_lower(lex.slice(), ()))]
        Word,
    }
    let unknown = |text: &str| Err(Error::Unknown(text.into()));
    assert_items!(Token, "abnoE", unknown("ab") => 0..2, unknown("no") => 2..4, Err(Error::Code(7)) => 4..5);
}

#[test]
fn the_error_callback_may_bump_and_is_converted() {
    fn rest(lexer: &mut Lexer<Token>) -> u8 {
        lexer.bump(lexer.remainder().len());
        9
    }
    #[derive(Logos, Debug, PartialEq)]
    #[logos(error(Error, callback = rest))]
    enum Token {
        #[token("a")]
        A,
    }
    assert_items!(Token, "a?a", Ok(Token::A) => 0..1, Err(Error::Code(9)) => 1..3);
}

#[test]
fn a_callback_may_be_named_like_one_of_our_arguments_or_take_a_shared_reference() {
    fn pop(lexer: &Lexer<Token>) -> usize {
        lexer.span().start
    }
    use {pop as except, pop as mode, pop as priority, pop as push, pop as shortest};
    #[derive(Logos, Debug, PartialEq)]
    enum Token {
        #[token("a", pop)]
        #[token("b", push)]
        #[token("c", shortest)]
        #[token("d", mode, priority = 1)]
        #[token("e", except)]
        #[token("f", priority)]
        At(usize),
    }
    assert!(Token::lexer("abcdef").eq((0..6).map(|at| Ok(Token::At(at)))));
}

#[test]
fn the_body_of_a_closure_is_statements_that_see_the_trait_and_lex() {
    mod bare {
        #[derive(logos::Logos, Debug, PartialEq)]
        pub enum Token {
            #[token("s", |lex| let end = lex.span().end; end * 10)]
            #[token("l", |_| lex.span().start)]
            #[token("t", |_| Token::lexer("ll").count())]
            Number(usize),
        }
    }
    assert!(
        bare::Token::lexer("slt")
            .flatten()
            .eq([10, 1, 2].map(bare::Token::Number))
    );
}

#[test]
fn a_callback_may_lex_on_with_its_own_lexer_or_another() {
    #[derive(Logos, Clone, Debug, PartialEq)]
    enum Outer {
        #[token("!", |lex| lex.next().is_some())]
        Pair,
        #[token("(", group)]
        Group(usize),
        #[token("x")]
        X,
    }
    #[derive(Logos, Clone, PartialEq)]
    enum Inner {
        #[token(")")]
        Close,
    }
    fn group(lexer: &mut Lexer<Outer>) -> Option<usize> {
        let mut inner = lexer.clone().morph::<Inner>();
        let count = inner.position(|item| item.is_ok());
        *lexer = inner.morph();
        count
    }
    assert_items!(Outer, "!x(ab)x", Ok(Outer::Pair) => 1..2, Ok(Outer::Group(2)) => 5..6, Ok(Outer::X) => 6..7);
}
