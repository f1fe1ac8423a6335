//! States and their transitions, computed each time they are asked for.
//!
//! A state holds the derivative of each rule that is still alive, best-ranked first, and the kind of
//! the last symbol if an assertion may still ask for it.

use alloc::{sync::Arc, vec, vec::Vec};
use core::{hash::BuildHasher, ops::Range};

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};
use posix_lex_core::automaton::{Edge, Entry, Fingerprint, Verdict};
use posix_lex_core::conditions::Off;
use posix_lex_core::support::id::{ClassId, ListId, RuleId, StateId};
use posix_lex_core::symbol::Kind;

use super::Program;
use crate::terms::{Letter, TermId, Terms};
use crate::tree::{Context, SetId};

/// Stands for the rule in the states that check a lookahead.
pub(super) const LOOKAHEAD: RuleId = RuleId(u32::MAX);

/// A rule that is under way, and what it still has to match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Live {
    /// The rule.
    pub rule: RuleId,
    /// Its derivative.
    pub term: TermId,
}

#[derive(Clone, Debug)]
struct State {
    lives: Range<usize>,
    before: Kind,
    hash: u64,
}

/// Whether a rule matches in front of a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Matches {
    /// It does not.
    No,
    /// It does.
    Yes,
    /// It does if its lookahead, which reads further, holds.
    Maybe,
}

/// The interned states of a grammar.
#[derive(Clone, Debug)]
pub struct Derivatives {
    /// The grammar.
    pub program: Arc<Program>,
    /// The derivatives that the states are made of.
    pub terms: Terms,
    pub(super) has_assertions: bool,
    lives: Vec<Live>,
    states: Vec<State>,
    index: HashTable<StateId>,
    hasher: DefaultHashBuilder,
    /// The lists of [`Verdict::Check`], each ended by `None`.
    lists: Vec<Option<RuleId>>,
    list_ids: HashMap<Vec<RuleId>, ListId>,
}

impl Derivatives {
    /// Starts with the dead state alone.
    pub fn new(program: Arc<Program>) -> Self {
        Self {
            terms: program.terms(),
            has_assertions: program.rules.tree.has_assertions(),
            program,
            lives: Vec::new(),
            states: vec![State {
                lives: 0..0,
                before: Kind::Other,
                hash: 0,
            }],
            index: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
            lists: Vec::new(),
            list_ids: HashMap::new(),
        }
    }

    /// How many states there are so far.
    pub fn count(&self) -> usize {
        self.states.len()
    }

    /// The memory that [`Self::clear`] would free.
    pub fn bytes(&self) -> usize {
        self.terms.bytes()
            + size_of_val(&*self.lives)
            + size_of_val(&*self.states)
            + 8 * size_of_val(&*self.lists)
    }

    /// The rules under way in `state`.
    pub fn lives(&self, state: StateId) -> &[Live] {
        &self.lives[self.states[state.index()].lives.clone()]
    }

    /// All the lists of [`Verdict::Check`]. Each starts at its id and is ended by `None`.
    pub fn lists(&self) -> &[Option<RuleId>] {
        &self.lists
    }

    /// The rules that may win under `verdict`.
    pub fn candidates(&self, verdict: Verdict) -> Vec<RuleId> {
        match verdict {
            Verdict::None => Vec::new(),
            Verdict::Rule(rule) => vec![rule],
            Verdict::Check(list) => self.lists[list.index()..]
                .iter()
                .map_while(|&rule| rule)
                .collect(),
        }
    }

    /// The state in which a scan begins after a symbol of kind `before`.
    pub fn start(&mut self, entry: Entry, before: Kind) -> StateId {
        self.start_without(Off::default(), entry, before)
    }

    /// The same, as if the rules that are `off` were not written.
    pub fn start_without(&mut self, off: Off, entry: Entry, before: Kind) -> StateId {
        let rules = &self.program.rules;
        let lives: Vec<Live> = match entry {
            Entry::Mode(mode) => {
                let live = |rule| Live {
                    rule,
                    term: self.terms.of(rules.get(rule).pattern.language),
                };
                let ranked = rules.ranked(mode).into_iter();
                ranked
                    .filter(|&rule| !off.contains(rule))
                    .map(live)
                    .collect()
            }
            Entry::Follow(rule) => self
                .follow(rule)
                .map(|term| Live {
                    rule: LOOKAHEAD,
                    term,
                })
                .into_iter()
                .collect(),
        };
        self.state_of(lives, before)
    }

    fn state_of(&mut self, lives: Vec<Live>, before: Kind) -> StateId {
        let from = self.lives.len();
        self.lives
            .extend(lives.into_iter().filter(|live| live.term != TermId::ZERO));
        self.intern(from, before)
    }

    #[inline]
    fn follow(&self, rule: RuleId) -> Option<TermId> {
        Some(
            self.terms
                .of(self.program.rules.list.get(rule.index())?.pattern.follow?),
        )
    }

    /// The position between `state`'s last symbol and one of `class`, with that symbol if there is one.
    fn step(&self, state: StateId, class: ClassId) -> (Context, Option<Letter>) {
        let alphabet = &self.program.alphabet;
        let context = Context {
            before: self.states[state.index()].before,
            after: alphabet.classifier().kind(class),
        };
        (
            context,
            alphabet
                .examples
                .get(class.index())
                .map(|&symbol| Letter { symbol, context }),
        )
    }

    /// Whether `live`, of `state`, matches in front of a symbol of `class`, whatever other rules do.
    pub fn matches(&mut self, state: StateId, live: Live, class: ClassId) -> Matches {
        let (context, step) = self.step(state, class);
        self.matches_at(live, context, step)
    }

    /// What the input after a symbol of `class` must match, for the lookahead of `rule` to hold in front
    /// of that symbol. This is for when [`Self::matches`] says [`Matches::Maybe`].
    pub(super) fn follow_after(&mut self, state: StateId, rule: RuleId, class: ClassId) -> TermId {
        match (self.follow(rule), self.step(state, class)) {
            (Some(follow), (_, Some(step))) => {
                self.terms.derive(&self.program.rules.tree, follow, step)
            }
            _ => unreachable!("only a lookahead that reads on is undecided"),
        }
    }

    #[inline]
    fn matches_at(&mut self, live: Live, context: Context, step: Option<Letter>) -> Matches {
        let follow = match live.rule {
            LOOKAHEAD => live.term,
            _ if !self.terms.summary(live.term).nullable.contains(context) => return Matches::No,
            rule => match self.follow(rule) {
                Some(follow) => follow,
                None => return Matches::Yes,
            },
        };
        let rest = match step {
            Some(step) => self.terms.derive(&self.program.rules.tree, follow, step),
            None if self.terms.summary(follow).nullable.contains(context) => TermId::ALL,
            None => TermId::ZERO,
        };
        match rest {
            TermId::ALL => Matches::Yes,
            TermId::ZERO => Matches::No,
            _ if live.rule == LOOKAHEAD => Matches::No,
            _ => Matches::Maybe,
        }
    }

    /// The transition from `state` by `class`.
    pub fn edge(&mut self, state: StateId, class: ClassId) -> Edge {
        let (context, step) = self.step(state, class);
        let from = self.lives.len();
        let mut winner = None;
        let mut undecided: Vec<RuleId> = Vec::new();
        for index in self.states[state.index()].lives.clone() {
            let live = self.lives[index];
            match self.matches_at(live, context, step) {
                Matches::No => {}
                Matches::Maybe => {
                    if winner.is_none()
                        && undecided
                            .iter()
                            .all(|&earlier| self.follow(earlier) != self.follow(live.rule))
                    {
                        undecided.push(live.rule);
                    }
                }
                Matches::Yes => {
                    winner.get_or_insert(live.rule);
                    if live.rule == LOOKAHEAD || self.program.rules.get(live.rule).pattern.shortest
                    {
                        continue;
                    }
                }
            }
            if let Some(step) = step {
                let term = self.terms.derive(&self.program.rules.tree, live.term, step);
                if term.0 != TermId::ZERO.0 {
                    self.lives.push(Live { term, ..live });
                }
            }
        }
        let verdict = if undecided.is_empty() {
            winner.map_or(Verdict::None, Verdict::Rule)
        } else {
            undecided.extend(winner);
            Verdict::Check(*self.list_ids.entry(undecided).or_insert_with_key(|list| {
                let id = ListId::new(self.lists.len());
                self.lists
                    .extend(list.iter().copied().map(Some).chain([None]));
                id
            }))
        };
        Edge {
            verdict,
            next: self.intern(from, context.after),
        }
    }

    fn sees_context(&self, lives: &[Live]) -> bool {
        let has_assertions = |term| self.terms.summary(term).has_assertions;
        self.has_assertions
            && lives.iter().any(|live| {
                has_assertions(live.term) || self.follow(live.rule).is_some_and(has_assertions)
            })
    }

    /// Interns the state whose rules are at the end of `self.lives`, starting at `from`.
    fn intern(&mut self, from: usize, before: Kind) -> StateId {
        let lives = &self.lives[from..];
        if lives.is_empty() {
            return StateId::DEAD;
        }
        let before = if self.sees_context(lives) {
            before
        } else {
            Kind::Other
        };
        let hash = self.hasher.hash_one((lives, before));
        let same =
            |&id: &StateId| self.states[id.index()].before == before && self.lives(id) == lives;
        if let Some(&known) = self.index.find(hash, same) {
            self.lives.truncate(from);
            return known;
        }
        let id = StateId::new(self.states.len());
        self.index
            .insert_unique(hash, id, |id| self.states[id.index()].hash);
        self.states.push(State {
            lives: from..self.lives.len(),
            before,
            hash,
        });
        id
    }

    /// Lists in `sets` the sets that decide `state`'s transitions, and returns whether the
    /// [`Kind`] of the next symbol matters too.
    pub fn distinctions(&mut self, state: StateId, sets: &mut Vec<SetId>) -> bool {
        let mut kind_matters = false;
        for index in self.states[state.index()].lives.clone() {
            let live = self.lives[index];
            let follow = self.follow(live.rule);
            for term in [Some(live.term), follow].into_iter().flatten() {
                kind_matters |= self.terms.summary(term).has_assertions;
            }
            self.terms
                .first_sets(&self.program.rules.tree, live.term, sets);
            if let Some(follow) = follow
                && self.terms.summary(live.term).nullable.any()
            {
                self.terms
                    .first_sets(&self.program.rules.tree, follow, sets);
            }
        }
        kind_matters
    }

    /// Forgets every state but `kept`, and returns its new id.
    pub fn clear(&mut self, kept: StateId) -> StateId {
        let (lives, before) = (self.lives(kept).to_vec(), self.states[kept.index()].before);
        let snapshot = self.terms.snapshot(lives.iter().map(|live| live.term));
        self.terms.clear();
        self.lives.clear();
        self.states.truncate(1);
        self.index.clear();
        self.lists.clear();
        self.list_ids.clear();
        let renamed = self.terms.restore(&snapshot);
        self.state_of(
            lives
                .into_iter()
                .map(|live| Live {
                    term: renamed(live.term),
                    ..live
                })
                .collect(),
            before,
        )
    }

    /// A name for `state` that outlasts [`Self::clear`].
    pub fn fingerprint(&mut self, state: StateId) -> Fingerprint {
        let State { lives, before, .. } = self.states[state.index()].clone();
        let grammar = Fingerprint([Arc::as_ptr(&self.program).addr() as u64, before as u64]);
        self.lives[lives].iter().fold(grammar, |all, live| {
            all.with(live.rule.0.into())
                .then(self.terms.fingerprint(live.term))
        })
    }
}
