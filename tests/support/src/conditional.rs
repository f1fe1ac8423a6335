//! Derived grammars in which some rules have a `when`, and what is left of them when conditions fail.

use std::ops::Range;

use crate::lexer::Spec;
use crate::programs::{self, ROUND};

/// How many conditions each of these grammars has.
pub const CONDITIONS: u8 = 3;

/// The derived grammars among `indices` that are derived once more, with conditions. They have both engines,
/// text and bytes, modes, callbacks, masks and states.
pub fn chosen(indices: Range<u64>) -> impl Iterator<Item = u64> {
    indices.filter(|index| matches!(index % ROUND, 1..=5 | 7 | 9 | 14 | 22 | 36 | 40))
}

/// A grammar, and the condition of each of its rules that has one.
pub struct Conditional {
    pub spec: Spec,
    pub conditions: Vec<Option<u8>>,
}

impl Conditional {
    /// Derived grammar number `index`, with a condition on about half of its rules.
    pub fn new(index: u64) -> Self {
        let (spec, mut rng) = (programs::spec(index), crate::seeded(!index));
        let condition = |_| rng.bool().then(|| rng.u8(..CONDITIONS));
        Self {
            conditions: spec.rules.iter().map(condition).collect(),
            spec,
        }
    }

    /// The grammar without the rules whose condition is a bit of `failed`. They stay in the list, in no mode,
    /// so that the others keep their numbers.
    pub fn without(&self, failed: u8) -> Spec {
        let mut spec = self.spec.clone();
        for (rule, condition) in spec.rules.iter_mut().zip(&self.conditions) {
            if condition.is_some_and(|bit| failed >> bit & 1 != 0) {
                rule.modes.clear();
            }
        }
        spec
    }
}
