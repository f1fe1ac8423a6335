//! The whole automaton, explored ahead of time, minimised, and packed into [`Tables`].

use alloc::{sync::Arc, vec, vec::Vec};

use hashbrown::HashMap;
use posix_lex_core::automaton::{Compressed, Entry, Packed, Tables, Verdict, tables};
use posix_lex_core::limits::{STATE_BUDGET, TABLE_BUDGET, WORK_BUDGET};
use posix_lex_core::support::id::{ModeId, RuleId, StateId};
use posix_lex_core::symbol::Kind;

use super::derivatives::LOOKAHEAD;
use super::explore::{Move, Row};
use super::{Contests, Explorer, Program, minimise};
use crate::tree::Node;

/// A minimal automaton with every transition known.
#[derive(Debug)]
pub struct Dense {
    program: Arc<Program>,
    /// For each state, its successor by each class.
    next: Vec<u16>,
    compressed: Compressed,
    accept: Vec<[u8; 2]>,
    verdicts: Vec<[u8; 2]>,
    lists: Vec<[u8; 2]>,
    starts: Vec<[u8; 2]>,
    pending: Vec<[u8; 2]>,
    /// For each rule, whether it can win anywhere, if every long lookahead can both hold and fail.
    pub wins: Vec<bool>,
    /// Which rules match together. Minimising forgets that, so it is noted on the way.
    pub contests: Contests,
}

/// What can be seen of a state without taking a step.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Output {
    Dead,
    /// The same rule wins whatever comes next.
    Accept(RuleId),
    /// Nothing matches, and this rule would be named in an error.
    Pending(RuleId),
    /// The verdict depends on the next class.
    Mixed(RuleId, Vec<Verdict>),
}

impl Dense {
    /// Builds the automaton of `program`, or returns `None` if that takes more than the budgets.
    pub fn build(program: &Arc<Program>) -> Option<Self> {
        let rules = &program.rules;
        let mut explorer = Explorer::new(program.clone());
        let looks_ahead = rules.list.iter().any(|rule| rule.pattern.follow.is_some());
        let modes = (0..rules.modes.len()).map(|mode| Entry::Mode(ModeId::new(mode)));
        let mut starts = Vec::new();
        for entry in modes.chain(rules.ids().filter(|_| looks_ahead).map(Entry::Follow)) {
            starts.extend(Kind::ALL.map(|before| explorer.derivatives.start(entry, before)));
        }
        let state_budget = STATE_BUDGET.min(TABLE_BUDGET / program.alphabet.classifier().columns());
        let mut rows = Vec::new();
        while rows.len() < explorer.derivatives.count() {
            if explorer.derivatives.count() > state_budget {
                return None;
            }
            rows.push(explorer.row(StateId::new(rows.len()), WORK_BUDGET)?);
        }
        if rules.list.len().max(explorer.derivatives.lists().len()) >= tables::PAYLOAD.into() {
            return None;
        }
        let contests = Contests::with_rows(&mut explorer, &rows);
        Some(Self::pack(&explorer, &rows, &starts, contests))
    }

    fn pack(explorer: &Explorer, rows: &[Row], starts: &[StateId], contests: Contests) -> Self {
        let derivatives = &explorer.derivatives;
        let outputs: Vec<Output> = rows
            .iter()
            .enumerate()
            .map(|(state, row)| output(explorer, StateId::new(state), row))
            .collect();
        let blocks = minimise::refine(rows, numbered(&outputs));
        // Numbered by first appearance, so that the dead state stays first and the order breadth first.
        let renamed = numbered(&blocks);
        let mut kept = Vec::new();
        for (state, &new) in renamed.iter().enumerate() {
            if new == kept.len() {
                kept.push(state);
            }
        }
        let state_word = |state: StateId| (renamed[state.index()] as u16).to_le_bytes();
        let rule_word = |rule: RuleId| (rule.0.min(tables::PAYLOAD.into()) as u16).to_le_bytes();

        let columns = rows[0].move_of.len();
        let mut dense = Self {
            program: derivatives.program.clone(),
            next: Vec::with_capacity(kept.len() * columns),
            compressed: Compressed::default(),
            accept: Vec::new(),
            verdicts: Vec::new(),
            lists: derivatives
                .lists()
                .iter()
                .map(|rule| rule.map_or(tables::END_OF_LIST.to_le_bytes(), rule_word))
                .collect(),
            starts: starts.iter().copied().map(state_word).collect(),
            pending: Vec::new(),
            wins: vec![false; derivatives.program.rules.list.len()],
            contests,
        };
        for &old in &kept {
            let row = &rows[old];
            let target = |step: &Move| renamed[step.edge.next.index()] as u16;
            let targets: Vec<u16> = row.moves.iter().map(target).collect();
            let targets = targets.as_slice();
            (dense.next).extend(row.move_of.iter().map(|&index| targets[index as usize]));
            let (accept, pending) = match &outputs[old] {
                Output::Dead => (tables::pack(Verdict::None), RuleId(0)),
                Output::Accept(rule) => (tables::pack(Verdict::Rule(*rule)), *rule),
                Output::Pending(rule) => (tables::pack(Verdict::None), *rule),
                Output::Mixed(rule, verdicts) => {
                    let row = tables::pack_row(dense.verdicts.len() / columns);
                    dense.verdicts.extend(
                        verdicts
                            .iter()
                            .map(|&verdict| tables::pack(verdict).to_le_bytes()),
                    );
                    (row, *rule)
                }
            };
            dense.accept.push(accept.to_le_bytes());
            dense.pending.push(rule_word(pending));
            for rule in row
                .moves
                .iter()
                .flat_map(|step| derivatives.candidates(step.edge.verdict))
            {
                if rule != LOOKAHEAD {
                    dense.wins[rule.index()] = true;
                }
            }
        }
        dense.compressed = Compressed::new(&dense.next, columns);
        dense
    }

    /// Redirects to the dead state every edge after which nothing can match. The tokens stay the same,
    /// but a failed scan stops as soon as it is hopeless.
    pub fn cut_dead_ends(&mut self) {
        let tree = &self.program.rules.tree;
        let can_contradict = |node: &Node| match *node {
            Node::Set(set) => tree.set(set).intervals().is_empty(),
            Node::Assert(_) | Node::And(..) | Node::Not(_) => true,
            _ => false,
        };
        if !tree.nodes().iter().any(can_contradict) {
            return;
        }
        let states = self.accept.len();
        let (columns, mut sources) = (self.next.len() / states, vec![Vec::new(); states]);
        for (cell, &target) in self.next.iter().enumerate() {
            if target != 0 {
                sources[usize::from(target)].push(cell / columns);
            }
        }
        let nothing = tables::pack(Verdict::None).to_le_bytes();
        let mut can_match: Vec<bool> = self.accept.iter().map(|&word| word != nothing).collect();
        let mut todo: Vec<usize> = (0..states).filter(|&state| can_match[state]).collect();
        while let Some(state) = todo.pop() {
            for &source in &sources[state] {
                if !core::mem::replace(&mut can_match[source], true) {
                    todo.push(source);
                }
            }
        }
        if can_match[1..].iter().all(|&can| can) {
            return;
        }
        for target in &mut self.next {
            if !can_match[usize::from(*target)] {
                *target = 0;
            }
        }
        for word in &mut self.starts {
            if !can_match[usize::from(u16::from_le_bytes(*word))] {
                *word = [0; 2];
            }
        }
        self.compressed = Compressed::new(&self.next, columns);
    }

    /// The automaton, in the form that is scanned and emitted.
    pub fn tables(&self) -> Tables<'_> {
        Tables {
            classifier: self.program.alphabet.classifier(),
            modes: self.program.rules.modes.len(),
            next: self.compressed.transitions(),
            accept: Packed(&self.accept),
            verdicts: Packed(&self.verdicts),
            lists: Packed(&self.lists),
            starts: Packed(&self.starts),
            pending: Packed(&self.pending),
        }
    }
}

fn output(explorer: &Explorer, state: StateId, row: &Row) -> Output {
    let Some(first) = explorer.derivatives.lives(state).first() else {
        return Output::Dead;
    };
    let verdict = row.moves[0].edge.verdict;
    let uniform = row.moves.iter().all(|step| step.edge.verdict == verdict);
    match verdict {
        Verdict::Rule(rule) if uniform => Output::Accept(rule),
        Verdict::None if uniform => Output::Pending(first.rule),
        _ => Output::Mixed(
            first.rule,
            row.move_of
                .iter()
                .map(|&index| row.moves[index as usize].edge.verdict)
                .collect(),
        ),
    }
}

/// Gives equal items equal numbers, in order of first appearance.
fn numbered<T: Eq + core::hash::Hash>(items: &[T]) -> Vec<usize> {
    let mut numbers = HashMap::new();
    items
        .iter()
        .map(|item| {
            let next = numbers.len();
            *numbers.entry(item).or_insert(next)
        })
        .collect()
}
