//! The static that the derive emits for each lexer.

use posix_lex_core::automaton::Tables;
use posix_lex_core::conditions::{Conditions, Off};
use posix_lex_core::support::id::RuleId;
use posix_lex_core::support::pool::Pool;

use super::rests::{Backwards, Rests};
use super::simple::{Simple, scan_conditional, scan_derivatives, scan_tables};
use super::{Action, Patterns};

/// A lexer's engine. The simple path is a pointer, so that a program links only the engines it uses.
#[derive(Clone, Copy, Debug)]
pub struct Automaton {
    tables: Option<&'static Tables<'static>>,
    pub(super) simple: Simple,
    /// Whether each failed attempt at a token is an error of its own.
    pub(super) attempts: bool,
    /// The condition of each rule, or nothing if no rule has one.
    conditions: &'static [Conditions],
    /// The rules with a condition whose action does nothing.
    conditional_skips: &'static [u32],
    /// What the simple path takes derivatives of, if it ever does.
    pub(super) patterns: Option<fn() -> &'static Patterns>,
}

impl Automaton {
    /// Derivatives taken at run time. Text that matches no rule is one error for each run of it, or with
    /// `ATTEMPTS` one for each failed attempt at a token.
    pub const fn derivatives<const ATTEMPTS: bool>(patterns: fn() -> &'static Patterns) -> Self {
        Self {
            tables: None,
            patterns: Some(patterns),
            simple: scan_derivatives::<ATTEMPTS>,
            attempts: ATTEMPTS,
            conditions: &[],
            conditional_skips: &[],
        }
    }

    /// The same with an automaton built at compile time.
    pub const fn tables<const ATTEMPTS: bool>(tables: &'static Tables<'static>) -> Self {
        Self {
            tables: Some(tables),
            patterns: None,
            simple: scan_tables::<ATTEMPTS>,
            attempts: ATTEMPTS,
            conditions: &[],
            conditional_skips: &[],
        }
    }

    /// The same for rules that have `conditions`, among which `skips` do nothing. The tables are those of all
    /// rules, so the simple path takes derivatives while any is off.
    #[must_use]
    pub const fn with_conditions<const ATTEMPTS: bool>(
        self,
        conditions: &'static [Conditions],
        skips: &'static [u32],
        patterns: fn() -> &'static Patterns,
    ) -> Self {
        Self {
            simple: scan_conditional::<ATTEMPTS>,
            conditions,
            conditional_skips: skips,
            patterns: Some(patterns),
            ..self
        }
    }
}

/// All that is known of a lexer, apart from its code.
#[derive(Debug)]
pub struct Spec {
    /// Its engine.
    pub automaton: Automaton,
    /// The name of each rule.
    pub names: Names,
    /// The action of each rule.
    pub action_of: &'static [u32],
    /// The rule of each action from [`Action::FIRST`] on.
    pub rule_of: &'static [u32],
    /// This action and all later ones run a callback.
    pub first_callback: Action,
    /// Whether any rule, `#[eof]` or `error` has a callback.
    pub has_callbacks: bool,
    /// The names of its modes.
    pub modes: &'static [&'static str],
    /// Whether it has an `#[eof]` variant.
    pub has_eof: bool,
    /// This rule and all later ones are skips.
    pub first_skip: usize,
    /// The rules whose groups may depend on the symbol after the token.
    pub groups_look_ahead: &'static [u32],
    /// Whether a leading byte order mark is skipped even if a rule matches there.
    pub skips_bom: bool,
    /// Its [`Room`]. A function, because a constant refers to the `Spec`, and before Rust 1.90 no constant may lead
    /// to memory that changes.
    pub room: fn() -> &'static Room,
}

/// The names of a lexer's rules in one string, which the loader has to relocate only once.
#[derive(Debug)]
pub struct Names {
    /// The names, one after the other.
    pub text: &'static str,
    /// Where each starts, and last where all end.
    pub bounds: &'static [u32],
}

impl Names {
    #[inline]
    pub(crate) fn of(&self, rule: RuleId) -> &'static str {
        &self.text[self.bounds[rule.index()] as usize..self.bounds[rule.index() + 1] as usize]
    }
}

/// Room for what `tokenize` works out about a lexer at run time. It is apart from the [`Spec`] so that the optimiser
/// can see that the rest never changes.
#[derive(Debug, Default)]
pub struct Room(Pool<Backwards>);

impl Room {
    /// Empty room.
    pub const fn new() -> Self {
        Self(Pool::new())
    }
}

impl Spec {
    /// Stands in for a lexer whose derive has reported mistakes.
    pub const fn without_rules(
        patterns: fn() -> &'static Patterns,
        room: fn() -> &'static Room,
    ) -> Self {
        let automaton = Automaton::derivatives::<false>(patterns);
        Self {
            automaton,
            names: Names {
                text: "",
                bounds: &[],
            },
            action_of: &[],
            rule_of: &[],
            first_callback: Action::FIRST,
            has_callbacks: false,
            modes: &[],
            has_eof: false,
            first_skip: 0,
            groups_look_ahead: &[],
            skips_bom: false,
            room,
        }
    }

    #[inline]
    pub(crate) fn tables(&self) -> Option<&'static Tables<'static>> {
        self.automaton.tables
    }

    /// The tables, if they are those of the rules that are on where the conditions in `failed` do not hold.
    #[inline(always)]
    pub(crate) fn tables_for(&self, failed: Conditions) -> Option<&'static Tables<'static>> {
        (self.tables()).filter(|_| self.automaton.conditions.is_empty() || failed.is_empty())
    }

    /// The rules that are off there.
    #[inline]
    pub(crate) fn off(&self, failed: Conditions) -> Off {
        Off {
            failed,
            of_rule: self.automaton.conditions,
        }
    }

    /// The condition of the rule that has `action`, if there is one.
    #[inline]
    pub(crate) fn condition(&self, action: Action) -> Conditions {
        let own = |rule: RuleId| self.automaton.conditions.get(rule.index()).copied();
        self.rule(action).and_then(own).unwrap_or_default()
    }

    /// Whether `rule` is skipped, with no callback and no change of mode.
    pub(crate) fn only_skips(&self, rule: RuleId) -> bool {
        self.action(rule) == Action::SKIP || self.automaton.conditional_skips.contains(&rule.0)
    }

    /// From where `input` can be split into tokens, if one pass can tell.
    pub(crate) fn rests(&self, input: &[u8], failed: Conditions) -> Option<Rests> {
        let tables = self.tables_for(failed)?;
        ((self.room)().0.lease(Backwards::default)).rests(tables, input)
    }

    #[inline]
    pub(crate) fn action(&self, rule: RuleId) -> Action {
        Action(self.action_of[rule.index()])
    }

    #[inline]
    pub(crate) fn rule(&self, action: Action) -> Option<RuleId> {
        Some(RuleId(
            self.rule_of[action.0.checked_sub(Action::FIRST.0)? as usize],
        ))
    }
}
