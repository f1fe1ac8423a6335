//! Tuples, flags, types that are made from text, and type parameters, in every driver.

use std::borrow::Cow;
use std::rc::Rc;
use std::str::FromStr;
use std::sync::Arc;

use posix_lex::{ErrorKind, Feed, Lexer, Span};

use crate::error;

/// The tokens of `source`, which must have no error.
fn tokens<'s, T: Lexer<'s, Extras = (), Error = posix_lex::Error>>(
    source: &'s T::Source,
) -> Vec<T> {
    T::lexer(source).collect::<Result<_, _>>().unwrap()
}

type Argument<'s> = (&'s str, Option<u8>);

/// Declares the same enum for either derive.
macro_rules! calls {
    ($name:ident: $derive:path, $options:meta) => {
        #[derive($derive, Clone, Debug, PartialEq)]
        #[$options]
        enum $name<'s> {
            // The groups inside a tuple are its own, so the two called `name` do not meet.
            #[regex(
                r"(?<name>[a-z]+)(?<bang>!)?\((?<args>(?<name>[a-z]+)(=(?<value>[0-9]+))?,?)*\)"
            )]
            Call(Box<str>, bool, Vec<(&'s str, Option<u8>)>),
        }
    };
}

calls!(Own: Lexer, lexer(skip " "));
calls!(Bytes: Lexer, lexer(skip " ", utf8 = false));
calls!(Logos: logos::Logos, logos(skip " "));

#[test]
fn a_vec_of_tuples_has_an_entry_for_each_iteration_in_every_driver() {
    let source = "f(ab=1,c,d=22) g!()";
    let arguments: Vec<Argument> = vec![("ab", Some(1)), ("c", None), ("d", Some(22))];
    let expected = [
        Own::Call("f".into(), false, arguments),
        Own::Call("g".into(), true, vec![]),
    ];
    assert_eq!(tokens::<Own>(source), expected);
    let whole = Own::tokenize(source).unwrap().into_iter();
    assert!(whole.map(|(token, _)| token).eq(expected.clone()));

    let expected = expected.map(|token| format!("{token:?}"));
    let bytes = tokens::<Bytes>(source.as_bytes());
    assert!(
        bytes
            .iter()
            .map(|it| format!("{it:?}"))
            .eq(expected.clone())
    );
    let logos = <Logos as logos::Logos>::lexer(source);
    assert!(
        logos
            .map(|it| format!("{:?}", it.unwrap()))
            .eq(expected.clone())
    );

    let (mut feed, mut fed) = (Feed::<Own>::new(), Vec::new());
    for byte in source.bytes() {
        feed.push([byte]);
        fed.extend(feed.next_token().map(|it| format!("{:?}", it.0.unwrap())));
    }
    assert_eq!(fed, expected);
    let mut read = Vec::new();
    let visit = |item: Result<Own, _>, _| item.map(|token| read.push(format!("{token:?}")));
    Own::reader(source.as_bytes())
        .try_for_each_token(visit)
        .unwrap();
    assert_eq!(read, expected);
}

#[test]
fn a_member_that_does_not_convert_is_an_error_at_its_first_bad_group() {
    let mut scanner = Own::lexer("f(a=1,b=256,c=999) g(d)");
    let invalid = error(ErrorKind::InvalidField, 8..11, "Call.args.value");
    assert_eq!(scanner.next(), Some(Err(invalid)));
    let next = Own::Call("g".into(), false, vec![("d", None)]);
    assert_eq!(scanner.next(), Some(Ok(next)));
}

#[test]
fn members_go_by_name_or_else_by_position_and_a_rule_may_lack_a_tuple() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token {
        #[regex("a(?<p>(?<x>[0-9])(?<y>[0-9]))(?<p>(?<y>[0-9])(?<x>[0-9]))")]
        #[regex("b(?<p>(?<x>[0-9])(?<y>[0-9]))(?<p>(?<u>[0-9])(?<v>[0-9]))")]
        #[regex("c(?<x>[0-9])")]
        Points { p: Vec<(u8, u8)>, x: Vec<u8> },
    }
    let points = |p: &[(u8, u8)], x: &[u8]| Token::Points {
        p: p.into(),
        x: x.into(),
    };
    let expected = [
        points(&[(1, 2), (4, 3)], &[1, 4]),
        points(&[(1, 2), (3, 4)], &[1]),
        points(&[], &[5]),
    ];
    assert_eq!(tokens::<Token>("a1234b1234c5"), expected);
}

#[test]
fn a_bool_is_parsed_unless_its_group_can_be_absent() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip " ")]
    enum Token {
        #[regex("true|false")]
        Whole(bool),
        #[regex("=(?<value>true|false)")]
        Always(bool),
        #[regex(":(?<value>true|false)?")]
        Optional(Option<bool>),
        #[regex("x(?<marks>'*)?(?<stars>[*])*")]
        Flags(bool, bool),
        #[regex("(?<minus>-)(?<size>[0-9])")]
        #[regex("(?<size>[0-9])")]
        Signed { minus: bool, size: u8 },
    }
    use Token::*;
    let signed = |minus, size| Signed { minus, size };
    let parsed = [
        Whole(false),
        Always(false),
        Optional(Some(false)),
        Optional(None),
    ];
    assert_eq!(tokens::<Token>("false =false :false :"), parsed);
    // A group that matches the empty text has taken part.
    let flags = [
        Flags(true, false),
        Flags(true, true),
        signed(true, 1),
        signed(false, 2),
    ];
    assert_eq!(tokens::<Token>("x x'** -1 2"), flags);
}

#[derive(Debug, PartialEq)]
struct Name<'s>(&'s str);

impl<'s> From<&'s str> for Name<'s> {
    fn from(text: &'s str) -> Self {
        Self(text)
    }
}

#[derive(Debug, PartialEq)]
enum Both {
    Parsed,
    Made,
}

impl From<&str> for Both {
    fn from(_: &str) -> Self {
        Self::Made
    }
}

impl FromStr for Both {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        (text != "0").then_some(Self::Parsed).ok_or(())
    }
}

#[test]
fn a_type_is_made_from_the_text_unless_it_can_be_parsed() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(utf8 = false)]
    enum Token<'s> {
        #[regex(b"<(?<a>.)(?<b>.)(?<c>.)(?<d>.)>")]
        Texts(Box<str>, Rc<str>, Arc<str>, Name<'s>),
        #[regex("[0-9]")]
        Digit(Both),
    }
    let texts = Token::Texts("a".into(), "b".into(), "c".into(), Name("d"));
    let expected = [
        Ok(texts),
        Ok(Token::Digit(Both::Parsed)),
        Err(error(ErrorKind::InvalidField, 7..8, "Digit")),
        Err(error(ErrorKind::InvalidField, 10..11, "Texts.b")),
    ];
    assert_eq!(Vec::from_iter(Token::lexer(b"<abcd>10<a\xFFcd>")), expected);
}

#[test]
fn a_type_parameter_takes_the_text_if_it_is_given_as_a_reference() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(type S = &str, type N = usize, extras = Vec<N>, skip " ")]
    enum Token<S, N> {
        #[regex("[a-z]+")]
        Word(S),
        #[regex("(?<pairs>,(?<key>[a-z])(?<place>=)?)+")]
        Pairs(Vec<(S, Option<Span>)>),
        #[token("!", |s| { s.extras.push(0); (s.slice(), s.extras.len()) })]
        Bang(S, N),
    }
    let source = String::from("ab ,c=,d !");
    let pairs = Token::Pairs(vec![("c", Some(5..6)), ("d", None)]);
    let expected = [Token::Word("ab"), pairs, Token::Bang("!", 1)].map(Ok);
    assert_eq!(Vec::from_iter(Token::lexer(&source)), expected);

    let mut feed = Feed::<Token<&str, usize>>::new();
    feed.push("ab ");
    assert_eq!(feed.next_token(), Some((Ok(Token::Word("ab")), 0..2)));
}

#[test]
fn a_type_parameter_takes_the_text_if_it_is_bound_to() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token<'s, S: From<&'s str>, N> {
        #[regex("(?<word>[a-z]+)(?<sign>[+-])(?<number>[0-9]+)")]
        Item(S, &'s str, N),
    }
    let source = String::from("ab+1");
    assert_eq!(
        tokens::<Token<&str, u8>>(&source),
        [Token::Item("ab", "+", 1)]
    );
    let owned = Token::Item(Cow::from("ab"), "+", 1.0);
    assert_eq!(tokens::<Token<Cow<str>, f64>>(&source), [owned]);
}

#[test]
fn a_number_is_what_from_str_makes_of_it() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip " ")]
    enum Token {
        #[regex("a(?<small>[0-9]{1,3}),(?<large>[0-9]+)")]
        Digits(i8, u64),
        #[regex("b(?<signed>[-+]?[0-9]+),(?<empty>[0-9]*)")]
        Others(i8, u8),
    }
    let invalid = |span, field| Err(error(ErrorKind::InvalidField, span, field));
    let expected = [
        Ok(Token::Digits(127, 12_345_678)),
        invalid(15..18, "Digits.small"),
        Ok(Token::Others(-7, 1)),
        invalid(31..31, "Others.empty"),
        Ok(Token::Digits(7, 123_456_789_012)),
        Ok(Token::Digits(1, 2)),
    ];
    let source = "a127,12345678 a128,1 b-7,1 b+1, a007,123456789012 a1,2";
    assert_eq!(Vec::from_iter(Token::lexer(source)), expected);
}

#[test]
fn an_ambiguous_token_gives_the_same_fields_at_every_length_and_place() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip " ")]
    enum Token<'s> {
        #[regex(r"(?<name>[a-zé0-9-]+)-(?<version>[0-9][a-z0-9.-]*)(\+(?<build>[0-9]+))?")]
        Package(&'s str, &'s str, Option<u8>),
    }
    for (len, margin) in (1..140).flat_map(|len| [0, 30, 64].map(|margin| (len, margin))) {
        for name in ["a".repeat(len), "é".repeat(len), "-1".repeat(len)] {
            let source = format!("{name}-2-x.3-4 {name}-5+6{}", " ".repeat(margin));
            let expected = [
                Token::Package(&name, "2-x.3-4", None),
                Token::Package(&name, "5", Some(6)),
            ];
            assert_eq!(tokens::<Token>(&source), expected);
        }
    }
}

#[test]
fn a_group_may_start_at_the_last_letter_of_a_long_run() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip " ")]
    enum Token<'s> {
        #[regex("(?<head>[a-z]*)(?<tail>[a-z][0-9]+[a-z]*)")]
        Word(&'s str, &'s str),
    }
    for head in (0..200).map(|len| "h".repeat(len)) {
        let source = format!("{head}t12345tail{:64}", "");
        assert_eq!(tokens::<Token>(&source), [Token::Word(&head, "t12345tail")]);
    }
}

#[test]
fn numbers_are_found_inside_the_first_vector_and_past_it() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip " ")]
    enum Token {
        #[regex(r"(?<a>[0-9]{1,12})\.(?<b>[0-9]+)(\.(?<c>[0-9]{1,3})(?<d>x)?)?")]
        Version(u64, u64, Option<u8>, bool),
        #[regex("#(?<a>[0-9]+)(?<d>x)?", except = "#.{4,}")]
        Short(u8, bool),
        #[token("0")]
        Zero,
    }
    let number = |digits: u32| 123_456_789_012 % 10_u64.pow(digits);
    for (a, b) in (1..=12).flat_map(|a| (1..=12).map(move |b| (number(a), number(b)))) {
        let source = format!("#1000 {a}.{b} {a}.{b}.7x {b}.{a}.255");
        let expected = [
            Token::Short(100, false),
            Token::Zero,
            Token::Version(a, b, None, false),
            Token::Version(a, b, Some(7), true),
            Token::Version(b, a, Some(255), false),
        ];
        assert_eq!(tokens::<Token>(&source), expected);
    }
}

#[test]
fn a_part_ends_at_the_last_separator_wherever_the_token_lies() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip " ")]
    enum Token<'s> {
        #[regex(r"(?<dir>[a-zé/]*)/(?<stem>[a-z.]+)\.(?<ext>[a-z]+)")]
        Path(&'s str, &'s str, &'s str),
        // Too many ranges for a vector.
        #[regex("#(?<head>[0-9]*)[02468](?<tail>[13579]*)")]
        Odd(&'s str, &'s str),
    }
    for (margin, len) in (0..20).flat_map(|margin| (1..40).map(move |len| (margin, len))) {
        let (blanks, stem) = (" ".repeat(margin), format!("{}.", "s".repeat(len)));
        let source = format!("{blanks}é/{stem}.e #2431 a/b/c.{}", &stem[..len]);
        let last = Token::Path("a/b", "c", &stem[..len]);
        let expected = [Token::Path("é", &stem, "e"), Token::Odd("2", "31"), last];
        assert_eq!(tokens::<Token>(&source), expected);
    }
}
