//! Finds the rules that win some text only by being written first, which logos refuses.

use alloc::{sync::Arc, vec, vec::Vec};

use super::{Derivatives, Entry, Explorer, Matches, Move, Program, Search, Verdict};
use crate::id::{ModeId, RuleId, StateId};
use crate::limits::WORK_BUDGET;
use crate::tree::{Kind, Symbol};

/// Two rules of one priority that match a text which no rule of a higher priority does.
#[derive(Debug, PartialEq, Eq)]
pub struct Draw {
    /// The rule that is written first.
    pub first: RuleId,
    /// The other rule.
    pub second: RuleId,
    /// A shortest such text.
    pub example: Vec<Symbol>,
}

/// A draw for each rule that is the second of one, as far as the budget for work goes.
pub fn draws(program: &Arc<Program>) -> Vec<Draw> {
    let rules = &program.rules;
    let mut explorer = Explorer::new(program.clone());
    let mut starts = Vec::new();
    for mode in (0..rules.modes.len()).map(ModeId::new) {
        let start = |before| explorer.derivatives.start(Entry::Mode(mode), before);
        starts.extend(Kind::ALL.map(start));
    }
    // The rules of a state are in order of priority.
    let has_rivals = |derivatives: &Derivatives, state| {
        let mut neighbours = derivatives.lives(state).windows(2);
        neighbours.any(|pair| rules.get(pair[0].rule).priority == rules.get(pair[1].rule).priority)
    };
    let mut is_reported = vec![false; rules.list.len()];
    let mut found = Vec::new();
    loop {
        let search = explorer.search(
            &starts,
            WORK_BUDGET,
            has_rivals,
            |derivatives, state, step| {
                let best = best_rules(derivatives, state, step);
                let (&first, others) = best.split_first()?;
                let second = others.iter().find(|rule| !is_reported[rule.index()])?;
                Some([first, *second])
            },
        );
        let Search::Found(example, [first, second]) = search else {
            return found;
        };
        is_reported[second.index()] = true;
        found.push(Draw {
            first,
            second,
            example,
        });
    }
}

/// The rules of the highest priority that surely match in `state`, in front of `step`.
fn best_rules(derivatives: &mut Derivatives, state: StateId, step: Move) -> Vec<RuleId> {
    if step.edge.verdict == Verdict::None {
        return Vec::new();
    }
    let program = derivatives.program.clone();
    let priority = |rule: RuleId| program.rules.get(rule).priority;
    let mut best: Vec<RuleId> = Vec::new();
    for index in 0..derivatives.lives(state).len() {
        let live = derivatives.lives(state)[index];
        if best
            .first()
            .is_some_and(|&first| priority(first) > priority(live.rule))
        {
            break;
        }
        if derivatives.matches(state, live, step.class) == Matches::Yes {
            best.push(live.rule);
        }
    }
    best
}
