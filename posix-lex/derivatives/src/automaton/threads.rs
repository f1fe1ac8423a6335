//! Scans for grammars whose states overflow the cache, but are made of few parts.
//!
//! The derivative of a union is the union of the derivatives (Antimirov 1996). So a state can be a word with a bit
//! for each alternative, a *thread*, and only the threads need edges. `[ab]*a[ab]{24}` has 2²⁵ states and 26 threads.

use alloc::{sync::Arc, vec::Vec};
use core::cmp::Reverse;

use posix_lex_core::automaton::Sprint;
use posix_lex_core::scan::Match;
use posix_lex_core::support::id::{ClassId, RuleId};
use posix_lex_core::symbol::Kind;

use super::{Live, Program};
use crate::terms::{Letter, Terms};
use crate::tree::Context;

/// A set of threads.
type Bits = u128;

const THREADS: usize = Bits::BITS as usize;

/// The bytes that the edges may take, and again the terms.
const ROOM: usize = 1 << 18;

/// With no assertions, one position is like any other.
const ANYWHERE: Context = Context {
    before: Kind::Other,
    after: Kind::Other,
};

/// The threads that have been reached.
#[derive(Debug)]
pub(super) struct Threads {
    program: Arc<Program>,
    terms: Terms,
    lives: Vec<Live>,
    /// Those that match the empty string.
    accepting: Bits,
    /// For each class, the successors of each thread.
    edges: Vec<[Bits; THREADS]>,
    /// For each class, the threads whose successors are filled in.
    known: Vec<Bits>,
}

impl Threads {
    /// `None` if the rules need more than their languages, or have too many classes.
    pub fn new(program: &Arc<Program>) -> Option<Self> {
        let (rules, classes) = (&program.rules, program.alphabet.examples.len());
        let mut patterns = rules.list.iter().map(|rule| rule.pattern);
        let is_plain = patterns.all(|pattern| pattern.follow.is_none() && !pattern.shortest);
        let fits = classes * size_of::<[Bits; THREADS]>() <= ROOM;
        (is_plain && fits && !rules.tree.has_assertions()).then(|| Self {
            program: program.clone(),
            terms: program.terms(),
            lives: Vec::new(),
            accepting: 0,
            edges: alloc::vec![[0; THREADS]; classes],
            known: alloc::vec![0; classes],
        })
    }

    /// The alternatives of `live`, unless there is no room for them.
    fn split(&mut self, live: Live) -> Option<Bits> {
        let mut bits = 0;
        for &term in self.terms.alternatives(&live.term) {
            let thread = Live { term, ..live };
            let index = self.lives.iter().position(|&known| known == thread);
            let index = index.unwrap_or(self.lives.len());
            let bit = Bits::checked_shl(1, index as u32)?;
            if index == self.lives.len() {
                self.lives.push(thread);
                if self.terms.summary(term).nullable.any() {
                    self.accepting |= bit;
                }
            }
            bits |= bit;
        }
        (self.terms.bytes() <= ROOM).then_some(bits)
    }

    #[cold]
    fn learn(&mut self, thread: usize, class: ClassId) -> Option<()> {
        let (live, symbol) = (
            self.lives[thread],
            self.program.alphabet.examples[class.index()],
        );
        let step = Letter {
            symbol,
            context: ANYWHERE,
        };
        let term = self.terms.derive(&self.program.rules.tree, live.term, step);
        self.edges[class.index()][thread] = self.split(Live { term, ..live })?;
        self.known[class.index()] |= 1 << thread;
        Some(())
    }

    /// Scans with `rules` from `start`. `None` if the threads have turned out to be too many.
    pub fn sprint(
        &mut self,
        rules: &[Live],
        input: &[u8],
        start: usize,
        partial: bool,
    ) -> Option<Sprint> {
        let mut state = 0;
        for &Live { rule, .. } in rules {
            let term = self.terms.of(self.program.rules.get(rule).pattern.language);
            state |= self.split(Live { rule, term })?;
        }
        let (mut at, mut accepted, mut end) = (start, 0, start);
        loop {
            if state & self.accepting != 0 {
                (accepted, end) = (state & self.accepting, at);
            }
            let symbol = self.program.alphabet.classifier().at(input, at);
            if symbol.len == 0 {
                break;
            }
            while let unknown @ 1.. = state & !self.known[symbol.class.index()] {
                self.learn(unknown.trailing_zeros() as usize, symbol.class)?;
            }
            let (edges, mut left) = (
                &self.edges[symbol.class.index()],
                core::mem::take(&mut state),
            );
            while left != 0 {
                state |= edges[left.trailing_zeros() as usize];
                left &= left - 1;
            }
            if state == 0 {
                break;
            }
            at += symbol.len;
        }
        let found = self.winner(accepted).map(|rule| Match { rule, end });
        let answer = (!partial || at < input.len()).then_some(found);
        Some(Sprint { answer, read: at })
    }

    fn winner(&self, accepted: Bits) -> Option<RuleId> {
        let threads = (0..self.lives.len()).filter(|thread| accepted >> thread & 1 != 0);
        let rules = threads.map(|thread| self.lives[thread].rule);
        rules.min_by_key(|&rule| (Reverse(self.program.rules.get(rule).priority), rule))
    }
}
