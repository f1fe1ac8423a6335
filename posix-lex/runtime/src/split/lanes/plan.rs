//! The automaton over bytes that the lanes run, before it is laid out in memory.
//!
//! Where a token ends, the edge leads to a *marked* copy of the next token's first state, and the token's action
//! is that of the state before. An edge that needs backtracking, lookahead or decoding leads to the dead state,
//! which has no action and starts a token at the next byte.
//!
//! A character outside ASCII takes its edge at its first byte, if all characters with that byte agree on it.

use alloc::{vec, vec::Vec};

use posix_lex_core::automaton::{ByteEdge, Classifier, Tables};
use posix_lex_core::support::id::{ClassId, ModeId, StateId};
use posix_lex_core::symbol::{Symbol, Unit};

use crate::split::Action;

/// Where an edge leads.
#[derive(Clone, Copy)]
pub(super) enum Target {
    /// The token goes on.
    Inside(StateId),
    /// A token starts, in the state at this index of [`Plan::firsts`].
    Marked(usize),
}

pub(super) struct Plan<'a> {
    tables: &'a Tables<'a>,
    /// For each set of bytes that all states treat alike, the classes of the symbols that they can start. There
    /// are none if they continue a character.
    columns: Vec<Vec<ClassId>>,
    pub column_of: [usize; 256],
    /// The states after a token's first byte.
    pub firsts: Vec<StateId>,
    /// Where each column leads at the start of a token.
    restarts: Vec<Target>,
}

impl<'a> Plan<'a> {
    pub fn new(tables: &'a Tables<'a>, mode: ModeId) -> Self {
        let (mut columns, mut firsts) = (Vec::new(), Vec::new());
        let column_of =
            core::array::from_fn(|byte| place(&mut columns, classes(&tables.classifier, byte)));
        let restart = |column: &Vec<ClassId>| {
            let edge = agreed(column, |class| tables.first_edge(mode, class));
            let first = match edge.flatten() {
                Some(ByteEdge::Go(first)) => first,
                _ => StateId::DEAD,
            };
            Target::Marked(place(&mut firsts, first))
        };
        Self {
            restarts: columns.iter().map(restart).collect(),
            tables,
            columns,
            column_of,
            firsts,
        }
    }

    pub fn states(&self) -> usize {
        self.tables.states()
    }

    /// Hands `each` the target of each column from `state`, and returns the action of a token that ends there.
    pub fn edges(&self, state: StateId, action_of: &[u32], mut each: impl FnMut(Target)) -> Action {
        let mut winner = None;
        for (column, &restart) in self.columns.iter().zip(&self.restarts) {
            let edge = agreed(column, |class| self.tables.byte_edge(state, class));
            each(match edge {
                _ if column.is_empty() => Target::Inside(state),
                _ if state == StateId::DEAD => restart,
                Some(ByteEdge::Go(next)) => Target::Inside(next),
                // A state has one action, but a lookahead can let the next byte choose among several.
                Some(ByteEdge::Accept(rule)) if *winner.get_or_insert(rule) == rule => restart,
                _ => Target::Inside(StateId::DEAD),
            });
        }
        let action = winner.and_then(|rule| action_of.get(rule.index()));
        action.map_or(Action::NONE, |&action| Action(action))
    }
}

/// What `edge` gives for all of `classes`, if it is one thing.
#[inline(always)]
fn agreed<E: PartialEq>(classes: &[ClassId], edge: impl Fn(ClassId) -> E) -> Option<E> {
    let (&first, others) = classes.split_first()?;
    Some(edge(first)).filter(|first| others.iter().all(|&other| edge(other) == *first))
}

/// The index of `item` in `list`, to which it is added if need be.
fn place<T: PartialEq>(list: &mut Vec<T>, item: T) -> usize {
    let known = list.iter().position(|other| *other == item);
    known.unwrap_or_else(|| {
        // `push` would call the copy of its code that posix-lex-derivatives has: see `split::patterns`.
        list.extend([item]);
        list.len() - 1
    })
}

/// The classes of the symbols that start with `byte`.
fn classes(classifier: &Classifier<'_>, byte: usize) -> Vec<ClassId> {
    if classifier.unit == Unit::Byte || byte < 0x80 {
        return vec![ClassId(classifier.low[byte])];
    }
    let (bits, tail, least) = match byte {
        0xC2..0xE0 => (0x1F, 6, 0x80),
        0xE0..0xF0 => (0x0F, 12, 0x800),
        0xF0..0xF5 => (0x07, 18, 0x1_0000),
        _ => return Vec::new(),
    };
    let first = (byte as Symbol & bits) << tail;
    let mut classes = Vec::new();
    for (_, class) in classifier.runs(first.max(least)..first + (1 << tail)) {
        place(&mut classes, class);
    }
    classes
}
