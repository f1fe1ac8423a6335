//! What callbacks may return, when they run, and the types that a lexer is given.

use std::num::ParseIntError;
use std::str::FromStr;

use posix_lex::{Error, ErrorKind, Filter, Lexer, Scanner, Skip};

use crate::error;

#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip " ")]
enum Token {
    #[regex("v[0-9]", digit)]
    #[regex("o[0-9]", |s| is_even(s).then(|| digit(s)))]
    #[regex("r[0-9]", |s| if is_even(s) { Ok(digit(s)) } else { Err("odd") })]
    #[regex("p[0-9]+", callback = |s| s.slice()[1..].parse::<u8>())]
    #[regex("f[0-9]", |s| if is_even(s) { Filter::Emit(digit(s)) } else { Filter::Skip })]
    #[regex("g[0-9]", |s| match digit(s) { 0 => Err(()), 1 => Ok(Filter::Skip), n => Ok(Filter::Emit(n)) })]
    #[regex("t[0-9]", |s| Token::Pair(digit(s), 0))]
    Number(u8),
    #[regex("u[0-9]", |_| ())]
    #[regex("b[0-9]", is_even)]
    #[regex("s[0-9]", |_| Skip)]
    #[regex("S[0-9]", |s| if is_even(s) { Ok(Skip) } else { Err(String::from("odd")) })]
    #[regex("O[0-9]", |s| is_even(s).then(|| Token::Number(digit(s))))]
    #[regex("R[0-9]", |s| if is_even(s) { Ok(Token::Number(0)) } else { Err(Error::new(ErrorKind::Rejected, 1..2)) })]
    #[regex("F[0-9]", |s| if is_even(s) { Filter::Emit(Token::Number(0)) } else { Filter::Skip })]
    Unit,
    #[regex("w[0-9]", |s| (digit(s), 1))]
    Pair(u8, u8),
}

fn digit(scanner: &mut Scanner<'_, Token>) -> u8 {
    scanner.slice().as_bytes()[1] - b'0'
}

fn is_even(scanner: &mut Scanner<'_, Token>) -> bool {
    digit(scanner).is_multiple_of(2)
}

fn lex(input: &str) -> Vec<Result<Token, Error>> {
    Token::lexer(input).collect()
}

#[test]
fn a_callback_may_return_the_fields_or_the_token() {
    use Token::{Number, Pair, Unit};
    let expected = [Number(1), Unit, Pair(3, 1), Pair(4, 0)];
    assert_eq!(lex("v1 u2 w3 t4"), expected.map(Ok));
}

#[test]
fn none_and_false_reject_the_token_and_lexing_goes_on() {
    for (input, kept) in [
        ("o1 o2", Token::Number(2)),
        ("b1 b2", Token::Unit),
        ("O1 O2", Token::Number(2)),
    ] {
        assert_eq!(
            lex(input),
            [Err(error(ErrorKind::Rejected, 0..2, "")), Ok(kept)]
        );
    }
}

#[test]
fn an_err_keeps_its_message_and_gets_the_span_of_the_token_unless_it_has_one() {
    let rejected = |span, detail| Err(error(ErrorKind::Rejected, span, detail));
    assert_eq!(lex("r2 r1"), [Ok(Token::Number(2)), rejected(3..5, "odd")]);
    assert_eq!(lex("S2 S1"), [rejected(3..5, "odd")]);
    assert_eq!(lex("g2 g1 g0"), [Ok(Token::Number(2)), rejected(6..8, "")]);
    assert_eq!(lex("R2 R1"), [Ok(Token::Number(0)), rejected(1..2, "")]);
    let message = "256".parse::<u8>().unwrap_err().to_string();
    assert_eq!(
        lex(" p256"),
        [Err(
            Error::new(ErrorKind::Rejected, 1..5).with_detail(message)
        )]
    );
}

#[test]
fn skip_and_filter_drop_the_token() {
    assert_eq!(
        lex("s1 f1 f2 F1 F2 s2"),
        [Ok(Token::Number(2)), Ok(Token::Number(0))]
    );
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(extras = Vec<usize>, skip(" ", |s| s.extras.push(s.span().start)))]
enum Logged {
    #[regex("ab|a|bc", |s| s.extras.push(s.span().start))]
    Word,
    #[regex("[0-9]", |s| s.extras.clone())]
    Log(Vec<usize>),
}

#[test]
fn callbacks_run_once_in_order_and_only_when_their_token_is_reached() {
    let input = "a ".repeat(20_000);
    let mut scanner = Logged::lexer(&input);
    while scanner.next().is_some() {
        assert_eq!(scanner.extras.len(), scanner.span().end);
    }
    assert!(scanner.extras.into_iter().eq(0..input.len()));
}

#[test]
fn tokenize_runs_callbacks_only_on_the_split_that_it_chose() {
    let mut tokens = Logged::tokenize_with_extras("abc 0", vec![9]).unwrap();
    assert_eq!(tokens.pop(), Some((Logged::Log(vec![9, 0, 1, 3]), 4..5)));
}

#[derive(Debug, PartialEq)]
enum Fault {
    Lexer(Error),
    Number(ParseIntError),
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Lexer(error)
    }
}

impl From<ParseIntError> for Fault {
    fn from(error: ParseIntError) -> Self {
        Self::Number(error)
    }
}

#[test]
fn every_error_is_converted_to_the_type_that_the_lexer_names() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(error = Fault)]
    enum Token {
        #[regex("#[0-9]+", |s| s.slice()[1..].parse::<u8>())]
        #[regex("@(?<n>[0-9]+)")]
        #[token("-", |_| None::<u8>)]
        Byte(u8),
    }
    let expected = [
        Fault::Number("256".parse::<u8>().unwrap_err()),
        error(ErrorKind::InvalidField, 5..8, "Byte.n").into(),
        error(ErrorKind::Rejected, 8..9, "").into(),
        error(ErrorKind::Unexpected, 9..10, "").into(),
    ];
    assert_eq!(
        Vec::from_iter(Token::lexer("#256@256-!")),
        expected.map(Err)
    );
}

#[test]
fn a_token_may_have_a_lifetime_and_type_parameters_and_extras_may_borrow_the_input() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip " ", extras = Vec<&'s str>)]
    enum Token<'s, N: FromStr, const TAG: usize> {
        #[regex("[a-z]+", |s| { s.extras.push(s.slice()); (s.slice(), TAG) })]
        Word(&'s str, usize),
        #[regex("[0-9.]+")]
        Number(N),
    }
    let mut scanner = Token::<f32, 7>::lexer("pi 3.5");
    assert!(
        scanner
            .by_ref()
            .eq([Ok(Token::Word("pi", 7)), Ok(Token::Number(3.5))])
    );
    assert_eq!(scanner.extras, ["pi"]);
    assert!(Token::<u8, 0>::lexer("3.5").all(|item| item.is_err()));
}

#[test]
fn an_error_type_that_a_closure_leaves_open_is_the_lexers() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Open {
        #[regex("[0-9]+", |s| Ok(s.slice().parse::<u8>()? / 2))]
        Half(u8),
        #[regex("p+", |s| Ok(s.slice().len()))]
        Length(usize),
        #[token("u", |_| Ok(()))]
        #[token("t", |_| Ok(Open::Length(0)))]
        Unit,
    }

    let tokens = [Open::Half(4), Open::Length(2), Open::Unit, Open::Length(0)];
    assert!(Open::lexer("8pput").eq(tokens.map(Ok)));
    assert_eq!(
        Open::lexer("u300").nth(1).unwrap().unwrap_err().span(),
        1..4
    );
}

#[test]
fn a_variant_with_one_field_takes_whole_tokens_and_still_settles_an_open_type() {
    use posix_lex::{Filter, Scanner, Skip};

    fn small(s: &mut Scanner<'_, Number>) -> Result<Number, std::num::ParseIntError> {
        let number: u16 = s.slice().parse()?;
        Ok(number.try_into().map_or(Number::Big, Number::Int))
    }

    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip " ")]
    enum Number {
        #[regex("[0-9]+", small)]
        #[token("a", |_| Some(Number::Big))]
        #[token("b", |_| Filter::Emit(Number::Big))]
        #[token("c", |_| Ok(Filter::Emit(Number::Big)))]
        #[token("d", |_| Ok(Skip))]
        #[regex("e.", |s| s.slice()[1..].parse().ok())]
        #[token("f", |_| Filter::Emit(Default::default()))]
        #[regex("g.", |s| s.slice()[1..].parse().map(Filter::Emit))]
        Int(u8),
        #[token("h", |_| Ok(Skip))]
        Marker(Skip),
        Big,
    }
    use Number::*;
    let tokens = [
        Int(7),
        Big,
        Big,
        Big,
        Big,
        Int(1),
        Int(0),
        Int(2),
        Marker(Skip),
    ];
    assert!(Number::lexer("7 300 a b c d e1 f g2 h").eq(tokens.map(Ok)));
    assert_eq!(Number::tokenize("1 99999").unwrap_err().span(), 2..7);
}
