//! The automaton as a Graphviz graph, not minimised, so that each state shows its derivatives.

use alloc::{collections::BTreeMap, format, string::String, sync::Arc, vec::Vec};

use super::explore::Row;
use super::{Entry, Explorer, Program};
use crate::id::{ModeId, RuleId, StateId};
use crate::limits::{DOT_BUDGET, WORK_BUDGET};
use crate::terms::show_set;
use crate::tree::Kind;

/// How many rules one state lists.
const LINES: usize = 8;

/// Draws the states that are reached first, up to [`DOT_BUDGET`].
pub(crate) fn to_dot(program: &Arc<Program>) -> String {
    let mut explorer = Explorer::new(program.clone());
    let mut dot = String::from(
        "digraph derivatives {\n  rankdir=LR;\n  node [shape=box, style=rounded, fontname=monospace];\n  edge [fontname=monospace];\n",
    );
    for (mode, name) in program.rules.modes.iter().enumerate() {
        let mut starts = Kind::ALL
            .map(|before| {
                explorer
                    .derivatives
                    .start(Entry::Mode(ModeId::new(mode)), before)
            })
            .to_vec();
        starts.sort_unstable();
        starts.dedup();
        dot += &format!(
            "  mode{mode} [shape=plaintext, label=\"{}\"];\n",
            escape(name)
        );
        for start in starts.into_iter().filter(|&start| start != StateId::DEAD) {
            dot += &format!("  mode{mode} -> {};\n", start.0);
        }
    }
    let mut state = StateId(1);
    while state.index() < explorer.derivatives.count().min(DOT_BUDGET + 1)
        && let Some(row) = explorer.row(state, WORK_BUDGET)
    {
        dot += &node(&explorer, state, &row);
        dot += &edges(program, state, &row);
        state.0 += 1;
    }
    for undrawn in state.index()..explorer.derivatives.count() {
        dot += &format!("  {undrawn} [shape=plaintext, label=\"…\"];\n");
    }
    dot + "}\n"
}

fn node(explorer: &Explorer, state: StateId, row: &Row) -> String {
    let derivatives = &explorer.derivatives;
    let rules = &derivatives.program.rules;
    let winners: Vec<RuleId> = row
        .moves
        .iter()
        .flat_map(|step| derivatives.candidates(step.edge.verdict))
        .collect();
    let mut label = String::new();
    for live in derivatives.lives(state).iter().take(LINES) {
        let name = &rules.get(live.rule).name;
        if !name.is_empty() {
            label += &format!(
                "{}{}: ",
                escape(name),
                if winners.contains(&live.rule) {
                    " ✓"
                } else {
                    ""
                }
            );
        }
        label += &(escape(&derivatives.terms.show(&rules.tree, live.term)) + "\\l");
    }
    if derivatives.lives(state).len() > LINES {
        label += "…\\l";
    }
    format!(
        "  {} [label=\"{label}\", peripheries={}];\n",
        state.0,
        if winners.is_empty() { 1 } else { 2 }
    )
}

fn edges(program: &Program, state: StateId, row: &Row) -> String {
    let target = |class: usize| row.moves[row.move_of[class] as usize].edge.next;
    let live = row
        .moves
        .iter()
        .map(|step| step.edge.next)
        .filter(|&next| next != StateId::DEAD);
    let labelled: BTreeMap<StateId, _> = live
        .map(|next| {
            (
                next,
                program
                    .alphabet
                    .symbols(|class| target(class.index()) == next),
            )
        })
        .collect();
    let edge = |(next, symbols): (StateId, _)| {
        format!(
            "  {} -> {} [label=\"{}\"];\n",
            state.0,
            next.0,
            escape(&show_set(&symbols, program.rules.tree.unit))
        )
    };
    labelled.into_iter().map(edge).collect()
}

fn escape(text: &str) -> String {
    text.replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
}
