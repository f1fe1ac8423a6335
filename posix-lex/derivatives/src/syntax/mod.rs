//! From pattern text to a [`Tree`], with every limit checked on the way: what is parsed here can be
//! matched against any input without failing.

mod classes;
mod dialect;
mod error;
mod extensions;
mod lazy;
mod leaves;
mod lower;
mod nearest;
mod preference;
mod rule;
mod subpatterns;
#[cfg(test)]
mod tests;

use alloc::{format, string::String, vec::Vec};
use core::ops::Range;

use hashbrown::HashMap;
use posix_lex_core::limits::{MAX_DERIVATIVE_SIZE, MAX_NESTING, MAX_PATTERN_SIZE};
use posix_lex_core::symbol::Unit;

pub use self::dialect::Dialect;
pub use self::error::{PatternError, PatternErrorKind, refusal};
use self::leaves::Leaves;
use self::lower::{Lowering, Place};
pub use self::nearest::{distance, nearest, suggest};
use self::subpatterns::{Subpattern, Subpatterns};
use crate::rules::Pattern;
use crate::tree::{Count, Node, NodeId, Tree};

/// How a pattern treats the case of letters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Case {
    /// Case matters.
    #[default]
    Exact,
    /// Unicode's simple case folding applies.
    Ignore,
    /// Only ASCII letters are folded.
    IgnoreAscii,
}

/// The text of a pattern.
#[derive(Clone, Debug)]
pub struct Source {
    /// The text.
    pub text: String,
    /// Whether the `u` flag starts out set. It is not for a pattern written as a byte string.
    pub unicode: bool,
}

impl Source {
    /// A pattern written as a string.
    pub fn regex(text: &str) -> Self {
        Self {
            text: text.into(),
            unicode: true,
        }
    }

    /// The pattern that matches exactly `text`.
    pub fn literal(text: &str) -> Self {
        Self::regex(&regex_syntax::escape(text))
    }
}

/// Whether a filter keeps what it matches or removes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Polarity {
    /// `and = "p"`.
    And,
    /// `except = "p"`.
    Except,
}

impl Polarity {
    fn apply(self, tree: &mut Tree, main: NodeId, filter: NodeId) -> NodeId {
        match self {
            Self::And => tree.add(Node::And(main, filter)),
            Self::Except => tree.difference(main, filter),
        }
    }
}

/// An `and` or an `except`.
#[derive(Clone, Debug)]
pub struct Filter {
    /// Which of the two.
    pub polarity: Polarity,
    /// Its pattern.
    pub source: Source,
}

/// A pattern with its filters.
#[derive(Clone, Debug)]
pub struct Filtered {
    /// The pattern.
    pub main: Source,
    /// The filters, in the order written.
    pub filters: Vec<Filter>,
}

impl From<Source> for Filtered {
    fn from(main: Source) -> Self {
        Self {
            main,
            filters: Vec::new(),
        }
    }
}

/// A subpattern as declared.
#[derive(Clone, Debug)]
pub struct Definition {
    /// Its name, which no other definition has.
    pub name: String,
    /// Its text.
    pub source: Filtered,
}

/// How a rule's pattern is read.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// How it treats case.
    pub case: Case,
    /// Whether it stops at its first match.
    pub shortest: bool,
}

/// Parses the patterns of one grammar into one tree.
#[derive(Debug)]
pub struct Parser {
    /// All that has been parsed.
    pub tree: Tree,
    dialect: Dialect,
    leaves: Leaves,
    subpatterns: Subpatterns,
}

impl Parser {
    /// A parser for a grammar over `unit`.
    pub fn new(unit: Unit) -> Self {
        Self::in_dialect(unit, Dialect::Own)
    }

    /// A parser for a grammar over `unit` that is written in `dialect`.
    pub fn in_dialect(unit: Unit, dialect: Dialect) -> Self {
        Self {
            dialect,
            tree: Tree::new(unit),
            leaves: Leaves::default(),
            subpatterns: Subpatterns::default(),
        }
    }

    /// Declares the subpatterns. `report` gets the index and the error of each that has a mistake of its
    /// own.
    pub fn define(
        &mut self,
        definitions: &[Definition],
        mut report: impl FnMut(usize, PatternError),
    ) {
        let dialect = self.dialect;
        let mut report = |index, error: PatternError| report(index, error.in_derive(dialect));
        if self.dialect == Dialect::Own {
            return self.define_together(definitions, &mut report);
        }
        for (index, Definition { name, source }) in definitions.iter().enumerate() {
            let pasted = Definition {
                name: name.clone(),
                source: self.subpatterns.pasted_into(source),
            };
            self.define_together(&[pasted], &mut |_, mut error| {
                let blamed = &error.pattern()[error.span()];
                let is_blamed = |later: &Definition| blamed == format!("(?&{})", later.name);
                if definitions[index + 1..].iter().any(is_blamed) {
                    error = error.help("declare a subpattern before those that use it");
                }
                report(index, error);
            });
        }
    }

    /// Declares subpatterns that may name each other in any order.
    fn define_together(
        &mut self,
        definitions: &[Definition],
        report: &mut dyn FnMut(usize, PatternError),
    ) {
        let names = definitions.iter().map(|definition| definition.name.clone());
        self.subpatterns.declared.extend(names);
        let mut waiting = HashMap::new();
        for (index, Definition { name, source }) in definitions.iter().enumerate() {
            match self.parse(source) {
                Ok(subpattern) => drop(waiting.insert(name.as_str(), subpattern)),
                Err(error) => report(index, error),
            }
        }
        let mut progress = true;
        while core::mem::take(&mut progress) {
            for (index, Definition { name, .. }) in definitions.iter().enumerate() {
                if waiting
                    .get(name.as_str())
                    .is_some_and(|subpattern| !self.subpatterns.blocks(subpattern))
                    && let Some(subpattern) = waiting.remove(name.as_str())
                {
                    progress = true;
                    match self.check(&subpattern) {
                        Ok(()) => drop(self.subpatterns.sound.insert(name.clone(), subpattern)),
                        Err(error) => report(index, error),
                    }
                }
            }
        }
        for (index, Definition { name, source }) in definitions.iter().enumerate() {
            if subpatterns::is_recursive(name, &waiting) {
                let message = format!("the subpattern `{name}` contains itself");
                let error =
                    PatternError::whole(PatternErrorKind::Subpattern, message, &source.main.text);
                report(
                    index,
                    error.help(
                        "patterns cannot nest; use a mode with `push` and `pop`, or a callback",
                    ),
                );
                waiting.remove(name.as_str());
            }
        }
    }

    /// Lowers a subpattern into a tree of its own, so that an unused one costs the grammar nothing.
    fn check(&self, subpattern: &Subpattern) -> Result<(), PatternError> {
        let (mut tree, mut leaves) = (Tree::new(self.tree.unit), Leaves::default());
        let text = &subpattern.main.parsed.text;
        let place = Place {
            text,
            depth: 0,
            at_end: true,
        };
        let node = self.lowering_into(&mut tree, &mut leaves).subpattern(
            subpattern,
            Case::Exact,
            place,
        )?;
        check_limits(&tree, node, &text.original)
    }

    /// Parses a rule's pattern. It is `None` if it names a subpattern whose mistake
    /// [`Self::define`] has reported.
    ///
    /// # Errors
    ///
    /// If the pattern or one of its filters has a mistake.
    pub fn pattern(
        &mut self,
        source: &Filtered,
        options: Options,
    ) -> Result<Option<Pattern>, PatternError> {
        let dialect = self.dialect;
        let parsed = match dialect {
            Dialect::Own => self.parse(source),
            Dialect::Logos => self.parse(&self.subpatterns.pasted_into(source)),
        };
        let pattern = parsed.and_then(|parsed| {
            let is_sound = !self.subpatterns.blocks(&parsed);
            is_sound.then(|| self.lower(&parsed, options)).transpose()
        });
        pattern.map_err(|error| error.in_derive(dialect))
    }

    /// Parses a pattern with no options, for a grammar that has no subpatterns.
    pub fn plain(&mut self, text: &str) -> Result<Pattern, PatternError> {
        let parsed = self.parse(&Source::regex(text).into())?;
        self.lower(&parsed, Options::default())
    }

    /// As [`check_not_empty`], with the advice that a derived lexer can follow.
    ///
    /// # Errors
    ///
    /// If `pattern`, whose source is `text`, can match the empty string.
    pub fn check_not_empty(&self, pattern: &Pattern, text: &str) -> Result<(), PatternError> {
        check_not_empty(&self.tree, pattern, text).map_err(|error| {
            let is_empty = self.tree.facts(pattern.language).max_len == 0;
            // logos has no `#[eof]`.
            if is_empty && self.dialect == Dialect::Own {
                error.more_help_in_derive("for a token at the end of the input, use `#[eof]`")
            } else {
                error
            }
            .in_derive(self.dialect)
        })
    }

    fn parse(&self, source: &Filtered) -> Result<Subpattern, PatternError> {
        let parsed = Subpattern::new(source)?;
        // Where there are no subpatterns, `[(?&a)]` can only be five characters. logos never reads it so.
        if !self.subpatterns.declared.is_empty() || self.dialect == Dialect::Logos {
            parsed
                .parts()
                .try_for_each(|part| part.parsed.text.check_classes())?;
        }
        Ok(parsed)
    }

    fn lower(&mut self, parsed: &Subpattern, options: Options) -> Result<Pattern, PatternError> {
        let lowered = lowering(
            &mut self.tree,
            &mut self.leaves,
            &self.subpatterns,
            self.dialect,
        )
        .rule(parsed, options);
        lowered.map_err(|error| self.with_rewrite(error, parsed, options))
    }

    /// A lowering that leaves the grammar as it is.
    fn lowering_into<'a>(&'a self, tree: &'a mut Tree, leaves: &'a mut Leaves) -> Lowering<'a> {
        lowering(tree, leaves, &self.subpatterns, self.dialect)
    }
}

fn lowering<'a>(
    tree: &'a mut Tree,
    leaves: &'a mut Leaves,
    subpatterns: &'a Subpatterns,
    dialect: Dialect,
) -> Lowering<'a> {
    leaves.begin();
    Lowering {
        dialect,
        base: tree.nodes().len(),
        tree,
        leaves,
        subpatterns,
        groups: 0,
        lookaheads: Vec::new(),
        lazies: None,
    }
}

/// Checks the limits that depend on a whole pattern.
pub fn check_limits(tree: &Tree, node: NodeId, text: &str) -> Result<(), PatternError> {
    let facts = tree.facts(node);
    if facts.depth > MAX_NESTING {
        return Err(too_deep(text, 0..text.len()));
    }
    if facts.width > MAX_DERIVATIVE_SIZE {
        let message = format!(
            "matching would have to follow more than {MAX_DERIVATIVE_SIZE} places in this pattern at once (MAX_DERIVATIVE_SIZE)"
        );
        let error = PatternError::whole(PatternErrorKind::Limit, message, text);
        return Err(error.help(
            "lower the counts in `{...}`, or use `*` and check the length of the match afterwards",
        ));
    }
    Ok(())
}

/// Checks that a lexer's rule consumes something whenever it matches.
///
/// # Errors
///
/// If `pattern`, whose source is `text`, can match the empty string.
pub fn check_not_empty(tree: &Tree, pattern: &Pattern, text: &str) -> Result<(), PatternError> {
    if !tree.facts(pattern.language).nullable.any() {
        return Ok(());
    }
    let message = "this rule matches the empty string \"\", so the lexer would never move on";
    let error = PatternError::whole(PatternErrorKind::EmptyMatch, message, text);
    let error = error.help("a rule must take at least one character");
    Err(match with_plus(tree, pattern, text) {
        Some(text) => error.help(format!("write `{text}`, which matches all the other texts")),
        None if tree.facts(pattern.language).max_len == 0 => error,
        None => error.help_in_derive(
            "add `except = \"\"` to the rule, which then matches all the other texts",
        ),
    })
}

/// `text` with `+` for its last `*`, if that takes away the empty string and nothing else: `p*` is `|p+`.
fn with_plus(tree: &Tree, pattern: &Pattern, text: &str) -> Option<String> {
    let Node::Rep(body, Count::STAR) = *tree.node(tree.ungrouped(pattern.body)) else {
        return None;
    };
    // Under the flag `x` the last `*` may lie in a comment, and an escaped line break is no longer a blank.
    let is_spaced = text.contains("(?") && text.contains(|c: char| c == '#' || c.is_control());
    let is_quotable = text.len() <= lazy::QUOTED;
    let before = text.trim_end_matches(')').strip_suffix('*')?;
    let is_exact = !tree.facts(body).nullable.any() && pattern.follow.is_none() && !is_spaced;
    (is_exact && is_quotable)
        .then(|| lazy::visible(&format!("{before}+{}", &text[before.len() + 1..])))
}

fn too_deep(text: &str, span: Range<usize>) -> PatternError {
    let message = format!("the pattern nests more than {MAX_NESTING} levels deep (MAX_NESTING)");
    PatternError::new(PatternErrorKind::Limit, message, text, span)
        .help("remove groups that are not needed")
}

/// The error for `text`, which has too many nodes.
pub fn too_large(text: &str) -> PatternError {
    let message = format!(
        "the pattern has more than {MAX_PATTERN_SIZE} parts, counting its subpatterns (MAX_PATTERN_SIZE)"
    );
    PatternError::whole(PatternErrorKind::Limit, message, text)
        .help("write repeated parts with a count, as in `(?:part){8}`")
        .help_in_derive("write repeated parts with a count, as in `(?&part){8}`")
}
