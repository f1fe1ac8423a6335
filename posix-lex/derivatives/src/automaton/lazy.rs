//! Derivatives taken as the input needs them, and kept in a cache of bounded size.

use alloc::{boxed::Box, sync::Arc, vec::Vec};

use hashbrown::HashMap;
use posix_lex_core::automaton::{Classifier, Edge, Entry, Fingerprint, Machine, Sprint, Verdict};
use posix_lex_core::conditions::{Conditions, Off};
use posix_lex_core::support::id::{ClassId, ListId, ModeId, RuleId, StateId};
use posix_lex_core::symbol::Kind;

use super::flat::Flat;
use super::threads::Threads;
use super::{Derivatives, Program};

const UNKNOWN: Edge = Edge {
    verdict: Verdict::None,
    next: StateId(u32::MAX),
};

/// How many start states are kept for conditions other than those of the moment.
const SPARE_STARTS: usize = 1 << 10;

/// An automaton that is built while it runs.
#[derive(Debug)]
pub struct Lazy {
    pub(super) derivatives: Derivatives,
    pub(super) flat: Flat,
    /// Whether the cache has ever been full.
    has_overflowed: bool,
    /// What takes over from the flat table then, for as long as it can.
    threads: Option<Box<Threads>>,
    /// One row for each state, up to the last that has been left.
    edges: Vec<Edge>,
    columns: usize,
    /// The start states, without the rules that are `off`.
    starts: Vec<Option<StateId>>,
    pub(super) off: Off,
    /// Entries that `starts` has had, by the conditions that failed and the slot.
    spare_starts: HashMap<(Conditions, usize), StateId>,
    budget: usize,
    probe: Option<Box<Lazy>>,
}

impl Lazy {
    /// An empty cache that is cleared whenever it holds more than `budget` bytes.
    pub fn new(program: Arc<Program>, budget: usize) -> Self {
        Self {
            columns: program.alphabet.classifier().columns(),
            flat: Flat::new(program.alphabet.classifier()),
            has_overflowed: false,
            threads: None,
            derivatives: Derivatives::new(program),
            edges: Vec::new(),
            starts: Vec::new(),
            off: Off::default(),
            spare_starts: HashMap::new(),
            // Ids have 32 bits, and every id costs more than one byte.
            budget: budget.min(u32::MAX as usize),
            probe: None,
        }
    }

    /// Makes the scans that start from here on leave out the rules that are `off`, and no others.
    #[inline]
    pub fn turn_off(&mut self, off: Off) {
        if off.failed != self.off.failed {
            self.starts.clear();
            self.flat.starts.clear();
        }
        self.off = off;
    }

    pub(super) fn is_full(&self) -> bool {
        let rows = self
            .derivatives
            .count()
            .saturating_mul(self.columns * size_of::<Edge>());
        (self.derivatives.bytes() + self.flat.bytes()).saturating_add(rows) > self.budget
    }

    /// Clears the cache if it is full, and returns the id that `kept` then has.
    pub(super) fn make_room(&mut self, kept: StateId) -> StateId {
        if !self.is_full() {
            return kept;
        }
        if !core::mem::replace(&mut self.has_overflowed, true) {
            self.threads = Threads::new(&self.derivatives.program).map(Box::new);
        }
        self.flat.clear();
        self.edges.clear();
        self.starts.clear();
        self.spare_starts.clear();
        self.derivatives.clear(kept)
    }

    /// An edge that is not added to the cache, so that `state` stays valid.
    pub(super) fn edge_in_place(&mut self, state: StateId, class: ClassId) -> Edge {
        match self.edges.get(state.index() * self.columns + class.index()) {
            Some(&edge) if edge.next != UNKNOWN.next => edge,
            _ => self.derivatives.edge(state, class),
        }
    }

    /// Whether the states are too many for the cache, and threads run in their place.
    pub fn runs_threads(&self) -> bool {
        self.threads.is_some()
    }

    #[inline(never)]
    fn sprint_threads(
        &mut self,
        input: &[u8],
        mode: ModeId,
        start: usize,
        partial: bool,
    ) -> Option<Sprint> {
        let first = self.start(Entry::Mode(mode), Kind::Other);
        let rules = self.derivatives.lives(first);
        let sprint = self.threads.as_mut()?.sprint(rules, input, start, partial);
        if sprint.is_none() {
            self.threads = None;
        }
        // Nothing else here makes room for the start states.
        self.make_room(StateId::DEAD);
        sprint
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
        let state = if self.off.of_rule.is_empty() {
            self.derivatives.start(entry, before)
        } else {
            self.conditional_start(slot, entry, before)
        };
        if self.starts.len() <= slot {
            self.starts.resize(slot + 1, None);
        }
        *self.starts[slot].insert(state)
    }

    /// A parser may change the conditions at every token, and to make a start state takes a pass over the rules.
    /// Each new one is left by an edge that is not known, so [`Self::make_room`] bounds them too.
    fn conditional_start(&mut self, slot: usize, entry: Entry, before: Kind) -> StateId {
        if self.spare_starts.len() > SPARE_STARTS {
            self.spare_starts.clear();
        }
        let known = self.spare_starts.entry((self.off.failed, slot));
        *known.or_insert_with(|| self.derivatives.start_without(self.off, entry, before))
    }
}

impl Machine for Lazy {
    #[inline(always)]
    fn sprint(
        &mut self,
        input: &[u8],
        mode: ModeId,
        start: usize,
        partial: bool,
    ) -> Option<Sprint> {
        if !self.runs_threads() {
            let sprint = self.sprint_flat(input, mode, start, partial);
            if !self.runs_threads() {
                return Some(sprint);
            }
        }
        self.sprint_threads(input, mode, start, partial)
    }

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
