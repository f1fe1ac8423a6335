//! Each way to name an error type, and the callback that only skips.

use alloc::string::String;

use posix_lex::{Error, Lexer, Scanner};

/// Its errors say nothing, and its skips are variants that are never made.
#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(error = ())]
enum Silent<'s> {
    #[regex(" +", posix_lex::skip)]
    Space,
    #[regex("#.*", ::posix_lex::skip)]
    Comment,
    #[regex("[a-z]+")]
    Word(&'s str),
}

/// Whether `text` is words.
#[must_use]
pub fn is_words(text: &str) -> bool {
    Silent::lexer(text).all(|item| item.is_ok())
}

/// Its errors are messages.
#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(error = String)]
pub enum Worded {
    /// A number.
    #[regex("[0-9]+")]
    Number(u8),
}

/// The closure's parameters have the names that the derive might use.
#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(error(usize, |scanner, error| scanner.span().start + error.slice().len()))]
pub enum Measured {
    /// A letter.
    #[token("a")]
    Letter,
}

/// Its errors borrow the input, and hold its parameter.
#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(error((&'s str, T), Self::error))]
pub enum Quoting<'s, T: Default> {
    /// A word.
    #[regex("[a-z]+")]
    Word(&'s str),
    /// Any value.
    #[token("_", |_| T::default())]
    Blank(T),
}

impl<'s, T: Default> Quoting<'s, T> {
    fn error(_: Error, scanner: &mut Scanner<'s, Self>) -> (&'s str, T) {
        (scanner.slice(), T::default())
    }
}

#[test]
fn errors_have_the_type_that_is_named() {
    assert!(is_words("a b #!") && !is_words("!"));
    assert!(Worded::lexer("!").eq([Err("unexpected input at 0..1".into())]));
    assert!(Measured::lexer("a!!").eq([Ok(Measured::Letter), Err(3)]));
    assert!(Quoting::lexer("!_").eq([Err(("!", 0)), Ok(Quoting::Blank(0))]));
}
