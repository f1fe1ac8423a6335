//! An automaton as a scan sees it: a [`Machine`], of which [`Tables`] are one.
//!
//! Acceptance belongs to edges: the edge for the *next* symbol says which rule matches just before
//! it. So `$`, `\b` and a lookahead of one character cost nothing, and only a longer lookahead has
//! to be checked by a second scan.

mod classifier;
mod fingerprint;
pub mod tables;
mod transitions;

pub use self::classifier::{Classified, Classifier, PAGE_BITS, decode_wide};
pub use self::fingerprint::Fingerprint;
pub use self::tables::{ByteEdge, Packed, Tables};
pub use self::transitions::{Compressed, Transitions};
use crate::scan::Match;
use crate::support::id::{ClassId, ListId, ModeId, RuleId, StateId};
use crate::symbol::Kind;

/// What matches at some position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    /// Nothing.
    None,
    /// This rule wins.
    Rule(RuleId),
    /// The first rule of this list whose lookahead holds wins, if there is one.
    Check(ListId),
}

/// A transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    /// What matches in front of the symbol.
    pub verdict: Verdict,
    /// The state after the symbol.
    pub next: StateId,
}

/// Where a scan begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// With the rules of a mode.
    Mode(ModeId),
    /// With the lookahead of a rule. Any verdict then means that it holds. A rule without one
    /// starts in the dead state.
    Follow(RuleId),
}

impl Entry {
    /// The place of this entry's start state in a table of them.
    #[inline]
    pub fn slot(self, modes: usize, before: Kind) -> usize {
        let row = match self {
            Self::Mode(mode) => mode.index(),
            Self::Follow(rule) => modes + rule.index(),
        };
        row * Kind::ALL.len() + before as usize
    }
}

/// What [`Machine::sprint`] has found.
#[derive(Clone, Copy, Debug)]
pub struct Sprint {
    /// The longest match or that there is none, unless it could not tell.
    pub answer: Option<Option<Match>>,
    /// The last position at which it has read a symbol.
    pub read: usize,
}

/// An automaton that can be scanned. [`Self::start`] and [`Self::edge`] may clear a cache, which
/// invalidates every state and list except those they return.
pub trait Machine {
    /// Classifies the symbol at `at`.
    #[inline(always)]
    fn classify(&self, input: &[u8], at: usize) -> Classified {
        self.classifier().at(input, at)
    }

    /// Looks for the longest match at `start` with a loop of the machine's own, if it has one, which knows no memo.
    /// More may follow an input that is `partial`. It may clear a cache.
    #[inline(always)]
    fn sprint(
        &mut self,
        _input: &[u8],
        _: ModeId,
        _start: usize,
        _partial: bool,
    ) -> Option<Sprint> {
        None
    }

    /// The alphabet.
    fn classifier(&self) -> Classifier<'_>;

    /// The state in which a scan begins after a symbol of kind `before`.
    fn start(&mut self, entry: Entry, before: Kind) -> StateId;

    /// The transition from `state` by `class`.
    fn edge(&mut self, state: StateId, class: ClassId) -> Edge;

    /// Whether `state` has a successor by `class`. It stays valid.
    fn goes_on(&mut self, state: StateId, class: ClassId) -> bool;

    /// What matches in `state` in front of `class`. The state stays valid.
    fn verdict_of(&mut self, state: StateId, class: ClassId) -> Verdict;

    /// The rule at `index` of a list.
    fn candidate(&self, list: ListId, index: usize) -> Option<RuleId>;

    /// A machine for checking lookahead, whose use leaves the states of this one valid.
    fn probe(&mut self) -> &mut Self;

    /// A name for `state` that lasts, and that no state of another live machine has.
    fn fingerprint(&mut self, state: StateId) -> Fingerprint;

    /// The best-ranked rule that is under way in a live `state`.
    fn pending(&self, state: StateId) -> RuleId;

    /// Whether `state` has the same verdict and no successor whatever comes next.
    fn is_final(&mut self, state: StateId) -> bool;

    /// Whether `state` surely matches nothing before, or past, a symbol of `class` that lies at most
    /// `distance` symbols ahead.
    fn is_blocked(&self, state: StateId, class: ClassId, distance: usize) -> bool;
}
