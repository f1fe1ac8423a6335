//! What to write in place of a lazy quantifier.
//!
//! The rewrites here are guesses from the look of a pattern. One is offered only after [`Judge`] has shown that it
//! gives the same token, with the same groups, on every input.

use alloc::{format, string::String, vec, vec::Vec};
use core::ops::Range;

use regex_syntax::ast::{self, Ast};

use super::extensions::{Parsed, Text};
use super::leaves::Leaves;
use super::preference::Judge;
use super::subpatterns::Subpattern;
use super::{Options, Parser, PatternError, PatternErrorKind, Source};
use crate::tree::{NodeId, Tree};

const MESSAGE: &str =
    "lazy quantifiers are not supported: a rule always takes the longest text it can";

/// A longer pattern is not repeated in the advice.
pub(super) const QUOTED: usize = 120;

/// A pattern with more nodes, as it can get from subpatterns, is not rewritten.
const NODES: usize = 5000;

/// A lazy repetition. Its ranges are in the original text.
pub(super) struct Lazy {
    pub node: NodeId,
    body: Range<usize>,
    operator: Range<usize>,
    /// Whether it is lazy for lack of a `?`, under `(?U)`.
    is_swapped: bool,
}

impl Lazy {
    pub fn new(node: NodeId, repetition: &ast::Repetition, text: &Text) -> Self {
        Self {
            node,
            body: text.range(repetition.ast.span()),
            operator: text.range(&repetition.op.span),
            is_swapped: repetition.greedy,
        }
    }

    fn greedy(&self, pattern: &str) -> String {
        let operator = &pattern[self.operator.clone()];
        match operator.strip_suffix('?') {
            Some(plain) if !self.is_swapped => plain.into(),
            _ => format!("{operator}?"),
        }
    }
}

/// The error for a lazy quantifier, with the advice that is true of any pattern.
pub(super) fn refusal(text: &Text, repetition: &ast::Repetition) -> PatternError {
    text.error(PatternErrorKind::Unsupported, MESSAGE, &repetition.op.span)
        .help("use a plain quantifier, and leave whatever should end the repetition out of the part that repeats")
        .more_help_in_derive("or find the end in a callback, and `bump` to it")
}

/// A repetition, and the literal text after it.
struct Parts<'a> {
    body: &'a str,
    operator: &'a str,
    delimiter: &'a str,
    /// The first character of that, spelt so that it can stand in a class too.
    first: &'a str,
}

/// Repetitions that cannot pass their delimiter, the simplest first.
const FORMS: [fn(&Parts<'_>) -> String; 7] = [
    |it| format!("[^{}]{}", it.first, it.operator),
    |it| format!(r"[^{}\n]{}", it.first, it.operator),
    |it| format!("[{}--{}]{}", it.body, it.first, it.operator),
    |it| format!("(?~{})", it.delimiter),
    |it| format!(r"(?~{}|\n)", it.delimiter),
    |it| format!("(?:{0}?[^{0}]){1}", it.first, it.operator),
    |it| format!(r"(?:{0}?[^{0}\n]){1}", it.first, it.operator),
];

/// A pattern that may do for the lazy one.
struct Rewrite {
    text: String,
    adds_shortest: bool,
}

impl Parser {
    /// `error`, with a rewrite of `parsed` that is shown to be right, if it is about a lazy quantifier.
    pub(super) fn with_rewrite(
        &self,
        error: PatternError,
        parsed: &Subpattern,
        options: Options,
    ) -> PatternError {
        // No other engine has filters, so there is no telling what was meant with them.
        if error.message() != MESSAGE || !parsed.filters.is_empty() {
            return error;
        }
        match self.rewrite(parsed, options) {
            None => error,
            Some(Rewrite {
                text,
                adds_shortest: false,
            }) => error.help(format!("write `{text}`, which matches the same")),
            Some(Rewrite { text, .. }) => error.help_in_derive(format!(
                "write `{text}` and add `shortest` to the rule, which then matches the same"
            )),
        }
    }

    /// The first rewrite of `parsed` that means the same, if any does.
    fn rewrite(&self, parsed: &Subpattern, options: Options) -> Option<Rewrite> {
        let main = &parsed.main;
        if main.parsed.text.original.len() > QUOTED {
            return None;
        }
        let (mut tree, mut leaves) = (Tree::new(self.tree.unit), Leaves::default());
        let mut lowering = self.lowering_into(&mut tree, &mut leaves);
        lowering.lazies = Some(Vec::new());
        let asked = lowering.rule(parsed, options).ok()?;
        let mut lazies = lowering.lazies.take()?;
        if tree.nodes().len() > NODES {
            return None;
        }
        lazies.sort_unstable_by_key(|lazy| lazy.operator.start);
        let mut offers = Vec::new();
        for rewrite in guesses(&main.parsed, &lazies) {
            let source = Source {
                text: rewrite.text.clone(),
                unicode: main.unicode,
            };
            let options = Options {
                shortest: options.shortest || rewrite.adds_shortest,
                ..options
            };
            let offered = self.parse(&source.into()).and_then(|parsed| {
                let mut lowering = self.lowering_into(&mut tree, &mut leaves);
                lowering.rule(&parsed, options)
            });
            // A lexer would refuse it in turn if it could be empty.
            let offered = offered.ok();
            let offered = offered.filter(|it| !tree.facts(it.language).nullable.any());
            offers.extend(offered.map(|pattern| (rewrite, pattern)));
        }
        let mut judge = Judge::new(tree, lazies.iter().map(|lazy| lazy.node).collect());
        let (rewrite, _) = offers.into_iter().find(|it| judge.agree(asked, it.1))?;
        Some(rewrite)
    }
}

/// What might do for `parsed`, the best first.
fn guesses(parsed: &Parsed, lazies: &[Lazy]) -> Vec<Rewrite> {
    let literals = literals(parsed);
    let text = |form| rewritten(&parsed.text.original, lazies, &literals, form);
    let forms = [None].into_iter().chain(FORMS.map(Some));
    let plain = forms.filter_map(text).map(|text| (text, false));
    let all = plain.chain(text(None).map(|text| (text, true)));
    all.map(|(text, adds_shortest)| Rewrite {
        text,
        adds_shortest,
    })
    .collect()
}

/// `pattern` with each lazy repetition in `form`, or else only made greedy.
fn rewritten(
    pattern: &str,
    lazies: &[Lazy],
    literals: &[Range<usize>],
    form: Option<fn(&Parts<'_>) -> String>,
) -> Option<String> {
    let (mut text, mut copied) = (String::new(), 0);
    for lazy in lazies {
        let operator = lazy.greedy(pattern);
        let rest = &pattern[lazy.operator.end..];
        let start = pattern.len() - rest.trim_start_matches(')').len();
        let literal_at = |at| literals.iter().find(|literal| literal.start == at);
        let delimiter = core::iter::successors(literal_at(start), |last| literal_at(last.end));
        let (from, replacement) = match (form, literal_at(start), delimiter.last()) {
            (Some(form), Some(first), Some(last)) => {
                let first = match &pattern[first.clone()] {
                    escaped if escaped.starts_with('\\') => escaped.into(),
                    plain => regex_syntax::escape(plain),
                };
                let parts = Parts {
                    body: &pattern[lazy.body.clone()],
                    operator: &operator,
                    delimiter: &pattern[start..last.end],
                    first: &first,
                };
                (lazy.body.start, form(&parts))
            }
            _ => (lazy.operator.start, operator),
        };
        // There is no such text if one repetition lies inside another that is replaced.
        text += pattern.get(copied..from)?;
        text += &replacement;
        copied = lazy.operator.end;
    }
    Some(visible(&(text + &pattern[copied..])))
}

/// `pattern` with its control characters escaped, so that it can be copied from a message.
pub(super) fn visible(pattern: &str) -> String {
    let shown = |c: char| match c {
        '\n' | '\r' | '\t' => format!("{}", c.escape_debug()),
        _ if c.is_control() => format!(r"\x{:02X}", u32::from(c)),
        _ => c.into(),
    };
    pattern.chars().map(shown).collect()
}

/// Where the literal characters lie that have no quantifier of their own.
fn literals(Parsed { text, ast }: &Parsed) -> Vec<Range<usize>> {
    let (mut found, mut todo) = (Vec::new(), vec![ast]);
    while let Some(ast) = todo.pop() {
        match ast {
            Ast::Literal(literal) => found.push(text.range(&literal.span)),
            Ast::Group(group) => todo.push(&group.ast),
            Ast::Repetition(it) if !matches!(*it.ast, Ast::Literal(_)) => todo.push(&it.ast),
            Ast::Alternation(alternation) => todo.extend(&alternation.asts),
            Ast::Concat(concat) => todo.extend(&concat.asts),
            _ => {}
        }
    }
    found
}
