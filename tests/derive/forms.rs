//! The rarer ways to write an option, an argument, a pattern or a field.

use posix_lex::{Error, Filter, Lexer, Regex, Scanner};

#[test]
fn an_error_type_may_stand_in_parentheses_and_its_function_may_be_named() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(error(String))]
    enum Converted {
        #[token("a")]
        A,
    }
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(error(usize, callback = |_, s| s.slice().len()))]
    enum Made {
        #[token("a")]
        A,
    }
    assert!(Converted::lexer("?").eq([Err("unexpected input at 0..1".into())]));
    assert!(Made::lexer("??a").eq([Err(2), Ok(Made::A)]));
}

#[test]
fn a_callback_may_be_named_like_an_argument() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token {
        #[regex("a+", callback = pop)]
        Count(usize),
        #[token("b", |_| Ok::<_, Error>(Filter::Emit(Token::Count(0))))]
        Other,
    }
    fn pop(scanner: &mut Scanner<Token>) -> usize {
        scanner.slice().len()
    }
    assert!(Token::lexer("aab").eq([2, 0].map(Token::Count).map(Ok)));
}

#[test]
fn a_subpattern_takes_no_flag_from_its_place_but_that_of_case() {
    #[derive(Lexer, Debug)]
    #[lexer(subpattern spaced = "a .")]
    enum Token {
        #[regex("(?isx) (?&spaced)")]
        Any,
    }
    let lexes = |text| Token::tokenize(text).is_ok();
    assert_eq!(["A b", "ab", "a \n"].map(lexes), [true, false, false]);
}

#[test]
fn an_only_field_takes_the_whole_match_of_a_rule_with_no_named_group() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token {
        #[regex("(?<mark>!)(?<letter>[a-z])")]
        #[regex("#(?<mark>!)")]
        #[token("?")]
        Any { letter: Option<char> },
    }
    let tokens = [Some('a'), None, Some('?')].map(|letter| Ok(Token::Any { letter }));
    assert!(Token::lexer("!a#!?").eq(tokens));
}

#[test]
fn groups_are_numbered_in_subpatterns_and_where_they_capture_nothing() {
    #[derive(Lexer, Debug)]
    #[lexer(subpattern digit = "([0-9])")]
    enum Token {
        #[regex("(a)(?&digit)(?~(z))(b)(?=(c))")]
        Any,
    }
    let mut scanner = Token::lexer("a1-bc");
    scanner.next().unwrap().unwrap();
    let captures = scanner.captures().unwrap();
    let texts = [1, 2, 3, 4, 5].map(|group| captures.get(group));
    assert_eq!(texts, [Some("a"), Some("1"), None, Some("b"), None]);
}

#[test]
fn each_word_boundary_holds_at_its_own_places() {
    let places = |pattern| {
        let regex = Regex::new(pattern).unwrap();
        Vec::from_iter(regex.find_iter("ab  c").map(|span| span.start))
    };
    assert_eq!(places(r"\b"), [0, 2, 4, 5]);
    assert_eq!(places(r"\B"), [1, 3]);
    assert_eq!([r"\b{start}", r"\<"].map(places), [[0, 4]; 2]);
    assert_eq!([r"\b{end}", r"\>"].map(places), [[2, 5]; 2]);
    assert_eq!(places(r"\b{start-half}"), [0, 3, 4]);
    assert_eq!(places(r"\b{end-half}"), [2, 3, 5]);
}

#[test]
fn the_flag_that_swaps_greed_decides_which_quantifier_is_refused() {
    assert_eq!(Regex::new("(?U)a+?").unwrap().find("aaa"), Some(0..3));
    let error = Regex::new("(?U)a+").unwrap_err();
    assert!(error.to_string().contains("lazy"), "{error}");
}

#[test]
fn a_lookahead_stands_in_no_other_and_in_no_combination() {
    assert!(Regex::new("a(?=b(?!c))").is_err());
    let [plain, ahead] = ["a", "a(?=b)"].map(|pattern| Regex::new(pattern).unwrap());
    let combined = [
        plain.and(&ahead),
        ahead.or(&plain),
        ahead.not(),
        ahead.project(|letter| letter),
    ];
    for error in combined.map(Result::unwrap_err) {
        assert!(error.to_string().contains("lookahead"), "{error}");
    }
}

#[test]
fn a_lone_flag_is_false_in_a_rule_with_no_named_group() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token {
        #[regex("r(?<negated>-)?")]
        #[token("s")]
        Named { negated: bool },
        #[token("t")]
        #[regex("u(?<negated>-)?")]
        Unnamed(bool),
        #[regex("true|false")]
        #[regex("=(?<value>true|false)")]
        Parsed(bool),
    }

    let named = |negated| Token::Named { negated };
    let tokens = Result::<Vec<_>, _>::from_iter(Token::lexer("r-sru-ttrue=false"));
    let expected = [
        named(true),
        named(false),
        named(false),
        Token::Unnamed(true),
        Token::Unnamed(false),
        Token::Parsed(true),
        Token::Parsed(false),
    ];
    assert_eq!(tokens.unwrap(), expected);
}

#[test]
fn a_rule_that_can_spell_true_is_parsed_beside_one_with_a_flag() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip " ")]
    enum Token {
        #[regex(r"\btrue\b")]
        #[token("false")]
        #[regex(r"no\b")]
        #[regex("o((?<on>n)|ff)")]
        Switch(bool),
    }

    let expected = [true, false, false, true, false].map(|on| Ok(Token::Switch(on)));
    assert_eq!(
        Vec::from_iter(Token::lexer("true false no on off")),
        expected
    );
}
