//! Finds the rules that never win, and those that lose a tie to a less specific rule.
//!
//! All of it is read off the grammar's [`Contests`]. So is what a fix would do, and only a fix that has
//! been tried on them is advised. Empty matches that could go on for ever are found here too.

mod empty;
mod fix;
mod hidden;
mod refusal;
mod ties;

use alloc::{vec, vec::Vec};

use posix_lex_core::conditions::Conditions;
use posix_lex_core::support::id::RuleId;

pub use self::empty::{Cycle, empty_cycles, is_bom_only_met_empty};
pub use self::fix::{Destination, Fix, Priority};
pub use self::hidden::{Hiding, Tangle};
pub use self::refusal::refused_rules;
pub use self::ties::LostTie;
use crate::automaton::{Contest, Contests};
use crate::rules::Rules;
use crate::tree::Specificity;

/// A variant, named by its first rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variant(pub RuleId);

/// What the checks must know about how a rule is written.
#[derive(Clone, Copy, Debug)]
pub struct Written {
    /// Its variant. A skip has none, and comes after all rules that have one.
    pub variant: Option<Variant>,
    /// How specific it is.
    pub specificity: Specificity,
    /// Whether it has a `priority`, even one of 0.
    pub has_priority: bool,
    /// Whether it has a callback or a named group, which could tell it from another rule of its variant.
    pub is_distinct: bool,
    /// The condition of its `when`, if it has one.
    pub condition: Conditions,
}

/// What is amiss with the rules of a grammar.
#[derive(Debug)]
pub struct Findings {
    /// The rules that match nothing at all.
    pub empty: Vec<RuleId>,
    /// The rules that match something but never win, with those that hide them.
    pub tangles: Vec<Tangle>,
    /// The other rules that lose a tie to a less specific one.
    pub ties: Vec<LostTie>,
    /// The rules of which the budget left open whether they belong in one of these lists.
    pub undecided: Vec<RuleId>,
}

impl Findings {
    /// Checks `rules`, which have `contests` and are each written as in `written`.
    pub fn new(rules: &Rules, contests: &Contests, written: &[Written]) -> Self {
        let conditions: Vec<Conditions> = written.iter().map(|rule| rule.condition).collect();
        let has_conditions = conditions.iter().any(|own| !own.is_empty());
        let conditional = has_conditions.then(|| contests.under(&conditions));
        let standings = Standings::new(rules, conditional.as_ref().unwrap_or(contests), written);
        let ties = ties::lost_ties(&standings);
        let mut is_open = ties::open_ties(&standings, &ties);
        for rule in rules.ids() {
            is_open[rule.index()] |= standings.is_unexplored[rule.index()] && !standings.wins(rule);
        }
        let is_empty = |&rule: &RuleId| {
            standings.never_wins(rule) && standings.entered[rule.index()].is_empty()
        };
        Self {
            empty: rules.ids().filter(is_empty).collect(),
            tangles: hidden::tangles(&standings),
            ties,
            undecided: rules.ids().filter(|rule| is_open[rule.index()]).collect(),
        }
    }
}

/// The place of a contest in [`Contests::list`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct ContestId(usize);

/// The contests, seen from each rule.
struct Standings<'a> {
    rules: &'a Rules,
    contests: &'a Contests,
    written: &'a [Written],
    /// For each rule, the contests in which it takes part.
    entered: Vec<Vec<ContestId>>,
    /// For each rule, how many of those it wins.
    won: Vec<usize>,
    /// For each rule, whether it may take part in contests that were not found.
    is_unexplored: Vec<bool>,
}

impl<'a> Standings<'a> {
    fn new(rules: &'a Rules, contests: &'a Contests, written: &'a [Written]) -> Self {
        let count = rules.list.len();
        let mut standings = Self {
            rules,
            contests,
            written,
            entered: vec![Vec::new(); count],
            won: vec![0; count],
            is_unexplored: vec![false; count],
        };
        for (index, contest) in contests.list.iter().enumerate() {
            standings.won[contest.rules[0].index()] += 1;
            for rule in &contest.rules {
                standings.entered[rule.index()].push(ContestId(index));
            }
        }
        for rule in contests.unexplored.iter().flatten() {
            standings.is_unexplored[rule.index()] = true;
        }
        standings
    }

    fn contest(&self, id: ContestId) -> &'a Contest {
        &self.contests.list[id.0]
    }

    fn winner(&self, id: ContestId) -> RuleId {
        self.contest(id).rules[0]
    }

    fn variant(&self, rule: RuleId) -> Option<Variant> {
        self.written[rule.index()].variant
    }

    fn is_more_specific(&self, rule: RuleId, than: RuleId) -> bool {
        self.written[rule.index()].specificity > self.written[than.index()].specificity
    }

    /// Whether `rule` is known to win some text.
    fn wins(&self, rule: RuleId) -> bool {
        let (index, contests) = (rule.index(), self.contests);
        self.won[index] > 0 || contests.alone[index] || contests.wins_unexplored[index]
    }

    /// Whether `rule` is known to win none.
    fn never_wins(&self, rule: RuleId) -> bool {
        !self.wins(rule) && !self.is_unexplored[rule.index()]
    }

    /// Whether `rule` would be reported as hidden if it won none of its contests.
    fn depends_on_contests(&self, rule: RuleId) -> bool {
        !self.contests.alone[rule.index()] && !self.is_unexplored[rule.index()]
    }
}
