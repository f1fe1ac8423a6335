//! What an assertion can see: the kinds of symbol on the two sides of a position.
//!
//! With assertions, whether a pattern matches the empty string depends on where it stands. There
//! are only 36 contexts, so nullability becomes a bit set and the rest of the algorithm is kept.

use posix_lex_core::symbol::Kind;

/// A position, as assertions see it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Context {
    /// The symbol on the left.
    pub before: Kind,
    /// The symbol on the right.
    pub after: Kind,
}

/// A set of contexts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Contexts(pub(crate) u64);

impl Contexts {
    /// No context.
    pub const NONE: Self = Self(0);
    /// Every context.
    pub const ALL: Self = Self((1 << 36) - 1);

    /// The contexts that pass `test`.
    pub fn such_that(test: impl Fn(Context) -> bool) -> Self {
        let all = Kind::ALL
            .iter()
            .flat_map(|&before| Kind::ALL.map(|after| Context { before, after }));
        Self(
            all.filter(|&context| test(context))
                .fold(0, |bits, context| bits | Self::bit(context)),
        )
    }

    #[inline(always)]
    fn bit(context: Context) -> u64 {
        1 << (context.before as u32 * 6 + context.after as u32)
    }

    /// Whether `context` is in the set.
    #[inline(always)]
    pub fn contains(self, context: Context) -> bool {
        self.0 & Self::bit(context) != 0
    }

    /// Whether the set holds any context.
    #[inline(always)]
    pub fn any(self) -> bool {
        self.0 != 0
    }

    /// The intersection.
    #[inline(always)]
    pub fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    /// The union.
    #[inline(always)]
    pub fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// The complement.
    pub fn complement(self) -> Self {
        Self(Self::ALL.0 & !self.0)
    }
}
