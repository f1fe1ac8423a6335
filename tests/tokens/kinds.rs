//! The enum that `kind` declares.

use std::collections::HashSet;

use posix_lex::{Lexer, Piece, Tokens};

#[derive(Lexer)]
#[lexer(kind = Kind)]
#[allow(dead_code, reason = "only the kinds are read")]
enum Token<'s> {
    #[token("+=")]
    AddTo,
    #[token("[")]
    #[token("<:")]
    Open,
    #[token("select", ignore(case))]
    Select,
    #[regex("[a-z]+")]
    r#Name(&'s str),
    Emitted {
        line: u32,
    },
    #[token("0")]
    #[regex("[1-9]")]
    Digit(u8),
    #[token("\n")]
    Newline,
    #[token("\\\"é")]
    Odd,
    #[cfg(any())]
    #[token("gone")]
    Gone,
    #[eof]
    End,
}

#[test]
fn a_literal_is_shown_as_itself_and_any_other_variant_by_name() {
    let expected = [
        "`+=`",
        "`[`",
        "`select`",
        "Name",
        "Emitted",
        "Digit",
        r"`\n`",
        r#"`\"é`"#,
        "End",
    ];
    assert_eq!(Kind::ALL.map(|kind| kind.to_string()), expected);
    assert_eq!(
        format!("{:>6}|{:?}", Kind::AddTo, Kind::AddTo),
        "  `+=`|AddTo"
    );
}

#[test]
fn kinds_are_numbered_ordered_and_hashed_as_written() {
    assert!(Kind::ALL.iter().map(|&kind| kind as u16).eq(0..9) && Kind::ALL.is_sorted());
    assert_eq!(Kind::from(&Token::Open), Kind::Open);
    assert_eq!(HashSet::from(Kind::ALL).len(), 9);
    let tokens = [Token::Name("x"), Token::Emitted { line: 1 }, Token::End];
    assert_eq!(
        tokens.map(|token| token.kind()),
        [Kind::Name, Kind::Emitted, Kind::End]
    );
}

#[test]
fn bytes_are_shown_with_escapes_and_a_variant_may_be_called_all() {
    #[derive(Lexer)]
    #[lexer(kind = Kind, utf8 = false)]
    #[allow(clippy::upper_case_acronyms)]
    enum Token {
        #[token(b"a\xFF")]
        ALL,
    }
    assert_eq!(Kind::ALL.to_string(), r"`a\xFF`");
    assert!(
        Tokens::new(b"a\xFF")
            .iter()
            .eq([(Piece::Token(Kind::ALL), 0..2)])
    );
}

#[test]
fn a_generic_enum_has_kinds_and_with_its_type_given_tokens() {
    #[derive(Lexer)]
    #[lexer(kind = OpenKind)]
    enum Open<N> {
        #[regex("[0-9]")]
        Number(N),
    }
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(kind = FixedKind, type S = &str)]
    enum Fixed<S> {
        #[regex("[a-z]+")]
        Word(S),
    }
    assert_eq!(
        Open::<u8>::lexer("1").next().unwrap().unwrap().kind(),
        OpenKind::Number
    );
    assert_eq!(
        Tokens::<FixedKind>::new("ab").token("ab", 0),
        Some(Ok(Fixed::Word("ab")))
    );
}

#[test]
fn a_lexer_written_for_logos_can_have_kinds() {
    #[derive(logos::Logos)]
    #[logos(kind = Kind)]
    enum Token {
        #[token(";")]
        Semicolon,
    }
    assert_eq!(Token::Semicolon.kind().to_string(), "`;`");
}
