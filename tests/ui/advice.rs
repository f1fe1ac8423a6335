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
    fixed!({ #[regex(r"<!--(?~-->|\n)-->")] C, #[token("x")] X } "<!--a-->x<!--b--->" => C, X, C);
}

#[test]
fn lazy_with_doubled_delimiter() {
    fixed!({ #[regex(r"\{\{(?:\}?[^\}\n])*\}\}")] Tag, #[token("}")] Brace } "{{x}}}{{a}b}}" => Tag, Brace, Tag);
}

#[test]
fn lazy_over_a_class() {
    fixed!({ #[regex("<[a-z]*>")] Tag, #[regex("[<> 0-9b]")] Other } "<a><1>" => Tag, Other, Other, Other);
}

#[test]
fn lazy_without_delimiter() {
    fixed!({ #[regex("a.+[bc]", shortest)] Run } "abbacc" => Run, Run);
}

#[test]
fn lazy_without_rewrite() {
    fixed!({ #[regex(r#""(\\.|[^"\\])*""#)] Text } r#""a\"b""""# => Text, Text);
    fixed!({ #[token("<", |s| s.remainder().find('>').map(|end| s.bump(end + 1)))] Tag } "<a><>" => Tag, Tag);
}

#[test]
fn backreference() {
    fixed!({ #[regex(r#"'[^']*'|"[^"]*""#)] Text } r#"'"'"'""# => Text, Text);
}

#[test]
fn octal_escape() {
    fixed!({ #[regex(r"\x1B\[m")] Reset } "\x1B[m" => Reset);
}

#[test]
fn lookbehind() {
    fixed!({ #[regex("(?m)^a")] First, #[regex(r"\b[a-z]+|\s")] Other } "a a" => First, Other, Other);
    fixed!(
        #[lexer(modes(Code, AfterAt))]
        { #[token("@", switch = AfterAt)] At, #[regex("[a-z]+", mode = AfterAt, switch = Code)] Name }
        "@a@b" => At, Name, At, Name
    );
}

#[test]
fn recursive_subpattern() {
    fixed!(
        #[lexer(modes(Top, List))]
        { #[token("(", mode(Top, List), push = List)] Open, #[token(")", mode = List, pop)] Close }
        "(())" => Open, Open, Close, Close
    );
}

#[test]
fn undeclared_subpattern() {
    fixed!(#[lexer(subpattern digit = "[0-9]")] { #[regex("(?&digit)+")] Number } "12" => Number);
}

#[test]
fn derivative_size_and_repetition() {
    fixed!({ #[regex(".*a{5}")] Few, #[regex("b+", |s| s.slice().len() < 2_000_000)] Many } "baaaaa" => Few);
}

#[test]
fn empty_match_of_several_parts_and_empty_cycle() {
    fixed!({ #[regex("a*b*", except = "")] Run } "bab" => Run, Run);
    fixed!(
        #[lexer(modes(A, B))]
        { #[regex("a*", except = "", switch = B)] First, #[regex("b*", mode = B, switch = A)] Second }
        "aba" => First, Second, First
    );
}

#[test]
fn skip_bom_in_logos() {
    #[derive(logos::Logos, Debug, PartialEq)]
    #[logos(skip "\u{FEFF}")]
    enum Token {
        #[token("a")]
        A,
    }
    assert!(logos::Lexer::<Token>::new("\u{FEFF}a").eq([Ok(Token::A)]));
}

#[test]
fn lookahead_in_middle() {
    fixed!({ #[regex("(a|b)(?=c)")] Before, #[token("c")] C } "acbc" => Before, C, Before, C);
    fixed!({ #[regex("[a-z]+", except = "if")] Name } "if" => Name, Name);
}

#[test]
fn long_lookahead_with_shortest() {
    fixed!({ #[regex("<[^e]*(?=end)")] Body, #[token("end")] End } "<aendend" => Body, End, End);
    fixed!({ #[regex("<.*end", shortest)] Body, #[token("end")] End } "<aendend" => Body, End);
}

#[test]
fn subpattern_in_class() {
    fixed!(
        #[lexer(subpattern sep = "[,;]", subpattern(other = "[^.]", except = "(?&sep)"))]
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
fn nested_wrappers_with_a_tuple_between() {
    fixed!(
        { #[regex("x(?<list>:(?<digits>[0-9])*)?")] List(Option<(Vec<u8>,)>) }
        "xx:12" => List(None), List(Some((vec![1, 2],)))
    );
}

#[test]
fn alias_of_option_and_alias_of_tuple() {
    fixed!({ #[regex("(?<value>[0-9]+)(?<suffix>[a-z])?")] N(u32, Option<char>) } "1u2" => N(1, Some('u')), N(2, None));
    fixed!({ #[regex("@(?<at>(?<x>[0-9]),(?<y>[0-9]))")] Move { at: (u8, u8) } } "@1,2" => Move { at: (1, 2) });
}

#[test]
fn tuple_of_wrong_length_without_group_or_repeated() {
    fixed!(
        { #[regex("(?<pairs>(?<key>[a-z]+)=(?<value>[0-9]+);)+")] Pairs { pairs: Vec<(char, u32)> } }
        "a=1;b=2;" => Pairs { pairs: vec![('a', 1), ('b', 2)] }
    );
}

#[test]
fn absent_member_and_repeated_member() {
    fixed!(
        { #[regex(r"\((?<pairs>(?<key>[a-z]+)(=(?<value>[0-9]+))?;)*\)")] Pairs(Vec<(char, Option<u32>)>) }
        "(a=1;b;)" => Pairs(vec![('a', Some(1)), ('b', None)])
    );
    fixed!(
        { #[regex("(?<rows>(?<key>[a-z]+)(,(?<cells>[0-9]+))*;)+")] Rows(Vec<(char, Vec<u32>)>) }
        "a,1,2;b;" => Rows(vec![('a', vec![1, 2]), ('b', vec![])])
    );
}

#[test]
fn absent_here_and_repeated_there() {
    fixed!({ #[regex("a(?<digit>[0-9])?")] #[regex("b(?<digit>[0-9])+")] D(Vec<u8>) } "ab12" => D(vec![]), D(vec![1, 2]));
}

#[test]
fn group_in_lookahead_missing_group_and_misspelt_group() {
    fixed!({ #[regex("(?<name>[a-z])(?=[0-9])")] N { name: char }, #[token("1")] One } "a1" => N { name: 'a' }, One);
}

#[test]
fn parameter_without_from_str() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(type S = &str)]
    enum Token<S> {
        #[regex("[a-z]+")]
        Word(S),
    }
    assert_eq!(Token::<&str>::lexer("a").next(), Some(Ok(Token::Word("a"))));
}

#[test]
fn bool_that_is_never_absent_or_not_parsed() {
    fixed!({ #[regex("(?<minus>-)?1")] One(bool) } "-11" => One(true), One(false));
    fixed!({ #[regex("=(?<on>true|false)?")] Set(Option<bool>) } "=false=" => Set(Some(false)), Set(None));
}

#[test]
fn bool_from_a_rule_with_no_group() {
    fixed!({ #[token("yes", |_| true)] Answer(bool) } "yes" => Answer(true));
}

#[test]
fn error_does_not_convert() {
    fixed!({ #[regex("[a-z]+", |s| s.slice().parse::<char>().ok())] Letter(char) } "a" => Letter('a'));
}

#[test]
fn doubling_subpatterns() {
    fixed!(#[lexer(subpattern part = "ab")] { #[regex("(?&part){131072}")] Huge } &"ab".repeat(1 << 17) => Huge);
}
