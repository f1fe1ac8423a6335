//! Decides whether rules that never win are an error, or only a warning.
//!
//! Version 0.1.0 refused a lexer if this search proved a rule useless within the budget, and accepted
//! all others. Those must keep compiling, so the search must never become stronger or cheaper.

use alloc::{sync::Arc, vec::Vec};

use posix_lex_core::automaton::Entry;
use posix_lex_core::limits::WORK_BUDGET;
use posix_lex_core::support::id::RuleId;
use posix_lex_core::symbol::Kind;

use crate::automaton::{Derivatives, Explorer, Program, Search};

/// The rules that a search for one rule at a time proves useless. `wins` marks those that are already
/// known to win somewhere.
pub fn refused_rules(program: &Arc<Program>, mut wins: Vec<bool>) -> impl Iterator<Item = RuleId> {
    let mut explorer = Explorer::new(program.clone());
    program.rules.ids().filter(move |&rule| {
        if wins[rule.index()] || explorer.work() > WORK_BUDGET {
            return false;
        }
        // No one rule may use up what the later ones need.
        let limit = explorer.work() + WORK_BUDGET / 4;
        let mut starts = Vec::new();
        for &mode in &program.rules.get(rule).modes {
            starts.extend(
                Kind::ALL.map(|before| explorer.derivatives.start(Entry::Mode(mode), before)),
            );
        }
        let is_alive = |derivatives: &Derivatives, state| {
            let lives = derivatives.lives(state);
            lives.iter().any(|live| live.rule == rule)
        };
        let win = explorer.search(&starts, limit, is_alive, |derivatives, _, step| {
            for winner in derivatives.candidates(step.edge.verdict) {
                wins[winner.index()] = true;
            }
            wins[rule.index()].then_some(())
        });
        matches!(win, Search::Exhausted)
    })
}
