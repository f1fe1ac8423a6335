//! The conditions of `when`, which turn rules off.
//!
//! A state is the derivatives of the rules that are under way. So to turn a rule off is to leave it out of the
//! start state, and whatever is known of a state holds under any conditions.

use crate::limits::MAX_CONDITIONS;
use crate::support::id::RuleId;

const _: () = assert!(MAX_CONDITIONS <= u64::BITS as usize);

/// A set of a lexer's conditions, each of which is one bit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Conditions(pub u64);

impl Conditions {
    /// The empty set.
    pub const NONE: Self = Self(0);
    /// All that a lexer has.
    pub const ALL: Self = Self(u64::MAX);

    /// Just the condition at `index`, which is below [`MAX_CONDITIONS`].
    #[inline(always)]
    pub const fn only(index: usize) -> Self {
        Self(1 << index)
    }

    /// Whether there is none.
    #[inline(always)]
    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Whether any is also in `other`.
    #[inline(always)]
    pub const fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// These and `other`.
    #[inline(always)]
    #[must_use]
    pub const fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Whether all of these are in `other`.
    #[inline(always)]
    pub const fn is_within(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }
}

/// The rules that are off.
#[derive(Clone, Copy, Debug, Default)]
pub struct Off {
    /// The conditions that do not hold.
    pub failed: Conditions,
    /// The condition of each rule, if it has one. It is empty for a lexer that has none.
    pub of_rule: &'static [Conditions],
}

impl Off {
    /// Whether `rule` is off.
    pub fn contains(&self, rule: RuleId) -> bool {
        (self.of_rule.get(rule.index())).is_some_and(|own| own.meets(self.failed))
    }
}
