//! The automaton as a Graphviz graph, not minimised, so that each state shows its derivatives. The
//! dead state is left out, and a state in which a rule can win has a double border.

use alloc::{format, string::String, sync::Arc, vec::Vec};

use posix_lex_core::automaton::Entry;
use posix_lex_core::limits::{DOT_BUDGET, WORK_BUDGET};
use posix_lex_core::support::id::{ModeId, RuleId, StateId};
use posix_lex_core::support::sorted::SortedMap;
use posix_lex_core::symbol::Kind;
use posix_lex_derivatives::automaton::{Derivatives, Explorer, Program, Row};
use posix_lex_derivatives::terms::show_set;
use posix_lex_derivatives::tree::{Interval, Set};

/// How many rules one state lists.
const LINES: usize = 8;

const HEADER: &str = r##"digraph derivatives {
  rankdir=LR;
  node [shape=box, style="rounded,filled", fillcolor=white, fontname=monospace, margin="0.15,0.08"];
  edge [fontname=monospace];
"##;

/// Where an arrow ends.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Target {
    Drawn(StateId),
    /// One node stands for all the states past the budget.
    More,
}

impl Target {
    fn name(self) -> String {
        match self {
            Self::Drawn(state) => format!("{}", state.0),
            Self::More => "more".into(),
        }
    }
}

/// The states to draw, which are numbered from 1.
struct Drawing {
    derivatives: Derivatives,
    rows: Vec<Row>,
}

/// Draws the states that are reached first, up to [`DOT_BUDGET`].
pub(crate) fn to_dot(program: &Arc<Program>) -> String {
    let mut explorer = Explorer::new(program.clone());
    let modes = &program.rules.modes;
    let starts: Vec<_> = (0..modes.len())
        .map(|mode| {
            let entry = Entry::Mode(ModeId::new(mode));
            Kind::ALL.map(|before| explorer.derivatives.start(entry, before))
        })
        .collect();
    let mut rows = Vec::new();
    while rows.len() < DOT_BUDGET.min(explorer.derivatives.count() - 1)
        && let Some(row) = explorer.row(StateId::new(rows.len() + 1), WORK_BUDGET)
    {
        rows.push(row);
    }
    let drawing = Drawing {
        derivatives: explorer.derivatives,
        rows,
    };

    let mut dot = String::from(HEADER);
    for (mode, (name, starts)) in modes.iter().zip(starts).enumerate() {
        dot += &caption(&format!("mode{mode}"), name);
        dot += &drawing.entries(mode, starts);
    }
    for (index, row) in drawing.rows.iter().enumerate() {
        let state = StateId::new(index + 1);
        dot += &drawing.node(state, row);
        dot += &drawing.edges(state, row);
    }
    if drawing.rows.len() + 1 < drawing.derivatives.count() {
        dot += &caption(&Target::More.name(), "more states…");
    }
    dot + "}\n"
}

impl Drawing {
    fn target(&self, state: StateId) -> Option<Target> {
        match state {
            StateId::DEAD => None,
            _ if state.index() <= self.rows.len() => Some(Target::Drawn(state)),
            _ => Some(Target::More),
        }
    }

    /// The arrows into a mode. With assertions, the symbol before the token picks the start state.
    fn entries(&self, mode: usize, starts: [StateId; Kind::ALL.len()]) -> String {
        let mut kinds = SortedMap::<Target, Vec<&str>>::default();
        for (before, start) in Kind::ALL.into_iter().zip(starts) {
            if let Some(target) = self.target(start) {
                kinds.entry(target).push(show_kind(before));
            }
        }
        let entry = |(&target, kinds): (&Target, &Vec<&str>)| {
            let label = if kinds.len() == Kind::ALL.len() {
                String::new()
            } else {
                format!("after {}", kinds.join(", "))
            };
            arrow(&format!("mode{mode}"), target, &label)
        };
        kinds.iter().map(entry).collect()
    }

    fn node(&self, state: StateId, row: &Row) -> String {
        let derivatives = &self.derivatives;
        let rules = &derivatives.program.rules;
        let winners: Vec<RuleId> = row
            .moves
            .iter()
            .flat_map(|step| derivatives.candidates(step.edge.verdict))
            .collect();
        let lives = derivatives.lives(state);
        let mut label = String::new();
        let mut hidden = 0;
        for (index, live) in lives.iter().enumerate() {
            let wins = winners.contains(&live.rule);
            // The first winner is what the state is for, so it is listed however far down it comes.
            if index >= LINES && winners.first() != Some(&live.rule) {
                hidden += 1;
                continue;
            }
            let derivative = escape(&derivatives.terms.show(&rules.tree, live.term));
            label += &match escape(&rules.get(live.rule).name).as_str() {
                "" => derivative,
                name if wins => format!("{name} ✓: {derivative}\\l"),
                name => format!("{name}: {derivative}\\l"),
            };
        }
        if hidden > 0 {
            label += &format!("and {hidden} more\\l");
        }
        let look = if winners.is_empty() {
            ""
        } else {
            r##", peripheries=2, fillcolor="#e3f2e1""##
        };
        format!("  {} [label=\"{label}\"{look}];\n", state.0)
    }

    fn edges(&self, state: StateId, row: &Row) -> String {
        let program = &self.derivatives.program;
        let mut symbols = SortedMap::<Target, Vec<Interval>>::default();
        for (interval, class) in program.alphabet.intervals() {
            let next = row.moves[row.move_of[class.index()] as usize].edge.next;
            if let Some(target) = self.target(next) {
                symbols.entry(target).push(interval);
            }
        }
        let edge = |(&target, intervals): (&Target, &Vec<Interval>)| {
            let label = show_set(&Set::new(intervals.clone()), program.rules.tree.unit);
            arrow(&Target::Drawn(state).name(), target, &label)
        };
        symbols.iter().map(edge).collect()
    }
}

fn show_kind(kind: Kind) -> &'static str {
    match kind {
        Kind::Edge => "nothing",
        Kind::Lf => r"\n",
        Kind::Cr => r"\r",
        Kind::AsciiWord => r"ASCII \w",
        Kind::Word => r"other \w",
        Kind::Other => r"other \W",
    }
}

fn caption(node: &str, text: &str) -> String {
    format!("  {node} [shape=plaintext, label=\"{}\"];\n", escape(text))
}

fn arrow(from: &str, to: Target, label: &str) -> String {
    format!("  {from} -> {} [label=\"{}\"];\n", to.name(), escape(label))
}

/// Graphviz reads escapes such as `\n`, and entities such as `&lt;`, inside a quoted label.
fn escape(text: &str) -> String {
    text.replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
}
