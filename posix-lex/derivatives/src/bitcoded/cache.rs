//! Bitcoded derivatives as an automaton. A state is a derivative with each thread's bits replaced by
//! that thread's index. An edge says, for each new thread, which old thread it continues and with
//! what constant bits.

use alloc::{sync::Arc, vec::Vec};
use core::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};
use posix_lex_core::support::id::{ClassId, RuleId, StateId};
use posix_lex_core::symbol::Kind;

use super::Detail;
use super::bder::{Derivation, Seen};
use super::spine::{Bits, Link, Rest, Spine};
use crate::automaton::Program;
use crate::terms::{Letter, Snapshot, Terms};
use crate::tree::{Context, NodeId};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct State {
    spine: Spine,
    before: Kind,
}

/// A state that outlives a cleared cache.
#[derive(Debug)]
pub(super) struct Saved {
    state: State,
    terms: Snapshot,
}

/// Where the bits of an edge's threads start in [`Cache::origins`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Origins(u32);

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub next: StateId,
    pub origins: Origins,
}

const UNKNOWN: Edge = Edge {
    next: StateId(u32::MAX),
    origins: Origins(0),
};

#[derive(Debug)]
pub(super) struct Cache {
    pub program: Arc<Program>,
    pub detail: Detail,
    pub links: Vec<Link>,
    /// Whether states have to remember the kind of the symbol before them.
    pub has_assertions: bool,
    columns: usize,
    terms: Terms,
    seen: Seen,
    /// The state with id `i` is at `i - 1`; the dead state has no entry.
    states: Vec<State>,
    index: HashTable<StateId>,
    hasher: DefaultHashBuilder,
    edges: Vec<Edge>,
    origins: Vec<Bits>,
    /// For each state and kind of next symbol, `bmkeps` if it is known and exists.
    endings: Vec<Option<Bits>>,
    starts: Vec<StateId>,
    state_bytes: usize,
}

impl Cache {
    pub fn new(program: Arc<Program>, detail: Detail) -> Self {
        Self {
            detail,
            links: Vec::new(),
            has_assertions: program.rules.tree.has_assertions(),
            columns: program.alphabet.classifier().columns(),
            terms: program.terms(),
            seen: Seen::default(),
            states: Vec::new(),
            index: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
            edges: Vec::new(),
            origins: Vec::new(),
            endings: Vec::new(),
            starts: Vec::new(),
            state_bytes: 0,
            program,
        }
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        self.state_bytes
            + self.terms.bytes()
            + size_of_val(&*self.links)
            + size_of_val(&*self.origins)
    }

    pub fn clear(&mut self) {
        self.terms.clear();
        self.links.clear();
        self.states.clear();
        self.index.clear();
        self.edges.clear();
        self.origins.clear();
        self.endings.clear();
        self.starts.clear();
        self.state_bytes = 0;
    }

    pub fn save(&self, state: StateId) -> Saved {
        let mut state = self.states[state.index() - 1].clone();
        let mut roots = Vec::new();
        state
            .spine
            .each_rest(&mut |rest| roots.extend(rest.term_mut().copied()));
        Saved {
            state,
            terms: self.terms.snapshot(roots),
        }
    }

    pub fn restore(&mut self, saved: &Saved) -> StateId {
        let renamed = self.terms.restore(&saved.terms);
        let mut state = saved.state.clone();
        state.spine.each_rest(&mut |rest| {
            rest.term_mut()
                .into_iter()
                .for_each(|term| *term = renamed(*term))
        });
        self.intern(state.spine, state.before)
    }

    /// The state for `body`, the pattern of `rule`, with one thread.
    #[inline]
    pub fn start(&mut self, rule: RuleId, body: NodeId, before: Kind) -> StateId {
        let slot = rule.index() * Kind::ALL.len() + before as usize;
        if self.starts.len() <= slot {
            self.starts.resize(slot + 1, StateId::DEAD);
        }
        if self.starts[slot] == StateId::DEAD {
            self.starts[slot] =
                self.intern(Spine::Thread(Bits::Thread(0), Rest::new(body)), before);
        }
        self.starts[slot]
    }

    fn intern(&mut self, mut spine: Spine, before: Kind) -> StateId {
        let mut nodes = 0;
        spine.each_rest(&mut |_| nodes += 1);
        let state = State {
            spine,
            before: if self.has_assertions {
                before
            } else {
                Kind::Other
            },
        };
        let hash = self.hasher.hash_one(&state);
        if let Some(&known) = self
            .index
            .find(hash, |id| self.states[id.index() - 1] == state)
        {
            return known;
        }
        self.states.push(state);
        let id = StateId::new(self.states.len());
        self.index.insert_unique(hash, id, |id| {
            self.hasher.hash_one(&self.states[id.index() - 1])
        });
        self.edges.resize((id.index() + 1) * self.columns, UNKNOWN);
        self.endings
            .resize((id.index() + 1) * Kind::ALL.len(), None);
        self.state_bytes += 2 * nodes * size_of::<Spine>()
            + self.columns * size_of::<Edge>()
            + size_of::<[Option<Bits>; 6]>();
        id
    }

    #[inline(always)]
    pub fn known_edge(&self, state: StateId, class: ClassId) -> Option<Edge> {
        let edge = self.edges[state.index() * self.columns + class.index()];
        (edge.next.0 != UNKNOWN.next.0).then_some(edge)
    }

    #[cold]
    pub fn learn_edge(&mut self, state: StateId, class: ClassId) -> Edge {
        let alphabet = &self.program.alphabet;
        let (symbol, after) = (
            alphabet.examples[class.index()],
            alphabet.classifier().kind(class),
        );
        let (mut derivation, spine) = self.derivation(state, after);
        let derivative = derivation.bder_simp(
            spine,
            Letter {
                symbol,
                context: derivation.context,
            },
        );
        let first = self.origins.len();
        let next = derivative.map_or(StateId::DEAD, |mut spine| {
            spine.each_bits(&mut |bits| {
                let thread = Bits::Thread((self.origins.len() - first) as u32);
                self.origins.push(core::mem::replace(bits, thread));
            });
            self.intern(spine, after)
        });
        let edge = Edge {
            next,
            origins: Origins(first as u32),
        };
        self.edges[state.index() * self.columns + class.index()] = edge;
        edge
    }

    /// A new edge, and the number of threads after it.
    pub fn learn_threads(&mut self, state: StateId, class: ClassId) -> (Edge, u32) {
        let edge = self.learn_edge(state, class);
        (edge, self.origins.len() as u32 - edge.origins.0)
    }

    /// How many states there are, apart from the dead one.
    pub fn len(&self) -> usize {
        self.states.len()
    }

    /// The kind of the symbol before `state`.
    pub fn before(&self, state: StateId) -> Kind {
        self.states[state.index() - 1].before
    }

    /// The steps that the last derivative took, apart from those of [`Self::work`].
    pub fn last_steps(&self) -> usize {
        self.seen.steps()
    }

    /// The steps that all derivatives of opaque text have taken.
    pub fn work(&self) -> u64 {
        self.terms.work()
    }

    /// The bits of `thread` after an edge, in terms of the threads before it.
    #[inline(always)]
    pub fn origin(&self, origins: Origins, thread: u32) -> Bits {
        self.origins[(origins.0 + thread) as usize]
    }

    /// `bmkeps` of `state` in front of a symbol of kind `after`.
    #[inline]
    pub fn ending(&mut self, state: StateId, after: Kind) -> Option<Bits> {
        let slot = state.index() * Kind::ALL.len() + after as usize;
        if self.endings[slot].is_none() {
            let (mut derivation, spine) = self.derivation(state, after);
            self.endings[slot] = derivation.bmkeps(spine);
        }
        self.endings[slot]
    }

    fn derivation(&mut self, state: StateId, after: Kind) -> (Derivation<'_>, &Spine) {
        let Self {
            program,
            terms,
            links,
            seen,
            detail,
            states,
            ..
        } = self;
        let State { spine, before } = &states[state.index() - 1];
        let context = Context {
            before: *before,
            after,
        };
        (
            Derivation {
                tree: &program.rules.tree,
                terms,
                links,
                seen,
                detail: *detail,
                context,
            },
            spine,
        )
    }
}

#[cfg(test)]
mod tests {
    use alloc::{format, string::String};

    use super::*;
    use crate::rules::{Rule, Rules};
    use crate::syntax::Parser;
    use posix_lex_core::symbol::Unit;

    /// The most leaves and sequences in a derivative of `pattern` by up to 70 a's.
    fn largest_derivative(pattern: &str) -> usize {
        let mut parser = Parser::new(Unit::Char);
        let rule = Rule::new(parser.plain(&format!("{pattern}b")).unwrap(), "");
        let program = Arc::new(Program::new(Rules {
            tree: parser.tree,
            list: [rule].into(),
            modes: ["start".into()].into(),
        }));
        let (body, class) = (
            program.rules.list[0].pattern.body,
            program.alphabet.classifier().at(b"a", 0).class,
        );
        let mut cache = Cache::new(program, Detail::Code);
        let mut state = cache.start(RuleId(0), body, Kind::Edge);
        let sizes = (0..70).map(|_| {
            state = cache.learn_edge(state, class).next;
            let mut size = 0;
            cache.states[state.index() - 1]
                .spine
                .each_rest(&mut |_| size += 1);
            size
        });
        sizes.max().unwrap()
    }

    #[test]
    fn pruning_keeps_nested_stars_quadratic_where_bsimp_alone_reaches_a_quarter_million_nodes() {
        for k in 3..=8 {
            let stars: Vec<String> = (1..=k).map(|n| format!("({})*", "a".repeat(n))).collect();
            let size = largest_derivative(&format!("(({})*)*", stars.join("|")));
            assert!((k..=3 * k * k).contains(&size), "{size} nodes for k = {k}");
        }
    }
}
