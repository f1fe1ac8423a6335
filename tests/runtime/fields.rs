//! Fields that patterns fill: their types, and the errors of their conversions.

use std::borrow::Cow;
use std::net::Ipv4Addr;

use posix_lex::{ErrorKind, Lexer, Span};

use crate::error;

#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip " ")]
enum Token<'s> {
    #[regex("<(?<text>.)(?<bytes>.)(?<cow>.)(?<raw>.)(?<span>.)(?<owned>.)(?<letter>.)>")]
    All {
        letter: char,
        owned: String,
        span: Span,
        raw: Cow<'s, [u8]>,
        cow: Cow<'s, str>,
        bytes: &'s [u8],
        text: &'s str,
    },
    #[regex(r"@(?<host>[0-9.]+)(:(?<port>[0-9]+))?")]
    Address(Ipv4Addr, Option<u16>),
    #[regex(r"\[((?<items>[0-9]+)(,(?<items>[0-9]+))*)?\]")]
    List { items: Vec<u8> },
    // One byte never says where a part ends, so these are found by derivatives.
    #[regex("~(?<parts>1|12|23|999)+")]
    Tangle { parts: Vec<u8> },
    #[regex("=(?<outer>(?<inner>a?){2})")]
    Nested { inner: Vec<Span>, outer: &'s str },
    #[regex("[0-9]+")]
    Whole(u8),
    #[regex("'(?<word>[a-z]+)", except = "'static")]
    Label { word: &'s str },
}

fn one(input: &str) -> Token<'_> {
    let [(token, _)] = Token::tokenize(input).unwrap().try_into().unwrap();
    token
}

#[test]
fn every_type_of_field_takes_the_group_of_its_name() {
    let expected = Token::All {
        text: "é",
        bytes: "€".as_bytes(),
        cow: "🦀".into(),
        raw: b"r".into(),
        span: 12..14,
        owned: "o".into(),
        letter: '漢',
    };
    let token = one(" <é€🦀rßo漢>");
    assert_eq!(token, expected);
    assert!(matches!(
        token,
        Token::All {
            cow: Cow::Borrowed(_),
            raw: Cow::Borrowed(_),
            ..
        }
    ));
}

#[test]
fn tuple_fields_take_groups_in_order_and_an_absent_one_is_none() {
    let host = Ipv4Addr::new(192, 0, 2, 1);
    assert_eq!(one("@192.0.2.1:80"), Token::Address(host, Some(80)));
    assert_eq!(one("@192.0.2.1"), Token::Address(host, None));
}

#[test]
fn a_vec_takes_every_iteration_of_every_group_of_its_name() {
    assert_eq!(one("[]"), Token::List { items: vec![] });
    assert_eq!(
        one("[1,22,3]"),
        Token::List {
            items: vec![1, 22, 3]
        }
    );
    assert_eq!(
        one("~121231"),
        Token::Tangle {
            parts: vec![12, 1, 23, 1]
        }
    );
}

#[test]
fn a_required_iteration_that_is_empty_comes_last() {
    assert_eq!(
        one("=a"),
        Token::Nested {
            inner: vec![1..2, 2..2],
            outer: "a"
        }
    );
}

#[test]
fn a_filter_leaves_the_groups_at_work() {
    assert_eq!(one("'statics"), Token::Label { word: "statics" });
}

#[test]
fn a_failed_conversion_is_an_error_at_its_group_and_lexing_goes_on() {
    let cases = [
        ("256", 0..3, "Whole"),
        ("@1.2:80", 1..4, "Address.host"),
        ("@192.0.2.1:65536", 11..16, "Address.port"),
        ("[1,256,257]", 3..6, "List.items"),
        ("~1999999", 2..5, "Tangle.parts"),
    ];
    for (text, span, field) in cases {
        let input = format!("{text} 7");
        let mut items = Token::lexer(&input).spanned();
        let expected = Err(error(ErrorKind::InvalidField, span, field));
        assert_eq!(items.next(), Some((expected, 0..text.len())));
        assert_eq!(items.next().unwrap().0, Ok(Token::Whole(7)));
    }
}

#[test]
fn a_lexer_of_bytes_fills_text_fields_only_with_utf8() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(utf8 = false)]
    enum Token<'s> {
        #[regex(b"(?<key>[^=;]+)=(?<value>[^;]*);")]
        Pair { key: &'s str, value: &'s [u8] },
    }
    let expected = [
        Ok(Token::Pair {
            key: "é",
            value: b"\xFF",
        }),
        Err(error(ErrorKind::InvalidField, 5..6, "Pair.key")),
    ];
    assert_eq!(
        Vec::from_iter(Token::lexer(b"\xC3\xA9=\xFF;\xFF=;")),
        expected
    );
}

#[test]
fn the_value_and_the_groups_are_those_of_the_current_token() {
    let mut scanner = Token::lexer(" [4,5] !");
    assert!(scanner.value().is_none() && scanner.captures().is_none());
    scanner.next();
    scanner.peek();
    assert_eq!(scanner.value().unwrap().flat(), "[4,5]");
    let captures = scanner.captures().unwrap();
    assert_eq!(
        (captures.span(0), captures.name("items")),
        (Some(1..6), Some("5"))
    );
    scanner.next();
    assert!(scanner.value().is_none() && scanner.captures().is_none());
}
