//! Derivatives taken as the input needs them, and kept in a cache of bounded size.

use alloc::{boxed::Box, sync::Arc, vec::Vec};

use super::{Classifier, Derivatives, Edge, Entry, Machine, Program, Verdict};
use crate::id::{ClassId, ListId, RuleId, StateId};
use crate::terms::Fingerprint;
use crate::tree::Kind;

const UNKNOWN: Edge = Edge {
    verdict: Verdict::None,
    next: StateId(u32::MAX),
};

/// An automaton that is built while it runs.
#[derive(Debug)]
pub struct Lazy {
    derivatives: Derivatives,
    /// One row for each state, up to the last that has been left.
    edges: Vec<Edge>,
    columns: usize,
    starts: Vec<Option<StateId>>,
    budget: usize,
    probe: Option<Box<Lazy>>,
}

impl Lazy {
    /// An empty cache that is cleared whenever it holds more than `budget` bytes.
    pub fn new(program: Arc<Program>, budget: usize) -> Self {
        Self {
            columns: program.alphabet.classifier().columns(),
            derivatives: Derivatives::new(program),
            edges: Vec::new(),
            starts: Vec::new(),
            // Ids have 32 bits, and every id costs more than one byte.
            budget: budget.min(u32::MAX as usize),
            probe: None,
        }
    }

    /// Clears the cache if it is full, and returns the id that `kept` then has.
    fn make_room(&mut self, kept: StateId) -> StateId {
        let rows = self
            .derivatives
            .count()
            .saturating_mul(self.columns * size_of::<Edge>());
        if self.derivatives.bytes().saturating_add(rows) <= self.budget {
            return kept;
        }
        self.edges.clear();
        self.starts.clear();
        self.derivatives.clear(kept)
    }

    /// An edge that is not added to the cache, so that `state` stays valid.
    fn edge_in_place(&mut self, state: StateId, class: ClassId) -> Edge {
        match self.edges.get(state.index() * self.columns + class.index()) {
            Some(&edge) if edge.next != UNKNOWN.next => edge,
            _ => self.derivatives.edge(state, class),
        }
    }

    #[cold]
    fn learn_edge(&mut self, state: StateId, class: ClassId) -> Edge {
        let state = self.make_room(state);
        let edge = self.derivatives.edge(state, class);
        let row = state.index() * self.columns;
        if self.edges.len() <= row {
            self.edges.resize(row + self.columns, UNKNOWN);
        }
        self.edges[row + class.index()] = edge;
        edge
    }

    #[cold]
    fn learn_start(&mut self, slot: usize, entry: Entry, before: Kind) -> StateId {
        let state = self.derivatives.start(entry, before);
        if self.starts.len() <= slot {
            self.starts.resize(slot + 1, None);
        }
        *self.starts[slot].insert(state)
    }
}

impl Machine for Lazy {
    #[inline(always)]
    fn classifier(&self) -> Classifier<'_> {
        self.derivatives.program.alphabet.classifier()
    }

    #[inline]
    fn start(&mut self, entry: Entry, before: Kind) -> StateId {
        let slot = entry.slot(self.derivatives.program.rules.modes.len(), before);
        match self.starts.get(slot) {
            Some(&Some(state)) => state,
            _ => self.learn_start(slot, entry, before),
        }
    }

    #[inline(always)]
    fn edge(&mut self, state: StateId, class: ClassId) -> Edge {
        match self.edges.get(state.index() * self.columns + class.index()) {
            Some(&edge) if edge.next.0 != UNKNOWN.next.0 => edge,
            _ => self.learn_edge(state, class),
        }
    }

    fn goes_on(&mut self, state: StateId, class: ClassId) -> bool {
        self.edge_in_place(state, class).next != StateId::DEAD
    }

    fn verdict_of(&mut self, state: StateId, class: ClassId) -> Verdict {
        self.edge_in_place(state, class).verdict
    }

    fn candidate(&self, list: ListId, index: usize) -> Option<RuleId> {
        self.derivatives.lists()[list.index() + index]
    }

    fn probe(&mut self) -> &mut Self {
        self.probe.get_or_insert_with(|| {
            Box::new(Self::new(self.derivatives.program.clone(), self.budget))
        })
    }

    fn fingerprint(&mut self, state: StateId) -> Fingerprint {
        self.derivatives.fingerprint(state)
    }

    fn pending(&self, state: StateId) -> RuleId {
        self.derivatives.lives(state)[0].rule
    }

    fn is_final(&mut self, state: StateId) -> bool {
        let at_end = self.edge_in_place(state, self.classifier().end());
        (0..self.columns).all(|class| self.edge_in_place(state, ClassId::new(class)) == at_end)
    }

    fn is_blocked(&self, state: StateId, class: ClassId, distance: usize) -> bool {
        let is_end = class == self.classifier().end();
        self.derivatives.lives(state).iter().all(|live| {
            let summary = self.derivatives.terms.summary(live.term);
            summary.min_len as usize > distance
                && (is_end || summary.classes & 1 << (class.0 % 64) == 0)
        })
    }
}
