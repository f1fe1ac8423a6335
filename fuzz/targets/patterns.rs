//! Feeds any text to the pattern parser, and holds what it accepts against the `regex` crate's engine.

#![no_main]

use posix_lex::{PatternError, PatternErrorKind, Regex};
use posix_lex_core::symbol::Unit;
use posix_lex_derivatives::rules::{Rule, Rules, encoding};
use posix_lex_derivatives::syntax::{Case, Definition, Options, Parser, Source};
use regex_automata::nfa::thompson::{self, pikevm::PikeVM};
use regex_syntax::hir::{Hir, Look};

libfuzzer_sys::fuzz_target!(|input: &str| {
    let (pattern, text) = input.split_once('\n').unwrap_or((input, ""));
    parse_as_a_rule(pattern, text);
    compare(pattern, text);
});

/// Parses `pattern` as the derive would, with `subpattern` under the name `a`. The lengths choose the
/// options.
fn parse_as_a_rule(pattern: &str, subpattern: &str) {
    let mut parser = Parser::new([Unit::Char, Unit::Byte][subpattern.len() % 2]);
    let definition = Definition {
        name: "a".into(),
        source: Source::regex(subpattern).into(),
    };
    parser.define(&[definition], |_, error| check_error(&error));
    let options = Options {
        case: [Case::Exact, Case::Ignore, Case::IgnoreAscii][pattern.len() % 3],
        shortest: subpattern.len() % 5 == 1,
    };
    match parser.pattern(&Source::regex(pattern).into(), options) {
        Ok(Some(parsed)) => {
            let rules = Rules::without_modes(parser.tree, vec![Rule::new(parsed, "rule")]);
            let decoded = encoding::decode(&encoding::encode(&rules)).unwrap();
            assert_eq!(decoded.list, rules.list);
            assert_eq!(decoded.tree.nodes(), rules.tree.nodes());
        }
        Ok(None) => {}
        Err(error) => check_error(&error),
    }
}

fn check_error(error: &PatternError) {
    assert!(error.pattern().get(error.span()).is_some(), "{error:?}");
    assert!(error.to_string().contains('^'));
}

/// Whether a whole text matches does not depend on which alternative an engine prefers.
fn compare(pattern: &str, text: &str) {
    match (Regex::new(pattern), regex_syntax::parse(pattern)) {
        (Ok(ours), Ok(hir)) => {
            let whole = Hir::concat(vec![Hir::look(Look::Start), hir, Hir::look(Look::End)]);
            let small = thompson::Config::new().nfa_size_limit(Some(100_000));
            if let Ok(nfa) = thompson::Compiler::new()
                .configure(small)
                .build_from_hir(&whole)
            {
                let theirs = PikeVM::new_from_nfa(nfa).unwrap();
                let expected = theirs.is_match(&mut theirs.create_cache(), text);
                assert_eq!(ours.matches(text), expected, "{pattern:?} on {text:?}");
            }
        }
        (Err(error), Ok(_)) => assert_ne!(error.kind(), PatternErrorKind::Syntax, "{error}"),
        (_, Err(_)) => {}
    }
}
