//! Token types with lifetimes, type parameters and const parameters.

use alloc::vec::Vec;
use core::num::ParseIntError;
use core::str::FromStr;

use posix_lex::Lexer;

/// A number that must be parsed, inside another type.
#[derive(Debug, PartialEq)]
pub struct Wrapped<N>(pub N);

impl<N: FromStr> FromStr for Wrapped<N> {
    type Err = N::Err;

    fn from_str(text: &str) -> Result<Self, N::Err> {
        text.parse().map(Self)
    }
}

/// A number in some base.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Digits<const BASE: u32>(pub u32);

impl<const BASE: u32> FromStr for Digits<BASE> {
    type Err = ParseIntError;

    fn from_str(text: &str) -> Result<Self, ParseIntError> {
        u32::from_str_radix(text, BASE).map(Self)
    }
}

/// Parameters with defaults, and without the bounds that their fields need.
#[derive(Lexer, Debug, PartialEq)]
pub enum Owned<N, W = u8, const BASE: u32 = 2> {
    /// A parameter in a `Vec`.
    #[regex("(,(?<items>[0-9]+))+")]
    List(Vec<N>),
    /// A parameter inside another type.
    #[regex("[0-9]+")]
    Wrapped(Wrapped<W>),
    /// A const parameter in a field.
    #[regex("#(?<digits>[0-9]+)")]
    Digits(Digits<BASE>),
    /// A const parameter in a callback.
    #[token("?", |_| BASE)]
    Base(u32),
}

/// Several lifetimes, of which the first is the source's.
#[derive(Lexer, Debug, PartialEq)]
#[lexer(extras = Vec<&'source str>)]
pub enum Borrowed<'source, 'short, 'other, T>
where
    T: Default,
{
    /// Borrows for as long as the source lives.
    #[regex("[a-z]+", |s| { s.extras.push(s.slice()); s.slice() })]
    Long(&'source str),
    /// Borrows for less.
    #[regex("[A-Z]+")]
    Short(&'short str),
    /// Borrows something else.
    #[token("?", |_| ("other", T::default()))]
    Other(&'other str, T),
}

#[test]
fn type_and_const_parameters_fill_fields() {
    let list = Owned::<i8>::List(alloc::vec![1, 2]);
    assert_lexes!(
        ",1,2#11?3",
        list,
        Owned::Digits(Digits(3)),
        Owned::Base(2),
        Owned::Wrapped(Wrapped(3))
    );
}

#[test]
fn fields_borrow_for_any_of_the_lifetimes() {
    assert_lexes!(
        "aB?",
        Borrowed::Long("a"),
        Borrowed::Short("B"),
        Borrowed::Other("other", 0)
    );
}

/// The name that the source's lifetime has by default, bound in a parameter.
#[derive(Lexer, Debug, PartialEq)]
pub enum BoundInParameter<S: for<'s> From<&'s str>> {
    /// Made from the text.
    #[regex("[a-z]+")]
    Word(S),
}

/// The same in a `where` clause.
#[derive(Lexer, Debug, PartialEq)]
pub enum BoundInClause<S>
where
    for<'s> S: From<&'s str>,
{
    /// Made from the text.
    #[regex("[a-z]+")]
    Word(S),
}

/// The same in a field and in the extras.
#[derive(Lexer, Clone, Copy, Debug)]
#[lexer(extras = Option<for<'a, 's> fn(&'a str, &'s str) -> &'s str>)]
pub enum BoundInField {
    /// Made by a callback.
    #[token("len", |_| { let len: fn(&str) -> usize = str::len; len })]
    Function(for<'s> fn(&'s str) -> usize),
}

/// The same beside a type that is fixed.
#[derive(Lexer, Debug, PartialEq)]
#[lexer(type B = &str)]
pub enum BoundBesideFixed<B, S: for<'s> From<&'s str>> {
    /// Borrowed.
    #[regex("[0-9]+")]
    Number(B),
    /// Made from the text.
    #[regex("[a-z]+")]
    Word(S),
}

/// The same in the dialect of logos.
#[derive(logos::Logos, Clone, Copy, Debug, PartialEq)]
#[logos(extras = Option<for<'s> fn(&'s str) -> &'s str>)]
pub enum BoundForLogos<'a> {
    /// Borrowed.
    #[regex("[a-z]+", |lex| { let trim: for<'a> fn(&'a str) -> &'a str = str::trim; trim(lex.slice()) })]
    Word(&'a str),
}

#[test]
fn a_bound_lifetime_may_have_the_name_of_the_source() {
    use alloc::string::String;

    assert_lexes!("ab", BoundInParameter::Word(String::from("ab")));
    assert_lexes!("ab", BoundInClause::Word(String::from("ab")));
    assert_lexes!(
        "a1",
        BoundBesideFixed::Word(String::from("a")),
        BoundBesideFixed::Number("1")
    );
    let word = <BoundForLogos<'_> as logos::Logos<'_>>::lexer("ab").next();
    assert_eq!(word, Some(Ok(BoundForLogos::Word("ab"))));
    let BoundInField::Function(len) = BoundInField::lexer("len").next().unwrap().unwrap();
    assert_eq!(len("four"), 4);
}

/// Kinds that are private, and of which nothing is used.
#[must_use]
pub fn unused_kinds(text: &str) -> usize {
    #[derive(::posix_lex::Lexer)]
    #[lexer(kind = Kind)]
    enum Token<N> {
        #[regex("[0-9]")]
        Number(N),
    }
    let tokens = <Token<u8> as ::posix_lex::Lexer<'_>>::lexer(text).flatten();
    tokens
        .map(|Token::Number(number)| usize::from(number))
        .sum()
}
