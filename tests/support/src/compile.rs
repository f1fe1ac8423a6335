//! Hands the oracle's patterns and grammars to the product, as text.

use std::sync::Arc;

use posix_lex_core::scan;
use posix_lex_core::support::id::ModeId;
use posix_lex_core::symbol::Unit;
use posix_lex_derivatives::automaton::Program;
use posix_lex_derivatives::check::refused_rules;
use posix_lex_derivatives::rules::{self, Rules};
use posix_lex_derivatives::syntax::{self, Filter, Filtered, Options, Parser, Polarity, Source};
use posix_lex_patterns::{PatternErrorKind, Regex};

use crate::expr::{Expr, projection};
use crate::lexer::{Effect, Rule, Spec};

/// The regex for `expr`. Its outer alternatives, like the operators that have no spelling, are built by
/// the methods of `Regex`.
pub fn combined(expr: &Expr) -> Regex {
    let regex = match expr {
        Expr::And(left, right) => combined(left).and(&combined(right)),
        Expr::Alt(left, right) => combined(left).or(&combined(right)),
        Expr::Not(body) => combined(body).not(),
        Expr::Project(body) => combined(body).project(projection),
        _ => Regex::new(&expr.to_string()),
    };
    regex.unwrap_or_else(|error| panic!("{error}"))
}

fn parser(utf8: bool) -> Parser {
    Parser::new(if utf8 { Unit::Char } else { Unit::Byte })
}

/// The pattern of `rule`, unless it matches the empty string or is `shortest` with a long lookahead.
fn pattern(parser: &mut Parser, rule: &Rule) -> Option<rules::Pattern> {
    let filter = |polarity, expr: &Option<Expr>| {
        let source = Source::regex(&expr.as_ref()?.to_string());
        Some(Filter { polarity, source })
    };
    let filters = [
        filter(Polarity::And, &rule.and),
        filter(Polarity::Except, &rule.except),
    ];
    let source = Filtered {
        main: Source::regex(&rule.pattern.to_string()),
        filters: filters.into_iter().flatten().collect(),
    };
    let options = Options {
        shortest: rule.shortest,
        ..Options::default()
    };
    match parser.pattern(&source, options) {
        Ok(pattern) => pattern.filter(|it| syntax::check_not_empty(&parser.tree, it, "").is_ok()),
        Err(error) if rule.shortest && error.kind() == PatternErrorKind::Unsupported => None,
        Err(error) => panic!("{error}"),
    }
}

/// Whether a lexer may have `rule`.
pub fn is_allowed(rule: &Rule, utf8: bool) -> bool {
    pattern(&mut parser(utf8), rule).is_some()
}

/// The rules of `spec`, without their callbacks. Rule `n` is called `Rn`.
pub fn program(spec: &Spec) -> Arc<Program> {
    let mut parser = parser(spec.utf8);
    let compile = |(index, rule): (usize, &Rule)| rules::Rule {
        pattern: pattern(&mut parser, rule).unwrap(),
        name: format!("R{index}").into(),
        priority: rule.priority,
        skip: rule.skip,
        modes: rule.modes.iter().copied().map(ModeId::new).collect(),
        effect: rule.effect.map(|effect| match effect {
            Effect::Push(mode) => scan::Effect::Push(ModeId::new(mode)),
            Effect::Switch(mode) => scan::Effect::Switch(ModeId::new(mode)),
            Effect::Pop => scan::Effect::Pop,
        }),
    };
    let list = spec.rules.iter().enumerate().map(compile).collect();
    Arc::new(Program::new(Rules {
        tree: parser.tree,
        list,
        modes: (0..spec.modes)
            .map(|mode| format!("M{mode}").into())
            .collect(),
    }))
}

/// Takes out the rules that can never win, which the derive would reject.
pub fn remove_useless_rules(spec: &mut Spec) {
    let program = program(spec);
    let useless = Vec::from_iter(refused_rules(&program, vec![false; spec.rules.len()]));
    for rule in useless.iter().rev() {
        spec.rules.remove(rule.index());
    }
}
