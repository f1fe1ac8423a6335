//! Whole rows of transitions at a time, for everything that explores an automaton ahead of any input.
//!
//! Most states tell few classes apart. Grouping the classes first means one derivative per group
//! (Owens, Reppy and Turon 2009), which is what keeps the unoptimised derive quick.

use alloc::{collections::VecDeque, sync::Arc, vec, vec::Vec};

use hashbrown::HashMap;
use posix_lex_core::automaton::Edge;
use posix_lex_core::support::id::{ClassId, StateId};
use posix_lex_core::support::sorted::SortedMap;
use posix_lex_core::symbol::{Kind, Symbol};

use super::alphabet::legibility;
use super::{Derivatives, Program};
use crate::tree::SetId;

/// The transition that a group of classes shares.
#[derive(Clone, Copy, Debug)]
pub struct Move {
    /// The group's most readable class.
    pub class: ClassId,
    /// Where it leads.
    pub edge: Edge,
}

/// The transitions of one state.
#[derive(Clone, Debug)]
pub struct Row {
    /// One for each group.
    pub moves: Vec<Move>,
    /// For each class, the index of its move.
    pub move_of: Vec<u32>,
}

/// The end of a [`Explorer::search`].
#[derive(Debug)]
pub enum Search<T> {
    /// A shortest text that leads to a position that was looked for.
    Found(Vec<Symbol>, T),
    /// There is no such position.
    Exhausted,
    /// The budget ran out first.
    Abandoned,
}

/// Explores the states of a grammar.
#[derive(Debug)]
pub struct Explorer {
    /// The states so far.
    pub derivatives: Derivatives,
    members: Vec<Option<Vec<ClassId>>>,
    /// Every class, the most readable first.
    order: Vec<ClassId>,
    /// Table cells touched. One costs far less than a derivation step.
    cells: u64,
}

impl Explorer {
    /// An explorer that has seen no state.
    pub fn new(program: Arc<Program>) -> Self {
        let examples = &program.alphabet.examples;
        let mut ranks = SortedMap::<Option<u8>, Vec<ClassId>>::default();
        for class in 0..=examples.len() {
            ranks
                .entry(examples.get(class).map(|&symbol| legibility(symbol)))
                .push(ClassId::new(class));
        }
        let order = ranks.flatten();
        Self {
            members: vec![None; program.rules.tree.sets().len()],
            order,
            cells: 0,
            derivatives: Derivatives::new(program),
        }
    }

    /// The work done so far, in the unit of the budgets.
    pub fn work(&self) -> u64 {
        self.derivatives.terms.work() + self.cells / 16
    }

    /// Every class: the end of the input, and then the most readable first.
    pub fn classes(&self) -> &[ClassId] {
        &self.order
    }

    /// The transitions of `state`, or `None` if the work done passes `limit` first.
    pub fn row(&mut self, state: StateId, limit: u64) -> Option<Row> {
        let program = self.derivatives.program.clone();
        let classifier = program.alphabet.classifier();
        let mut sets = Vec::new();
        let kind_matters = self.derivatives.distinctions(state, &mut sets);
        sets.sort_unstable();
        sets.dedup();

        let mut groups = vec![Kind::Other as u32; classifier.columns()];
        if kind_matters {
            groups = classifier.kinds.iter().map(|&kind| kind.into()).collect();
        }
        groups[classifier.end().index()] = Kind::Edge as u32;
        // Where the current set moves the members of each group; stale if below `fresh`.
        let mut moved_to = vec![0; Kind::ALL.len()];
        let groups_of = groups.as_mut_slice();
        for set in sets {
            let fresh = moved_to.len() as u32;
            for class in self.members(set) {
                let group = groups_of[class.index()] as usize;
                if moved_to[group] < fresh {
                    moved_to[group] = moved_to.len() as u32;
                    moved_to.push(0);
                }
                groups_of[class.index()] = moved_to[group];
            }
            if self.work() > limit {
                return None;
            }
        }

        let mut moves = Vec::new();
        let mut numbers = vec![None; moved_to.len()];
        let numbers = numbers.as_mut_slice();
        self.cells += groups_of.len() as u64;
        for index in 0..groups_of.len() {
            let class = self.order.as_slice()[index];
            let number = &mut numbers[groups_of[class.index()] as usize];
            groups_of[class.index()] = match *number {
                Some(known) => known,
                None if self.work() > limit => return None,
                None => {
                    moves.push(Move {
                        class,
                        edge: self.derivatives.edge(state, class),
                    });
                    *number.insert(moves.len() as u32 - 1)
                }
            };
        }
        Some(Row {
            moves,
            move_of: groups,
        })
    }

    fn members(&mut self, set: SetId) -> &[ClassId] {
        let program = &self.derivatives.program;
        let members = self.members[set.index()].get_or_insert_with(|| {
            let (set, examples) = (program.rules.tree.set(set), &program.alphabet.examples);
            self.cells += 2 * examples.len() as u64;
            (0..examples.len())
                .filter(|&class| set.contains(examples[class]))
                .map(ClassId::new)
                .collect()
        });
        self.cells += members.len() as u64;
        members
    }

    /// Goes breadth first from `starts`, through the states that pass `enter`, until `goal` gives
    /// something for a state and one of its moves.
    pub fn search<T>(
        &mut self,
        starts: &[StateId],
        limit: u64,
        enter: impl Fn(&Derivatives, StateId) -> bool,
        mut goal: impl FnMut(&mut Derivatives, StateId, Move) -> Option<T>,
    ) -> Search<T> {
        let mut came_from: HashMap<StateId, Option<(StateId, ClassId)>> = HashMap::new();
        let mut queue: VecDeque<StateId> = starts
            .iter()
            .copied()
            .filter(|&start| came_from.insert(start, None).is_none())
            .collect();
        while let Some(state) = queue.pop_front() {
            if !enter(&self.derivatives, state) {
                continue;
            }
            let Some(row) = self.row(state, limit) else {
                return Search::Abandoned;
            };
            for step in row.moves {
                if let Some(found) = goal(&mut self.derivatives, state, step) {
                    let path =
                        core::iter::successors(came_from[&state], |(state, _)| came_from[state]);
                    let examples = &self.derivatives.program.alphabet.examples;
                    let mut text: Vec<Symbol> =
                        path.map(|(_, class)| examples[class.index()]).collect();
                    text.reverse();
                    return Search::Found(text, found);
                }
                came_from.entry(step.edge.next).or_insert_with(|| {
                    queue.push_back(step.edge.next);
                    Some((state, step.class))
                });
            }
        }
        Search::Exhausted
    }
}
