//! Follows the advice of the messages, to show that it compiles and does what they promise. Each test
//! is named after the files that give the advice.

use posix_lex::Lexer;

/// Declares `Token` with the attributes and variants given, and asserts that `$source` lexes to `$tokens`.
macro_rules! fixed {
    ($(#[$option:meta])* { $($variants:tt)* } $source:expr => $($token:expr),+) => {{
        #[derive(Lexer, Debug, PartialEq)]
        $(#[$option])*
        enum Token { $($variants)* }
        use Token::*;
        assert_eq!(Token::lexer($source).collect::<Vec<_>>(), [$(Ok($token)),+]);
    }};
}

#[test]
fn lazy_quantifier() {
    fixed!({ #[regex("<!--(?~-->)-->")] C, #[token("x")] X } "<!--a-->x<!--b--->" => C, X, C);
    fixed!({ #[regex("<!--.*-->", shortest)] C, #[token("x")] X } "<!--a-->x<!--b--->" => C, X, C);
}

#[test]
fn backreference() {
    fixed!({ #[regex(r#"'(?~')'|"(?~")""#)] Text } r#"'"'"'""# => Text, Text);
}

#[test]
fn lookahead_in_middle() {
    fixed!({ #[regex("(a|b)(?=c)")] Before, #[token("c")] C } "acbc" => Before, C, Before, C);
    fixed!({ #[regex("[a-z]+", except = "if")] Name } "if" => Name, Name);
}

#[test]
fn long_lookahead_with_shortest() {
    fixed!({ #[regex("<(?~end)(?=end)")] Body, #[token("end")] End } "<aendend" => Body, End, End);
}

#[test]
fn subpattern_in_class() {
    fixed!(
        #[lexer(subpattern sep = "[,;]", subpattern(other = "(?s).", except = "(?&sep)"))]
        { #[regex("([.]|(?&sep))")] Stop, #[regex("(?&other)+")] Other }
        "sep,\n;." => Other, Stop, Other, Stop, Stop
    );
}

#[test]
fn unescaped_operator() {
    fixed!({ #[regex(r"\(|\)|\[|\{|\*|\+|\?")] S } "()[{*+?" => S, S, S, S, S, S, S);
}

#[test]
fn bytes_in_text_and_unicode_boundary_in_bytes() {
    fixed!(
        #[lexer(utf8 = false)]
        { #[token(b"\xFF")] Marker, #[regex(r"if(?-u:\b)")] If }
        b"if\xFF" => If, Marker
    );
}

#[test]
fn empty_match_and_only_an_anchor() {
    fixed!({ #[regex("[a-z]+")] Word, #[eof] End } "ab" => Word, End);
}

#[test]
fn keyword_after_identifier_and_equal_priorities() {
    fixed!({ #[token("let")] Let, #[regex("[a-z]+")] Ident } "let" => Let);
    fixed!({ #[regex("[a-z]+")] Ident, #[token("let", priority = 1)] Let } "let" => Let);
    fixed!({ #[regex("[a-z]+", priority = 2)] Ident, #[token("let", priority = 3)] Let } "let" => Let);
}

#[test]
fn skip_hidden_by_variant_and_hidden_by_skip() {
    fixed!(#[lexer(skip(" ", priority = 1))] { #[regex(".")] Other } " a " => Other);
    fixed!(#[lexer(skip(r"\s", priority = 1))] { #[token("\n", priority = 2)] Line } " \n" => Line);
}

#[test]
fn two_rules_hide_many() {
    fixed!(
        { #[token("if")] If, #[token("else")] Else, #[regex("[a-z]+")] Name, #[regex("[a-z0-9]+")] Word }
        "else" => Else
    );
}

#[test]
fn lost_tie() {
    fixed!({ #[regex("0x[0-9a-fA-F]+")] Hex, #[regex("[a-z0-9]+")] Word } "0xff" => Hex);
    fixed!({ #[regex("[a-z0-9]+")] Word, #[regex("0x[0-9a-fA-F]+", priority = 1)] Hex } "0xff" => Hex);
    fixed!({ #[regex("[a-z0-9]+")] Word, #[regex("0x[0-9a-fA-F]+", priority = 0)] Hex } "0xff" => Word);
}

#[test]
fn lost_tie_to_a_priority() {
    fixed!(
        { #[regex("[a-z0-9-]+", priority = 2)] Word, #[regex(r"\d{4}-\d\d-\d\d", priority = 3)] Date }
        "2024-01-31" => Date
    );
}

#[test]
fn under_strict_lints() {
    fixed!({ #[token("select", ignore(case))] Select, #[regex("[a-zA-Z]+")] Name } "select" => Select);
    fixed!(#[lexer(skip(r"--[^\n]*", priority = 1))] { #[regex("[-+*]+")] Sign, #[token("\n")] Line } "--\n-" => Line, Sign);
}

#[test]
fn absent_group_and_missing_in_one_rule() {
    fixed!({ #[regex("(?<a>[0-9])(,(?<b>[0-9]))?")] Price(u8, Option<u8>) } "1" => Price(1, None));
    fixed!(
        { #[regex("(?<a>[0-9])-(?<b>[0-9])")] #[regex("(?<a>[0-9])")] V { a: u8, b: Option<u8> } }
        "12-3" => V { a: 1, b: None }, V { a: 2, b: Some(3) }
    );
}

#[test]
fn repeated_group_and_nested_wrappers() {
    fixed!({ #[regex("x(?<digits>[0-9])*")] List(Vec<u8>) } "xx12" => List(vec![]), List(vec![1, 2]));
}

#[test]
fn error_does_not_convert() {
    fixed!({ #[regex("[a-z]+", |s| s.slice().parse::<char>().ok())] Letter(char) } "a" => Letter('a'));
}

#[test]
fn doubling_subpatterns() {
    fixed!(#[lexer(subpattern part = "ab")] { #[regex("(?&part){131072}")] Huge } &"ab".repeat(1 << 17) => Huge);
}
