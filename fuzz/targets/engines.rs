//! Builds a small grammar and a text, and runs every engine on them.

#![no_main]

use std::sync::Arc;

use arbitrary::{Result, Unstructured};
use posix_lex::reference::{Rexp, blexer_simp};
use posix_lex_core::automaton::Machine;
use posix_lex_core::limits::CACHE_BUDGET;
use posix_lex_core::scan::{Gap, Match, Memo, Scan};
use posix_lex_core::support::id::ModeId;
use posix_lex_core::symbol::Unit;
use posix_lex_derivatives::automaton::{Dense, Lazy, Program};
use posix_lex_derivatives::bitcoded::Matched;
use posix_lex_derivatives::rules::{Rule, Rules};
use posix_lex_derivatives::runner::Runner;
use posix_lex_derivatives::syntax::{self, Filter, Filtered, Options, Parser, Polarity, Source};

const LETTERS: [&str; 6] = ["a", "b", "c", "é", " ", "\n"];
const ATOMS: [&str; 14] = [
    "a",
    "b",
    "a",
    "b",
    "c",
    "é",
    " ",
    "()",
    "[ab]",
    "[^a]",
    ".",
    "(?m:^)",
    "$",
    r"(?-u:\b)",
];
const COUNTS: [&str; 7] = ["*", "+", "?", "{2}", "{0,2}", "{2,}", "{1,3}"];

/// The longest token that the reference lexer is given.
const REFERENCE_LENGTH: usize = 8;

libfuzzer_sys::fuzz_target!(|choices: &[u8]| {
    if let Ok(case) = Case::new(&mut Unstructured::new(choices)) {
        case.check();
    }
});

fn pattern(choices: &mut Unstructured, depth: u32) -> Result<String> {
    let kind = if depth == 0 {
        0
    } else {
        choices.choose_index(10)?
    };
    let mut part = || pattern(choices, depth - 1);
    Ok(match kind {
        0..=2 => choices.choose(&ATOMS)?.to_string(),
        3 | 4 => format!("{}{}", part()?, part()?),
        5 | 6 => format!("({}|{})", part()?, part()?),
        7 | 8 => format!("({}){}", part()?, choices.choose(&COUNTS)?),
        _ => format!("(?~{})", part()?),
    })
}

struct Case {
    sources: Vec<Filtered>,
    program: Arc<Program>,
    text: String,
}

impl Case {
    fn new(choices: &mut Unstructured) -> Result<Self> {
        let mut parser = Parser::new(*choices.choose(&[Unit::Char, Unit::Byte])?);
        let (mut sources, mut list) = (Vec::new(), Vec::new());
        for _ in 0..choices.int_in_range(1..=3)? {
            let mut source = Filtered::from(Source::regex(&pattern(choices, 4)?));
            let mut options = Options::default();
            match choices.choose_index(10)? {
                5 => source.main.text += &format!("(?={})", pattern(choices, 2)?),
                6 => source.main.text += &format!("(?!{})", pattern(choices, 2)?),
                7 => options.shortest = true,
                8 | 9 => source.filters.push(Filter {
                    polarity: *choices.choose(&[Polarity::And, Polarity::Except])?,
                    source: Source::regex(&pattern(choices, 2)?),
                }),
                _ => {}
            }
            if let Ok(Some(parsed)) = parser.pattern(&source, options)
                && syntax::check_not_empty(&parser.tree, &parsed, "").is_ok()
            {
                let priority = choices.int_in_range(0..=1)?;
                list.push(Rule {
                    priority,
                    ..Rule::new(parsed, "rule")
                });
                sources.push(source);
            }
        }
        let mut text = String::new();
        while !choices.is_empty() {
            text += choices.choose(&LETTERS)?;
        }
        let program = Arc::new(Program::new(Rules::without_modes(parser.tree, list)));
        Ok(Self {
            sources,
            program,
            text,
        })
    }

    fn check(&self) {
        let lazy = |budget| self.tokens(Lazy::new(self.program.clone(), budget));
        let tokens = lazy(CACHE_BUDGET);
        assert_eq!(lazy(0), tokens, "{self}");
        if let Some(dense) = Dense::build(&self.program) {
            assert_eq!(self.tokens(&dense.tables()), tokens, "{self}");
            assert!(
                tokens
                    .iter()
                    .flatten()
                    .all(|token| dense.wins[token.rule.index()]),
                "{self}"
            );
        }
        let engines =
            [CACHE_BUDGET, 0].map(|budget| Runner::with_budget(self.program.clone(), budget));
        let mut start = 0;
        for token in tokens {
            if let Ok(Match { rule, end }) = token {
                let input = self.text.as_bytes();
                self.check_value(
                    &engines,
                    &Matched {
                        rule,
                        input,
                        span: start..end,
                    },
                );
            }
            start = end_of(token);
        }
    }

    fn tokens(&self, mut machine: impl Machine) -> Vec<std::result::Result<Match, Gap>> {
        let (mut memo, mut tokens, mut at) = (Memo::default(), Vec::new(), 0);
        while at < self.text.len() {
            let token =
                Scan::new(self.text.as_bytes(), &mut memo).token(&mut machine, ModeId::START, at);
            assert!(end_of(token) > at, "{self}");
            at = end_of(token);
            tokens.push(token);
        }
        tokens
    }

    fn check_value(&self, [roomy, tiny]: &[Runner; 2], matched: &Matched) {
        let value = roomy.value(matched);
        assert!(value.is_some(), "{self}");
        assert_eq!(tiny.value(matched), value, "{self}");
        if self.program.rules.tree.unit == Unit::Char
            && matched.span.len() <= REFERENCE_LENGTH
            && let Ok(rexp) = self.sources[matched.rule.index()].main.text.parse::<Rexp>()
        {
            assert_eq!(
                blexer_simp(&rexp, &self.text[matched.span.clone()]),
                value,
                "{self}"
            );
        }
    }
}

impl std::fmt::Display for Case {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let Rules { tree, list, .. } = &self.program.rules;
        write!(
            f,
            "{:?} as {list:?} over {:?} on {:?}",
            self.sources, tree.unit, self.text
        )
    }
}

fn end_of(token: std::result::Result<Match, Gap>) -> usize {
    token.map_or_else(|gap| gap.end, |found| found.end)
}
