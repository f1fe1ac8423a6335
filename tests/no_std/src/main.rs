//! A program that lexes without `std`. It has a panic handler of its own, so it fails to compile if any
//! dependency links `std`.

#![no_std]
#![no_main]

extern crate alloc;

mod platform;

use alloc::{string::ToString, vec, vec::Vec};
use core::ffi::c_int;

use posix_lex::{Engine, Feed, Lexer, Regex};

#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip r"\s+", modes(Code, Text))]
enum Token<'s> {
    #[regex(r"\p{L}+")]
    Word(&'s str),
    #[regex(r"(?<parts>[0-9]+)(\.(?<parts>[0-9]+))*")]
    Version(Vec<u8>),
    #[token("<", push = Text)]
    Open,
    #[regex("[^>]*>", mode = Text, pop, |s| s.slice().len())]
    Rest(usize),
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(engine = derivatives)]
enum Split<'s> {
    #[regex("(?<left>a|ab)(?<right>bc|c)")]
    Pair(&'s str, &'s str),
}

#[derive(logos::Logos, Debug, PartialEq)]
enum InPlaceOfLogos {
    #[token("ab")]
    Pair,
}

#[unsafe(no_mangle)]
extern "C" fn main() -> c_int {
    let source = "größe 1.20 <x>".repeat(1000);
    let line = || {
        [
            Token::Word("größe"),
            Token::Version(vec![1, 20]),
            Token::Open,
            Token::Rest(2),
        ]
    };
    assert!(Token::lexer(&source).eq((0..1000).flat_map(|_| line()).map(Ok)));
    assert_eq!(Token::tokenize("a?").unwrap_err().span(), 1..2);

    let mut feed = Feed::<Token>::new();
    feed.push("größe 1.");
    assert_eq!(feed.next_token(), Some((Ok(Token::Word("größe")), 0..7)));
    assert!(feed.next_token().is_none() && !feed.is_complete());

    assert_eq!(Split::engine(), Engine::Derivatives);
    assert!(Split::lexer("abc").eq([Ok(Split::Pair("ab", "c"))]));

    assert!(logos::Lexer::new("aab").eq([Err(()), Ok(InPlaceOfLogos::Pair)]));

    let value = Regex::new("(x|y|xy)*").unwrap().value("xy").unwrap();
    assert_eq!(value.code().to_string(), "ZSSS");
    0
}
