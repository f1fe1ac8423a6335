//! A grammar as data: its patterns, and how its rules rank.

pub mod encoding;

use alloc::{sync::Arc, vec::Vec};
use core::cmp::Reverse;

use posix_lex_core::scan::Effect;
use posix_lex_core::support::id::{ModeId, RuleId};
use posix_lex_core::support::sorted::SortedMap;

use crate::tree::{NodeId, Tree};

/// The parsed pattern of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pattern {
    /// The pattern as written, which gives values and groups.
    pub body: NodeId,
    /// The body with its `and` and `except` filters, which decides what matches.
    pub language: NodeId,
    /// What all the input after the match must match, if the rule looks ahead.
    pub follow: Option<NodeId>,
    /// How many groups it has.
    pub groups: u32,
    /// Whether it stops at its first match.
    pub shortest: bool,
}

/// One rule of a lexer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    /// What it matches.
    pub pattern: Pattern,
    /// Its name in messages and graphs.
    pub name: Arc<str>,
    /// Among equally long matches the highest priority wins, then the first rule.
    pub priority: i32,
    /// Whether its matches are dropped.
    pub skip: bool,
    /// The modes in which it applies.
    pub modes: Vec<ModeId>,
    /// What it does to the modes.
    pub effect: Option<Effect>,
}

impl Rule {
    /// A rule of the start mode with no arguments.
    pub fn new(pattern: Pattern, name: &str) -> Self {
        Self {
            pattern,
            name: name.into(),
            priority: 0,
            skip: false,
            modes: alloc::vec![ModeId::START],
            effect: None,
        }
    }
}

/// The rules of a lexer.
#[derive(Clone, Debug)]
pub struct Rules {
    /// Their patterns.
    pub tree: Tree,
    /// The rules, in the order written.
    pub list: Vec<Rule>,
    /// The names of the modes. There is at least one.
    pub modes: Vec<Arc<str>>,
}

impl Rules {
    /// Rules that have only the start mode.
    pub fn without_modes(tree: Tree, list: Vec<Rule>) -> Self {
        Self {
            tree,
            list,
            modes: alloc::vec!["start".into()],
        }
    }

    /// One rule.
    #[inline(always)]
    pub fn get(&self, rule: RuleId) -> &Rule {
        &self.list[rule.index()]
    }

    /// Every rule's id.
    pub fn ids(&self) -> impl Iterator<Item = RuleId> + use<> {
        (0..self.list.len()).map(RuleId::new)
    }

    /// The rules of `mode`, the one that wins a tie first.
    pub fn ranked(&self, mode: ModeId) -> Vec<RuleId> {
        let mut ranks = SortedMap::<Reverse<i32>, Vec<RuleId>>::default();
        for rule in self
            .ids()
            .filter(|&rule| self.get(rule).modes.contains(&mode))
        {
            ranks.entry(Reverse(self.get(rule).priority)).push(rule);
        }
        ranks.flatten()
    }
}
