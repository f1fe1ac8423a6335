//! Callbacks that leave their return type for the compiler to infer.

use alloc::{string::String, vec::Vec};

use posix_lex::{Filter, Lexer, Skip};

/// Each variant's callback could be taken for more than one of the forms that callbacks may have.
#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip " ")]
pub enum Inferred {
    /// A `Result` of something.
    #[regex("[0-9]+", |s| s.slice().parse())]
    Tried(u8),
    /// An `Option` of something.
    #[regex("-[0-9]+", |s| s.slice().parse().ok())]
    Checked(i8),
    /// Anything.
    #[regex("[a-z]+", |s| s.slice().bytes().collect())]
    Collected(Vec<u8>),
    /// Anything that text converts into.
    #[regex("[A-Z]+", |s| s.slice().into())]
    Converted(String),
    /// An `Option` that is the field's value, and not a failure.
    #[token("?", |_| None)]
    Optional(Option<u8>),
    /// A `Result` that is not of the field.
    #[regex("#[0-9]+", |s| s.slice()[1..].parse().map(|n: u8| if n == 0 { Filter::Skip } else { Filter::Emit(n) }))]
    Filtered(u8),
    /// A `Result` that is never `Ok`.
    #[token("!", |_| Err("refused"))]
    Refused(u8),
    /// Whole tokens, and none.
    #[token("=", |_| Self::Tried(0))]
    #[token("==", |_| Some(Self::Tried(1)))]
    #[token("_", |_| Ok::<_, ()>(Skip))]
    Other,
}

/// Conditions as a function and as closures, one of which ignores the extras.
#[derive(Clone, Copy, Lexer, Debug, PartialEq)]
#[lexer(extras = Option<u8>, skip(concat!(" ", '+'), when = |_| true))]
pub enum Conditional {
    /// Off at first.
    #[token(stringify!(a), when = Option::is_some)]
    First,
    /// On at first.
    #[token("a", when = |level| level.unwrap_or(0) == 0)]
    Second,
}

#[test]
fn a_condition_gets_the_extras() {
    assert_lexes!("a a", Conditional::Second, Conditional::Second);
}

#[test]
fn an_open_return_type_is_that_of_the_field() {
    assert_lexes!(
        "7 -8 a B ? #0 #1 = _ ==",
        Inferred::Tried(7),
        Inferred::Checked(-8),
        Inferred::Collected(b"a".to_vec()),
        Inferred::Converted("B".into()),
        Inferred::Optional(None),
        Inferred::Filtered(1),
        Inferred::Tried(0),
        Inferred::Tried(1),
    );
}

#[test]
fn an_inferred_failure_is_an_error_at_the_token() {
    let spans = Inferred::lexer("256 -129 #256 !").map(|item| item.unwrap_err().span());
    assert!(spans.eq([0..3, 4..8, 9..13, 14..15]));
}
