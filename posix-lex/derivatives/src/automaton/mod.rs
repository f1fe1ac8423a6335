//! The automaton whose states are derivatives, built on demand ([`Lazy`]) or all at once ([`Dense`]).

mod alphabet;
mod contests;
mod dense;
mod derivatives;
mod explore;
mod flat;
mod hop;
mod lazy;
mod minimise;
mod outcomes;
mod partition;
mod sprint;
mod sweep;
mod threads;
mod trail;

use alloc::vec::Vec;

pub use self::alphabet::Alphabet;
pub use self::contests::{Contest, Contests, Example};
pub use self::dense::Dense;
pub use self::derivatives::{Derivatives, Live, Matches};
pub use self::explore::{Explorer, Move, Row, Search};
pub use self::lazy::Lazy;
use crate::rules::Rules;
use crate::terms::Terms;

/// A grammar with the alphabet that all its automata share.
#[derive(Debug)]
pub struct Program {
    /// The rules.
    pub rules: Rules,
    /// Their classes of symbols.
    pub alphabet: Alphabet,
}

impl Program {
    /// Works out the alphabet of `rules`.
    pub fn new(rules: Rules) -> Self {
        Self {
            alphabet: Alphabet::new(&rules.tree),
            rules,
        }
    }

    /// A fresh arena with the terms of the rules.
    pub fn terms(&self) -> Terms {
        let examples = &self.alphabet.examples;
        let sets = self
            .rules
            .tree
            .sets()
            .iter()
            .map(|set| match examples.len() {
                // With so many classes nearly every bit would be set anyway.
                1024.. => u64::MAX,
                classes => (0..classes)
                    .filter(|&class| set.contains(examples[class]))
                    .fold(0, |bits, class| bits | 1 << (class % 64)),
            });
        Terms::new(&self.rules.tree, sets.collect::<Vec<u64>>())
    }
}
