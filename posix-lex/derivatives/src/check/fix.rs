//! Changes to the order or the priorities of rules, and who wins after one.

use alloc::{vec, vec::Vec};
use core::cmp::Reverse;

use hashbrown::HashMap;
use posix_lex_core::support::id::RuleId;

use super::{Standings, Variant};

/// A change to how the rules rank.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fix {
    /// These variants go to one place, in this order.
    Move(Vec<Variant>, Destination),
    /// These rules get other priorities.
    Prioritise(Vec<Priority>),
}

/// Where variants go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Destination {
    /// Just above a variant that stays.
    Above(Variant),
    /// Just below a variant that stays.
    Below(Variant),
    /// To the end of the enum.
    Last,
}

/// The priority that a rule should get.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Priority {
    /// The rule.
    pub rule: RuleId,
    /// Its new priority.
    pub value: i32,
}

/// The parts of an enum, in order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Position {
    Near(Variant, Side),
    Last(usize),
    Skips,
}

/// Where a variant stands relative to one that stays. The number is its place among those that moved.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Side {
    Above(usize),
    Itself,
    Below(usize),
}

/// How the rules rank after a fix.
pub(super) struct Ranking<'a> {
    standings: &'a Standings<'a>,
    positions: HashMap<Variant, Position>,
    priorities: HashMap<RuleId, i32>,
}

impl<'a> Ranking<'a> {
    pub fn new(standings: &'a Standings<'a>, fix: &Fix) -> Self {
        let (mut positions, mut priorities) = (HashMap::new(), HashMap::new());
        match fix {
            Fix::Move(variants, destination) => {
                for (index, &variant) in variants.iter().enumerate() {
                    let position = match *destination {
                        Destination::Above(other) => Position::Near(other, Side::Above(index)),
                        Destination::Below(other) => Position::Near(other, Side::Below(index)),
                        Destination::Last => Position::Last(index),
                    };
                    positions.insert(variant, position);
                }
            }
            Fix::Prioritise(list) => priorities.extend(list.iter().map(|it| (it.rule, it.value))),
        }
        Self {
            standings,
            positions,
            priorities,
        }
    }

    /// The best of `rules`.
    pub fn winner(&self, rules: impl Iterator<Item = RuleId>) -> Option<RuleId> {
        rules.min_by_key(|&rule| {
            let written = self.standings.rules.get(rule).priority;
            let priority = self.priorities.get(&rule).copied().unwrap_or(written);
            let position = self
                .standings
                .variant(rule)
                .map_or(Position::Skips, |variant| {
                    let unmoved = Position::Near(variant, Side::Itself);
                    self.positions.get(&variant).copied().unwrap_or(unmoved)
                });
            (Reverse(priority), position, rule)
        })
    }
}

impl Standings<'_> {
    /// The two ways to put `rule` ahead of `rivals` by changing it alone, as far as they can be written.
    pub(super) fn promotions(&self, rule: RuleId, rivals: &[RuleId]) -> Vec<Fix> {
        let mut fixes = Vec::new();
        let first = rivals.iter().min().and_then(|&rival| self.variant(rival));
        if let (Some(own), Some(first)) = (self.variant(rule), first)
            && first < own
        {
            fixes.push(Fix::Move(vec![own], Destination::Above(first)));
        }
        let priorities = rivals.iter().map(|&rival| self.rules.get(rival).priority);
        if let Some(value) = priorities.max().and_then(|top| top.checked_add(1)) {
            fixes.push(Fix::Prioritise(vec![Priority { rule, value }]));
        }
        fixes
    }

    /// The variants of `rules`, each once and in their order, unless one of the rules is a skip.
    pub(super) fn variants(&self, rules: &[RuleId]) -> Option<Vec<Variant>> {
        let mut variants = Vec::new();
        for &rule in rules {
            let variant = self.variant(rule)?;
            if !variants.contains(&variant) {
                variants.push(variant);
            }
        }
        Some(variants)
    }

    /// The rules whose rank `fix` changes.
    pub(super) fn touched(&self, fix: &Fix) -> Vec<RuleId> {
        match fix {
            Fix::Prioritise(list) => list.iter().map(|it| it.rule).collect(),
            Fix::Move(variants, _) => {
                let rules_of = |&variant: &Variant| {
                    let onwards = (variant.0.index()..self.written.len()).map(RuleId::new);
                    onwards.take_while(move |&rule| self.variant(rule) == Some(variant))
                };
                variants.iter().flat_map(rules_of).collect()
            }
        }
    }
}
