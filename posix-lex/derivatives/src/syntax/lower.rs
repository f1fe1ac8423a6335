//! From regex-syntax's `Ast` to a [`Tree`]. Its `Hir` is no use here: it reorders and factors
//! alternatives, which changes POSIX values.
//!
//! The pass recurses once per level of nesting and stops at [`MAX_NESTING`]. Each case has its own
//! function so that unoptimised stack frames stay small.

use alloc::{sync::Arc, vec::Vec};

use posix_lex_core::limits::{MAX_NESTING, MAX_PATTERN_SIZE, MAX_REPETITION};
use posix_lex_core::support::id::GroupId;
use posix_lex_core::symbol::Unit;
use regex_syntax::ast::{self, Ast, RepetitionKind, RepetitionRange};

use super::dialect::{Dialect, spelled_character};
use super::extensions::{Extension, Text};
use super::lazy::{self, Lazy};
use super::leaves::{self, Flags, Leaves};
use super::subpatterns::{Subpattern, Subpatterns};
use super::{Case, PatternError, PatternErrorKind, too_deep, too_large};
use crate::tree::{Count, Node, NodeId, Set, Tree};

type Lowered = Result<NodeId, PatternError>;

/// Where a part of a pattern stands.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub text: &'a Text,
    pub depth: u32,
    /// Whether every match of the rule ends where this part ends, so that it may look ahead.
    pub at_end: bool,
}

impl Place<'_> {
    fn inside(self) -> Self {
        Self {
            at_end: false,
            ..self
        }
    }
}

/// A trailing `(?=q)` or `(?!q)`.
pub(super) struct Lookahead {
    pub body: NodeId,
    pub negated: bool,
}

/// The state of lowering one pattern.
pub(super) struct Lowering<'a> {
    pub dialect: Dialect,
    pub tree: &'a mut Tree,
    pub leaves: &'a mut Leaves,
    pub subpatterns: &'a Subpatterns,
    /// The size of the tree before this pattern.
    pub base: usize,
    pub groups: u32,
    pub lookaheads: Vec<Lookahead>,
    /// If this is there, lazy repetitions are noted in it and not refused.
    pub lazies: Option<Vec<Lazy>>,
}

impl Lowering<'_> {
    pub fn lower(&mut self, ast: &Ast, flags: &mut Flags, mut place: Place<'_>) -> Lowered {
        self.check_limits(ast, place)?;
        place.depth += 1;
        match ast {
            Ast::Concat(concat) => self.concat(&concat.asts, flags, place),
            Ast::Alternation(alternation) => self.alternation(&alternation.asts, flags, place),
            Ast::Repetition(repetition) => self.repetition(repetition, flags, place),
            Ast::Group(group) => self.group(group, *flags, place),
            _ => self.leaf(ast, flags, place.text),
        }
    }

    fn check_limits(&self, ast: &Ast, place: Place<'_>) -> Result<(), PatternError> {
        if place.depth > MAX_NESTING {
            Err(too_deep(&place.text.original, place.text.range(ast.span())))
        } else {
            self.check_size(place.text)
        }
    }

    pub fn check_size(&self, text: &Text) -> Result<(), PatternError> {
        if self.tree.nodes().len() - self.base > MAX_PATTERN_SIZE {
            return Err(too_large(&text.original));
        }
        Ok(())
    }

    fn leaf(&mut self, ast: &Ast, flags: &mut Flags, text: &Text) -> Lowered {
        let node = match ast {
            Ast::Empty(_) => Node::Empty,
            Ast::Flags(set) => {
                flags.apply(&set.flags);
                Node::Empty
            }
            Ast::Assertion(assertion) => leaves::assertion(self.tree, text, assertion, *flags)?,
            _ => self.leaves.symbol(self.tree, text, ast, *flags)?,
        };
        Ok(self.tree.add(node))
    }

    fn concat(&mut self, asts: &[Ast], flags: &mut Flags, place: Place<'_>) -> Lowered {
        let last_wide = asts
            .iter()
            .rposition(|ast| !is_zero_width(ast, place.text))
            .unwrap_or(0);
        let mut items = Vec::new();
        let mut rest = asts.iter().enumerate();
        while let Some((index, ast)) = rest.next() {
            if let Some(character) = self.spelled(&asts[index..], *flags) {
                items.push(self.tree.symbol(Set::range(character, character)));
                rest.nth(character.len_utf8() - 2);
                continue;
            }
            let place = Place {
                at_end: place.at_end && index >= last_wide,
                ..place
            };
            let item = match ast {
                Ast::Repetition(repetition) => self.repetition(
                    repetition,
                    flags,
                    Place {
                        depth: place.depth + 1,
                        ..place
                    },
                ),
                _ => self.lower(ast, flags, place),
            }?;
            // Flags and lookahead have no part in the value.
            if !matches!(ast, Ast::Flags(_)) && !is_lookahead(ast, place.text) {
                items.push(item);
            }
        }
        Ok(self.tree.sequence(&items))
    }

    /// The character that `asts` begin with, if it is written as its bytes and may be.
    fn spelled(&self, asts: &[Ast], flags: Flags) -> Option<char> {
        let may_be = self.dialect == Dialect::Logos && self.tree.unit == Unit::Char;
        (may_be && !flags.unicode).then(|| spelled_character(asts))?
    }

    fn alternation(&mut self, asts: &[Ast], flags: &mut Flags, place: Place<'_>) -> Lowered {
        let mut branches = Vec::new();
        for ast in asts {
            branches.push(self.lower(ast, flags, place.inside())?);
        }
        Ok(self.tree.add(Node::Alt(branches.into())))
    }

    fn repetition(
        &mut self,
        repetition: &ast::Repetition,
        flags: &mut Flags,
        place: Place<'_>,
    ) -> Lowered {
        let is_lazy = repetition.greedy == flags.swap_greed && self.dialect == Dialect::Own;
        if is_lazy && self.lazies.is_none() {
            return Err(lazy::refusal(place.text, repetition));
        }
        let body = self.lower(&repetition.ast, flags, place.inside())?;
        let repeated = self.repeat(body, &repetition.op, place.text);
        if is_lazy {
            self.note_lazy(&repeated, repetition, place.text);
        }
        repeated
    }

    fn note_lazy(&mut self, repeated: &Lowered, repetition: &ast::Repetition, text: &Text) {
        if let (Some(lazies), &Ok(node)) = (&mut self.lazies, repeated) {
            lazies.push(Lazy::new(node, repetition, text));
        }
    }

    fn repeat(&mut self, body: NodeId, op: &ast::RepetitionOp, text: &Text) -> Lowered {
        let count = match op.kind {
            RepetitionKind::ZeroOrOne => {
                let empty = self.tree.add(Node::Empty);
                return Ok(self.tree.add(Node::Alt([body, empty].into())));
            }
            RepetitionKind::ZeroOrMore => Count::STAR,
            RepetitionKind::OneOrMore => Count { min: 1, max: None },
            RepetitionKind::Range(RepetitionRange::Exactly(n)) => Count {
                min: n,
                max: Some(n),
            },
            RepetitionKind::Range(RepetitionRange::AtLeast(min)) => Count { min, max: None },
            RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => Count {
                min,
                max: Some(max),
            },
        };
        if count.max.unwrap_or(count.min) > MAX_REPETITION {
            return Err(text.too_many(&op.span));
        }
        Ok(self.tree.add(Node::Rep(body, count)))
    }

    fn group(&mut self, group: &ast::Group, flags: Flags, place: Place<'_>) -> Lowered {
        match place.text.extension(group) {
            Some(Extension::Subpattern(name)) => {
                self.reference(name, &group.span, flags.case, place)
            }
            Some(Extension::Absent) => self.absent(group, flags, place),
            Some(Extension::FollowedBy | Extension::NotFollowedBy) => {
                self.lookahead(group, flags, place)
            }
            None if !group.is_capturing() => self.flagged(group, flags, place),
            None | Some(Extension::Named(_)) => self.capture(group, flags, place),
        }
    }

    fn flagged(&mut self, group: &ast::Group, mut flags: Flags, place: Place<'_>) -> Lowered {
        if let Some(set) = group.flags() {
            flags.apply(set);
        }
        self.lower(&group.ast, &mut flags, place)
    }

    fn capture(&mut self, group: &ast::Group, mut flags: Flags, place: Place<'_>) -> Lowered {
        self.groups += 1;
        let id = GroupId(self.groups);
        let body = self.lower(&group.ast, &mut flags, place)?;
        Ok(self
            .tree
            .add(Node::Group(body, id, name_of(group, place.text))))
    }

    fn absent(&mut self, group: &ast::Group, mut flags: Flags, place: Place<'_>) -> Lowered {
        let body = self.lower(&group.ast, &mut flags, place.inside())?;
        let anything = self.tree.anything();
        let containing = self.tree.sequence(&[anything, body, anything]);
        Ok(self.tree.add(Node::Not(containing)))
    }

    fn lookahead(&mut self, group: &ast::Group, mut flags: Flags, place: Place<'_>) -> Lowered {
        if !place.at_end {
            return Err(misplaced_lookahead(place.text, &group.span));
        }
        let body = self.lower(&group.ast, &mut flags, place.inside())?;
        let negated = matches!(place.text.extension(group), Some(Extension::NotFollowedBy));
        self.lookaheads.push(Lookahead { body, negated });
        Ok(self.tree.add(Node::Empty))
    }

    fn reference(
        &mut self,
        name: &str,
        span: &ast::Span,
        case: Case,
        mut place: Place<'_>,
    ) -> Lowered {
        let subpattern = self.subpatterns.find(name, place.text, span)?;
        // An insertion takes the stack of two groups, and counts as that.
        place.depth += 1;
        self.subpattern(subpattern, case, place)
            .map_err(|error| at_reference(error, place.text, span))
    }

    /// Inserts a subpattern. It takes over the rule's treatment of case, and no other flag.
    pub fn subpattern<'t>(
        &mut self,
        subpattern: &'t Subpattern,
        case: Case,
        mut place: Place<'t>,
    ) -> Lowered {
        let (main, mut flags) = (
            &subpattern.main.parsed,
            Flags::new(case, subpattern.main.unicode),
        );
        place.text = &main.text;
        place.at_end &= subpattern.filters.is_empty();
        let node = self.lower(&main.ast, &mut flags, place)?;
        self.filtered(node, subpattern, case, place)
    }

    fn filtered(
        &mut self,
        mut node: NodeId,
        subpattern: &Subpattern,
        case: Case,
        place: Place<'_>,
    ) -> Lowered {
        for filter in &subpattern.filters {
            let inner = Place {
                text: &filter.part.parsed.text,
                ..place.inside()
            };
            let other = self.lower(
                &filter.part.parsed.ast,
                &mut Flags::new(case, filter.part.unicode),
                inner,
            )?;
            node = filter.polarity.apply(self.tree, node, other);
        }
        Ok(node)
    }
}

fn name_of(group: &ast::Group, text: &Text) -> Option<Arc<str>> {
    match (text.extension(group), &group.kind) {
        (Some(Extension::Named(name)), _) => Some(name.clone()),
        (_, ast::GroupKind::CaptureName { name, .. }) => Some(name.name.as_str().into()),
        _ => None,
    }
}

fn is_lookahead(ast: &Ast, text: &Text) -> bool {
    matches!(ast, Ast::Group(group) if matches!(text.extension(group), Some(Extension::FollowedBy | Extension::NotFollowedBy)))
}

fn is_zero_width(ast: &Ast, text: &Text) -> bool {
    matches!(ast, Ast::Flags(_) | Ast::Assertion(_)) || is_lookahead(ast, text)
}

/// Moves an error inside a subpattern, which is sound by itself, to the place that uses it.
fn at_reference(error: PatternError, text: &Text, span: &ast::Span) -> PatternError {
    error.moved(&text.original, text.range(span))
}

fn misplaced_lookahead(text: &Text, span: &ast::Span) -> PatternError {
    text.error(PatternErrorKind::Unsupported, "a lookahead can only stand at the end of a whole rule", span)
        .help("write `(a|b)(?=c)` to apply it to every alternative")
        .more_help_in_derive(
            "or give each alternative its own rule; to restrict the text itself, use `and = \"...\"` or `except = \"...\"`",
        )
}
