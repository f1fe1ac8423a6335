//! Finds the rules that can never give a token, each with an example that shows why.
//!
//! A rule is reported only when every state in which it is alive has been seen. Where the budget
//! runs out first, the rule is taken to be fine.

use alloc::{sync::Arc, vec::Vec};

use crate::automaton::{Derivatives, Entry, Explorer, Matches, Program, Search};
use crate::id::{RuleId, StateId};
use crate::limits::WORK_BUDGET;
use crate::tree::{Kind, Symbol};

/// A rule that never wins.
#[derive(Debug, PartialEq, Eq)]
pub struct Useless {
    /// The rule.
    pub rule: RuleId,
    /// What takes its place, or `None` if it matches nothing at all.
    pub hidden: Option<Hidden>,
}

/// A text that a useless rule matches, and the rule that wins it.
#[derive(Debug, PartialEq, Eq)]
pub struct Hidden {
    /// The rule that wins.
    pub by: RuleId,
    /// A shortest such text.
    pub example: Vec<Symbol>,
}

/// The useless rules of `program`. `wins` marks those that are already known to win somewhere.
pub fn useless_rules(program: &Arc<Program>, mut wins: Vec<bool>) -> Vec<Useless> {
    if wins.iter().all(|&wins| wins) {
        return Vec::new();
    }
    let mut explorer = Explorer::new(program.clone());
    let mut useless = Vec::new();
    for rule in program.rules.ids() {
        if wins[rule.index()] || explorer.work() > WORK_BUDGET {
            continue;
        }
        // No one rule may use up what the later ones need.
        let limit = explorer.work() + WORK_BUDGET / 4;
        let mut starts = Vec::new();
        for &mode in &program.rules.get(rule).modes {
            starts.extend(
                Kind::ALL.map(|before| explorer.derivatives.start(Entry::Mode(mode), before)),
            );
        }
        let live_in = |derivatives: &Derivatives, state: StateId| {
            derivatives
                .lives(state)
                .iter()
                .copied()
                .find(|live| live.rule == rule)
        };
        let is_alive = |derivatives: &Derivatives, state| live_in(derivatives, state).is_some();
        let win = explorer.search(&starts, limit, is_alive, |derivatives, _, step| {
            for winner in derivatives.candidates(step.edge.verdict) {
                wins[winner.index()] = true;
            }
            wins[rule.index()].then_some(())
        });
        if !matches!(win, Search::Exhausted) {
            continue;
        }
        let loss = explorer.search(&starts, u64::MAX, is_alive, |derivatives, state, step| {
            let matches =
                derivatives.matches(state, live_in(derivatives, state)?, step.class) != Matches::No;
            derivatives
                .candidates(step.edge.verdict)
                .last()
                .copied()
                .filter(|_| matches)
        });
        let hidden = match loss {
            Search::Found(example, by) => Some(Hidden { by, example }),
            Search::Exhausted | Search::Abandoned => None,
        };
        useless.push(Useless { rule, hidden });
    }
    useless
}
