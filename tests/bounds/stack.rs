//! Constant stack: all of this runs on 256 KB, unoptimised too.

use posix_lex::limits::MAX_NESTING;
use posix_lex::{ErrorKind, Grammar, Lexer, PatternErrorKind, Regex};
use posix_lex_core::symbol::Unit;
use posix_lex_derivatives::automaton::{Dense, Program};
use posix_lex_derivatives::fields::Occurrences;
use posix_lex_derivatives::rules::{Rule, Rules};
use posix_lex_derivatives::syntax::{Definition, Options, Parser, Source};

use crate::{LARGE, on_small_stack};

/// Does all that can be done with `regex`, and returns whether it matches `text`.
fn exercise(regex: &Regex, text: &str) -> bool {
    for regex in [regex.clone(), regex.with_cache_budget(0)] {
        let value = regex.value(text);
        assert_eq!(value.is_some(), regex.matches(text));
        assert!(value.is_none_or(|value| value.flat() == text && value == value.clone()));
        assert_eq!(
            regex.captures(text).and_then(|it| it.span(0)),
            regex.find(text)
        );
    }
    regex.matches(text)
}

/// The greatest depth at which `build` succeeds. One more must be past the limit.
fn deepest<T>(build: impl Fn(usize) -> Result<T, posix_lex::PatternError>) -> T {
    let depths: Vec<usize> = (0..=MAX_NESTING as usize + 2).collect();
    let past = depths.partition_point(|&depth| build(depth).is_ok());
    let error = build(past).err().expect("an error past the limit");
    assert_eq!(error.kind(), PatternErrorKind::Limit, "{error}");
    assert!(
        error.to_string().contains("MAX_NESTING") && past > MAX_NESTING as usize / 5,
        "{error}"
    );
    build(past - 1).unwrap()
}

#[test]
fn every_kind_of_nesting_works_at_the_limit() {
    let kinds = [
        ("(", ")"),
        ("(?:", ")"),
        ("(?<x>", ")"),
        ("", "{1}"),
        ("", "*"),
        ("", "+"),
        ("(", ")*"),
        ("(", ")?"),
        ("(?:", "a?)"),
        ("(a?", ")"),
        ("(?:", "|b)"),
        ("(b|", ")"),
        ("(?:", "b?|a)+"),
        ("(?~", ")"),
        ("(?~b", ")a*"),
        ("[", "]"),
        ("[a&&", "]"),
    ];
    for (open, close) in kinds {
        let nested = |depth| format!("{}a{}", open.repeat(depth), close.repeat(depth));
        on_small_stack(|| {
            let regex = deepest(|depth| Regex::new(&nested(depth)));
            let matched = ["", "a", "aab"].map(|text| exercise(&regex, text));
            assert!(matched.contains(&true) || open == "(?~", "{regex}");
            assert!(regex.equivalent(&regex).holds() && regex.to_dot().starts_with("digraph"));
        });
    }
}

#[test]
fn every_combinator_works_at_the_limit() {
    let other = Regex::new("a|b*").unwrap();
    type Combine = fn(&Regex, &Regex) -> Result<Regex, posix_lex::PatternError>;
    let kinds: [Combine; 3] = [
        |regex, other| regex.or(other),
        |regex, other| other.and(&regex.or(other)?),
        |regex, other| regex.not()?.or(other),
    ];
    for combine in kinds {
        on_small_stack(|| {
            let mut regex = Regex::new("ab").unwrap();
            let error = loop {
                match combine(&regex, &other) {
                    Ok(deeper) => regex = deeper,
                    Err(error) => break error,
                }
            };
            assert!(error.to_string().contains("MAX_NESTING"), "{error}");
            assert!(exercise(&regex, "a") && exercise(&regex, "bb"));
        });
    }
}

#[test]
fn what_the_derive_does_with_subpatterns_works_at_the_limit() {
    let chain = |depth: usize, link: &str| {
        let definition = |level: usize| Definition {
            name: format!("p{level}"),
            source: Source::regex(&match level {
                0 => "a".into(),
                _ => link.replace('@', &format!("(?&p{})", level - 1)),
            })
            .into(),
        };
        let (mut parser, mut failure) = (Parser::new(Unit::Char), None);
        parser.define(&Vec::from_iter((0..=depth).map(definition)), |_, error| {
            failure = Some(error)
        });
        let source = Source::regex(&format!("(?&p{depth})")).into();
        let pattern = parser
            .pattern(&source, Options::default())?
            .ok_or_else(|| failure.unwrap())?;
        Ok(Rules::without_modes(
            parser.tree,
            vec![Rule::new(pattern, "")],
        ))
    };
    for link in ["@", "(?<x>@)", "@b?"] {
        on_small_stack(|| {
            let rules = deepest(|depth| chain(depth, link));
            let occurrences = Occurrences::of(&rules.tree, rules.list[0].pattern.body, "x");
            assert_eq!(occurrences.always, link.contains('x'));
            assert!(Dense::build(&Program::new(rules).into()).is_some());
        });
    }
}

#[test]
fn a_long_literal_and_a_wide_alternation_need_no_stack() {
    on_small_stack(|| {
        let literal: String = "abcdé".chars().cycle().take(10_000).collect();
        let regex = Regex::new(&literal).unwrap();
        assert_eq!(regex.value(&literal).unwrap().flat(), literal);
        assert_eq!(regex.captures(&literal).unwrap().get(0), Some(&*literal));

        let words: Vec<String> = (0..5000).map(|n| format!("w{n}")).collect();
        assert!(exercise(&Regex::new(&words.join("|")).unwrap(), "w4999"));
        assert_eq!(
            Grammar::new(&words).unwrap().tokenize("w4999").unwrap()[0].rule,
            4999
        );

        let optional = Regex::new(&"(a?)".repeat(2000)).unwrap();
        assert!(exercise(&optional, "") && exercise(&optional, "a"));
    });
}

#[test]
fn the_value_of_a_large_input_is_built_printed_compared_and_dropped() {
    on_small_stack(|| {
        let (regex, text) = (Regex::new("(a|aa)*").unwrap(), "a".repeat(LARGE));
        let value = regex.value(&text).unwrap();
        let iteration = "Right(Seq(Char 'a', Char 'a')), ";
        assert_eq!(
            value.to_string().len(),
            "Stars".len() + LARGE / 2 * iteration.len()
        );
        assert_eq!(value.code().to_string(), "ZS".repeat(LARGE / 2) + "S");
        assert!(value == value.clone() && value < regex.value(&text[1..]).unwrap());
    });
}

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(modes(Outer, Inner), skip(" ", posix_lex::skip))]
enum Token<'s> {
    #[regex("<(?<parts>a|aa|é)*>")]
    List { parts: Vec<&'s str> },
    #[token("(", mode(Outer, Inner), push = Inner)]
    Open,
}

#[test]
fn a_large_token_with_fields_and_a_long_run_of_skipping_callbacks_need_no_stack() {
    on_small_stack(|| {
        let text = format!("{}<{}>", " ".repeat(1_000_000), "aaé".repeat(LARGE / 4));
        let parts = ["aa", "é"].repeat(LARGE / 4);
        assert!(Token::tokenize(&text) == Ok(vec![(Token::List { parts }, 1_000_000..text.len())]));
    });
}

#[test]
fn a_deep_stack_of_modes_is_cloned_printed_and_dropped() {
    on_small_stack(|| {
        let text = "(".repeat(100_000);
        let mut scanner = Token::lexer(&text);
        scanner.nth(text.len() - 1);
        assert!(format!("{scanner:?}").len() < 100);
        assert_eq!(
            scanner.clone().next().unwrap().unwrap_err().kind(),
            ErrorKind::UnclosedMode
        );
    });
}

#[test]
fn a_split_that_goes_back_to_the_start_needs_no_stack() {
    on_small_stack(|| {
        let grammar = Grammar::new(["x", "xa", "ab", "ba"]).unwrap();
        let lexemes = grammar
            .tokenize(&format!("x{}", "ab".repeat(LARGE / 8)))
            .unwrap();
        assert_eq!((lexemes.len(), lexemes[0].rule), (LARGE / 8 + 1, 0));
    });
}
