//! Regular expressions as the papers define them, with classes and counted repetition added.

use alloc::sync::Arc;

use super::Class;

/// A regular expression. Subexpressions are shared, so cloning takes constant time.
///
/// It prints as a pattern that [parses](str::parse) back to the same tree, except that `{0,}`
/// comes back as a `Star`, and a class of one character or none as a `Char` or a `Zero`.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::Rexp;
///
/// let r = Rexp::seq(Rexp::literal("a."), Rexp::alt(Rexp::One, Rexp::Zero));
/// assert_eq!(r.to_string(), r"(a\.)(()|[a&&b])");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Rexp {
    /// Matches nothing.
    Zero,
    /// Matches the empty string.
    One,
    /// Matches one character.
    Char(char),
    /// Matches one character of a set. Its value is a `Char`.
    Class(Class),
    /// Matches what either matches, preferring the first.
    Alt(Arc<Rexp>, Arc<Rexp>),
    /// Matches the first and then the second.
    Seq(Arc<Rexp>, Arc<Rexp>),
    /// Matches any number of times.
    Star(Arc<Rexp>),
    /// Matches a number of times that lies within the bounds. It is never unrolled.
    Rep(Arc<Rexp>, Bounds),
}

impl Rexp {
    /// `r1|r2`.
    ///
    /// ```
    /// # use posix_lex_patterns as posix_lex;
    /// use posix_lex::reference::Rexp;
    ///
    /// assert_eq!(Rexp::alt(Rexp::Char('a'), Rexp::Char('b')).to_string(), "a|b");
    /// ```
    pub fn alt(r1: impl Into<Arc<Rexp>>, r2: impl Into<Arc<Rexp>>) -> Rexp {
        Rexp::Alt(r1.into(), r2.into())
    }

    /// `r1` followed by `r2`.
    ///
    /// ```
    /// # use posix_lex_patterns as posix_lex;
    /// use posix_lex::reference::Rexp;
    ///
    /// assert_eq!(Rexp::seq(Rexp::Char('a'), Rexp::Char('b')).to_string(), "ab");
    /// ```
    pub fn seq(r1: impl Into<Arc<Rexp>>, r2: impl Into<Arc<Rexp>>) -> Rexp {
        Rexp::Seq(r1.into(), r2.into())
    }

    /// `r*`.
    ///
    /// ```
    /// # use posix_lex_patterns as posix_lex;
    /// use posix_lex::reference::Rexp;
    ///
    /// assert_eq!(Rexp::star(Rexp::literal("ab")).to_string(), "(ab)*");
    /// ```
    pub fn star(r: impl Into<Arc<Rexp>>) -> Rexp {
        Rexp::Star(r.into())
    }

    /// `r{n,m}`.
    ///
    /// ```
    /// # use posix_lex_patterns as posix_lex;
    /// use posix_lex::reference::{Bounds, Rexp};
    ///
    /// assert_eq!(Rexp::rep(Rexp::Char('a'), Bounds::between(2, 5)).to_string(), "a{2,5}");
    /// ```
    pub fn rep(r: impl Into<Arc<Rexp>>, bounds: Bounds) -> Rexp {
        Rexp::Rep(r.into(), bounds)
    }

    /// The characters of `s` in sequence, nested to the right, or `One` if there are none.
    ///
    /// ```
    /// # use posix_lex_patterns as posix_lex;
    /// use posix_lex::reference::Rexp;
    ///
    /// assert_eq!(Rexp::literal("ab"), Rexp::seq(Rexp::Char('a'), Rexp::Char('b')));
    /// ```
    pub fn literal(s: &str) -> Rexp {
        let backwards = s.chars().rev().map(Rexp::Char);
        let nested = backwards.reduce(|rest, c| Rexp::seq(c, rest));
        nested.unwrap_or(Rexp::One)
    }
}

/// How many times a [`Rexp::Rep`] repeats. The lower bound never exceeds the upper.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::Bounds;
///
/// assert_eq!(Bounds::exactly(3), Bounds::between(3, 3));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bounds {
    lower: usize,
    upper: Option<usize>,
}

impl Bounds {
    /// `{n}`.
    ///
    /// ```
    /// # use posix_lex_patterns as posix_lex;
    /// use posix_lex::reference::Bounds;
    ///
    /// assert_eq!(Bounds::exactly(3).to_string(), "{3}");
    /// ```
    pub const fn exactly(n: usize) -> Bounds {
        Bounds::between(n, n)
    }

    /// `{n,}`.
    ///
    /// ```
    /// # use posix_lex_patterns as posix_lex;
    /// use posix_lex::reference::Bounds;
    ///
    /// assert_eq!(Bounds::at_least(1).to_string(), "{1,}");
    /// ```
    pub const fn at_least(n: usize) -> Bounds {
        Bounds {
            lower: n,
            upper: None,
        }
    }

    /// `{n,m}`.
    ///
    /// ```
    /// # use posix_lex_patterns as posix_lex;
    /// use posix_lex::reference::Bounds;
    ///
    /// assert_eq!(Bounds::between(0, 2).to_string(), "{0,2}");
    /// ```
    ///
    /// # Panics
    ///
    /// If `n` is greater than `m`.
    pub const fn between(n: usize, m: usize) -> Bounds {
        assert!(n <= m, "the lower bound exceeds the upper bound");
        Bounds {
            lower: n,
            upper: Some(m),
        }
    }

    /// The fewest iterations allowed.
    ///
    /// ```
    /// # use posix_lex_patterns as posix_lex;
    /// use posix_lex::reference::Bounds;
    ///
    /// assert_eq!(Bounds::between(2, 5).lower(), 2);
    /// ```
    pub const fn lower(self) -> usize {
        self.lower
    }

    /// The most iterations allowed, if there is a limit.
    ///
    /// ```
    /// # use posix_lex_patterns as posix_lex;
    /// use posix_lex::reference::Bounds;
    ///
    /// assert_eq!(Bounds::at_least(2).upper(), None);
    /// ```
    pub const fn upper(self) -> Option<usize> {
        self.upper
    }

    pub(super) fn contains(self, count: usize) -> bool {
        self.lower <= count && self.upper.is_none_or(|m| count <= m)
    }

    /// Whether no further iteration is allowed.
    pub(super) fn is_spent(self) -> bool {
        self.upper == Some(0)
    }

    /// What is left after one iteration. The bounds must not be spent.
    pub(super) fn after_one(self) -> Bounds {
        Bounds {
            lower: self.lower.saturating_sub(1),
            upper: self.upper.map(|m| m - 1),
        }
    }
}
