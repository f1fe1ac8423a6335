//! Feeds any text to the pattern parser, and holds what it accepts against the `regex` crate's engine.

#![no_main]

use posix_lex::{PatternError, PatternErrorKind, Regex, Span};
use posix_lex_core::symbol::Unit;
use posix_lex_derivatives::rules::{Rule, Rules, encoding};
use posix_lex_derivatives::syntax::{Case, Definition, Options, Parser, Source};
use regex_automata::nfa::thompson::{self, pikevm::PikeVM};
use regex_automata::{Anchored, Input, MatchKind};

/// The bytes between the copies of a text that is searched.
const GAP: usize = 100;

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

/// Whether a whole text matches, and which matches are longest, do not depend on which alternative an engine prefers.
fn compare(pattern: &str, text: &str) {
    match (Regex::new(pattern), regex_syntax::parse(pattern)) {
        (Ok(ours), Ok(hir)) => {
            let small = thompson::Config::new().nfa_size_limit(Some(100_000));
            if let Ok(nfa) = thompson::Compiler::new()
                .configure(small)
                .build_from_hir(&hir)
            {
                let theirs = Peer::new(nfa);
                let expected = theirs.longest(text, 0) == Some(text.len());
                assert_eq!(ours.matches(text), expected, "{pattern:?} on {text:?}");
                // The gaps are long enough for the searches that test many places at once.
                let text = [text; 3].join(&"-".repeat(GAP));
                let found = Vec::from_iter(ours.find_iter(&text));
                assert_eq!(found, theirs.matches(&text), "{pattern:?} in {text:?}");
            }
        }
        (Err(error), Ok(_)) => assert_ne!(error.kind(), PatternErrorKind::Syntax, "{error}"),
        (_, Err(_)) => {}
    }
}

/// The `regex` crate's engine, set to read on to the longest match.
struct Peer(PikeVM);

impl Peer {
    fn new(nfa: thompson::NFA) -> Self {
        let all = PikeVM::config().match_kind(MatchKind::All);
        Self(
            PikeVM::builder()
                .configure(all)
                .build_from_nfa(nfa)
                .unwrap(),
        )
    }

    fn longest(&self, text: &str, start: usize) -> Option<usize> {
        let input = Input::new(text).range(start..).anchored(Anchored::Yes);
        Some(self.0.find(&mut self.0.create_cache(), input)?.end())
    }

    fn matches(&self, text: &str) -> Vec<Span> {
        let mut all: Vec<Span> = Vec::new();
        for start in (0..=text.len()).filter(|&at| text.is_char_boundary(at)) {
            let last_end = all.last().map(|last| last.end);
            if last_end <= Some(start) {
                let end = self
                    .longest(text, start)
                    .filter(|&end| Some(end) != last_end);
                all.extend(end.map(|end| start..end));
            }
        }
        all
    }
}
