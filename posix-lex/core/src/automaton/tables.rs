//! A finished automaton as plain slices, which the derive emits as constants.

use super::{Classifier, Edge, Entry, Machine, Transitions, Verdict};
use crate::automaton::Fingerprint;
use crate::support::id::{ClassId, ListId, ModeId, RuleId, StateId};
use crate::symbol::Kind;

/// A packed verdict has a tag in its two high bits, and these for a rule, a list or a row.
pub const PAYLOAD: u16 = 0x3FFF;
const RULE: u16 = 0x4000;
const CHECK: u16 = 0x8000;
const ROW: u16 = 0xC000;
/// What follows the rules of a list.
pub const END_OF_LIST: u16 = u16::MAX;

const _: () = assert!(crate::limits::STATE_BUDGET <= PAYLOAD as usize);

/// The entry of [`Tables::accept`] or [`Tables::verdicts`] for `verdict`.
pub fn pack(verdict: Verdict) -> u16 {
    match verdict {
        Verdict::None => 0,
        Verdict::Rule(rule) => RULE | (rule.0 as u16 & PAYLOAD),
        Verdict::Check(list) => CHECK | list.0 as u16,
    }
}

/// The entry of [`Tables::accept`] that refers to a `row` of [`Tables::verdicts`].
pub fn pack_row(row: usize) -> u16 {
    ROW | row as u16
}

/// 16-bit numbers stored as bytes: rustc reads a byte string far faster than an array of integers.
#[derive(Clone, Copy, Debug)]
pub struct Packed<'a>(pub &'a [[u8; 2]]);

impl<'a> Packed<'a> {
    /// Reads `bytes` as little-endian pairs.
    pub const fn new(bytes: &'a [u8]) -> Self {
        Self(bytes.as_chunks().0)
    }

    /// The number at `index`.
    #[inline(always)]
    pub fn get(self, index: usize) -> u16 {
        let [low, high] = self.0[index];
        low as u16 | (high as u16) << 8
    }
}

/// The tables of an automaton whose every transition is known.
#[derive(Clone, Copy, Debug)]
pub struct Tables<'a> {
    /// The alphabet.
    pub classifier: Classifier<'a>,
    /// How many modes there are.
    pub modes: usize,
    /// The successors.
    pub next: Transitions<'a>,
    /// For each state, its verdict, or its row of `verdicts` if that depends on the next class.
    pub accept: Packed<'a>,
    /// Rows with a verdict for each class.
    pub verdicts: Packed<'a>,
    /// The lists of [`Verdict::Check`].
    pub lists: Packed<'a>,
    /// For each [`Entry`], the start state after each [`Kind`].
    pub starts: Packed<'a>,
    /// For each state, the rule that an error names.
    pub pending: Packed<'a>,
}

/// A transition as the direct path sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ByteEdge {
    /// The token goes on in this state.
    Go(StateId),
    /// A token of this rule ends here.
    Accept(RuleId),
    /// The scan ends here, and needs backtracking or lookahead, or has met an error.
    Stuck,
}

impl Tables<'_> {
    /// How many states there are.
    #[inline(always)]
    pub fn states(&self) -> usize {
        self.accept.0.len()
    }

    /// The state after a symbol of `class`.
    #[inline(always)]
    pub fn next(&self, state: StateId, class: ClassId) -> StateId {
        self.next.next(state, class)
    }

    /// What matches in `state` in front of a symbol of `class`.
    #[inline(always)]
    pub fn verdict(&self, state: StateId, class: ClassId) -> Verdict {
        let mut packed = self.accept.get(state.index());
        if packed >= ROW {
            packed = self
                .verdicts
                .get((packed & PAYLOAD) as usize * self.classifier.columns() + class.index());
        }
        match packed & !PAYLOAD {
            RULE => Verdict::Rule(RuleId((packed & PAYLOAD) as u32)),
            CHECK => Verdict::Check(ListId((packed & PAYLOAD) as u32)),
            _ => Verdict::None,
        }
    }

    /// The transition from `state` by `class`, for the direct path.
    #[inline]
    pub fn byte_edge(&self, state: StateId, class: ClassId) -> ByteEdge {
        match self.next(state, class) {
            StateId::DEAD => match self.verdict(state, class) {
                // The states of a lookahead accept for no rule, which packs as all ones.
                Verdict::Rule(rule) if rule.0 != u32::from(PAYLOAD) => ByteEdge::Accept(rule),
                _ => ByteEdge::Stuck,
            },
            next => ByteEdge::Go(next),
        }
    }

    /// The state in which a token of `mode` begins after a symbol of kind `before`.
    #[inline]
    pub fn start_of(&self, mode: ModeId, before: Kind) -> StateId {
        StateId(
            self.starts
                .get(Entry::Mode(mode).slot(self.modes, before))
                .into(),
        )
    }

    /// The first transition of a token of `mode`, unless it depends on the symbol before the token.
    pub fn first_edge(&self, mode: ModeId, class: ClassId) -> Option<ByteEdge> {
        let [first, others @ ..] =
            Kind::ALL.map(|before| self.byte_edge(self.start_of(mode, before), class));
        others.iter().all(|&other| other == first).then_some(first)
    }
}

impl Machine for &Tables<'_> {
    #[inline(always)]
    fn classifier(&self) -> Classifier<'_> {
        self.classifier
    }

    #[inline]
    fn start(&mut self, entry: Entry, before: Kind) -> StateId {
        StateId(self.starts.get(entry.slot(self.modes, before)).into())
    }

    #[inline(always)]
    fn edge(&mut self, state: StateId, class: ClassId) -> Edge {
        Edge {
            verdict: self.verdict(state, class),
            next: self.next(state, class),
        }
    }

    #[inline]
    fn goes_on(&mut self, state: StateId, class: ClassId) -> bool {
        self.next(state, class) != StateId::DEAD
    }

    fn verdict_of(&mut self, state: StateId, class: ClassId) -> Verdict {
        self.verdict(state, class)
    }

    fn candidate(&self, list: ListId, index: usize) -> Option<RuleId> {
        let rule = self.lists.get(list.index() + index);
        (rule != END_OF_LIST).then_some(RuleId(rule.into()))
    }

    fn probe(&mut self) -> &mut Self {
        self
    }

    fn fingerprint(&mut self, state: StateId) -> Fingerprint {
        Fingerprint([
            core::ptr::from_ref::<Tables<'_>>(self).addr() as u64,
            state.0.into(),
        ])
    }

    fn pending(&self, state: StateId) -> RuleId {
        RuleId(self.pending.get(state.index()).into())
    }

    fn is_final(&mut self, state: StateId) -> bool {
        let at_end = self.edge(state, self.classifier.end());
        (0..self.classifier.columns()).all(|class| self.edge(state, ClassId::new(class)) == at_end)
    }

    fn is_blocked(&self, _: StateId, _: ClassId, _: usize) -> bool {
        // The state budget keeps counted chains short enough to be scanned.
        false
    }
}
