//! Which rule wins, what patterns mean, and how far errors reach.

use logos::Logos;

use crate::assert_items;

#[test]
fn the_more_specific_rule_wins_wherever_it_is_written() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(skip " ", skip("--[a-z]*"))]
    enum Token {
        #[regex("[a-z0-9-]+")]
        Word,
        #[regex(r"[0-9]{2}-[0-9]{2}")]
        Date,
        #[token("select", ignore(case))]
        Select,
        #[token("low", priority = 1)]
        Hidden,
    }
    use Token::*;
    assert_items!(Token, "SELECT select 01-31 --x low",
        Ok(Select) => 0..6, Ok(Select) => 7..13, Ok(Date) => 14..19, Ok(Word) => 24..27);
}

#[test]
fn a_token_counts_bytes_and_a_regex_characters() {
    #[derive(Logos, Debug, PartialEq)]
    enum Token {
        #[regex("é")]
        Regex,
        #[token("é")]
        Literal,
        #[regex("[éè]", priority = 3)]
        Between,
        #[token("è", priority = 4000000000)]
        Huge,
    }
    assert_items!(Token, "éè", Ok(Token::Literal) => 0..2, Ok(Token::Huge) => 2..4);
}

#[test]
fn an_error_covers_all_that_the_attempt_read() {
    #[derive(Logos, Debug, PartialEq)]
    enum Token {
        #[regex(r#""[^"]*""#)]
        Text,
        #[token("aé")]
        Accent,
        #[regex(r"xy(?-u:\b)z")]
        Never,
    }
    assert_items!(Token, "\"ab cd", Err(()) => 0..6);
    assert_items!(Token, "??", Err(()) => 0..1, Err(()) => 1..2);
    assert_items!(Token, "aè", Err(()) => 0..3);
    assert_items!(Token, "a€", Err(()) => 0..1, Err(()) => 1..4);
    assert_items!(Token, "xy", Err(()) => 0..1, Err(()) => 1..2);
    assert_items!(Token, "\u{FEFF}aé", Err(()) => 0..3, Ok(Token::Accent) => 3..6);
}

#[test]
fn a_skip_ignores_case_only_by_a_flag_in_its_pattern() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(skip "(?i)b", skip("a", ignore(case)))]
    enum Token {}
    assert_items!(Token, "aAbB", Err(()) => 1..2);
}

#[test]
fn a_lazy_quantifier_takes_the_longest_match() {
    #[derive(Logos, Debug, PartialEq)]
    enum Token {
        #[regex("<.*?>")]
        Tag,
    }
    assert_items!(Token, "<a><b>", Ok(Token::Tag) => 0..6);
}

#[test]
fn a_subpattern_is_text_that_takes_the_flags_around_it() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(subpattern either = "a|b", subpattern spaced = "c (?&either)", subpattern digits = "0-9")]
    enum Token {
        #[regex("(?i)(?&either)!")]
        Folded,
        #[regex("(?x)(?&spaced)")]
        Unspaced,
        #[regex("=[(?&digits)]+")]
        Class,
        #[token("(?&either)")]
        Literal,
    }
    use Token::*;
    assert_items!(Token, "(?&either)A!cb=4u",
        Ok(Literal) => 0..10, Ok(Folded) => 10..12, Ok(Unspaced) => 12..14, Ok(Class) => 14..17);
}

#[test]
fn a_subpattern_keeps_its_own_unit() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(utf8 = false, subpattern byte = b"[^a]", subpattern character = "[^a]")]
    enum Token<'s> {
        #[regex("b(?&byte)")]
        Byte(&'s [u8]),
        #[regex(b"c(?&character)")]
        Character,
    }
    assert_items!(Token, "cébé".as_bytes(),
        Ok(Token::Character) => 0..3, Ok(Token::Byte(b"b\xC3")) => 3..5, Err(()) => 5..6);
}

#[test]
fn text_may_be_spelled_in_bytes() {
    #[derive(Logos, Debug, PartialEq)]
    enum Token {
        #[token(b"a\xC3\xA9", ignore(case))]
        Literal,
        #[regex(r"(?-u:\xF0\x9F\xA6\x80)+")]
        Crabs,
    }
    assert_items!(Token, "Aé🦀🦀aÉ", Ok(Token::Literal) => 0..3, Ok(Token::Crabs) => 3..11, Err(()) => 11..14);
}

#[test]
fn a_named_group_leaves_the_text_of_a_field_alone() {
    type Text<'a> = &'a str;
    #[derive(Logos, Debug, PartialEq)]
    enum Token<'a> {
        #[regex("#(?<name>[a-z]+)")]
        Plain(&'a str),
        #[regex("(?<a>[0-9])(?<b>[0-9])")]
        Aliased(Text<'a>),
    }
    assert_items!(Token, "#ab12", Ok(Token::Plain("#ab")) => 0..3, Ok(Token::Aliased("12")) => 3..5);
}

#[test]
fn a_lexer_may_have_no_rules() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos()]
    enum Nothing {}
    #[derive(Logos, Debug, PartialEq)]
    #[logos(skip "a", export_dir = "never-written")]
    enum Skips {}
    assert_items!(Nothing, "aé", Err(()) => 0..1, Err(()) => 1..3);
    assert_items!(Skips, "aba", Err(()) => 1..2);
}
