//! Antimirov's partial derivatives: a derivative kept as a set of alternatives. They have the
//! derivative's language but, being unordered, say nothing about its POSIX values.
//!
//! The functions on sets are `#[inline]` so that only a crate that calls them compiles them.

use alloc::collections::BTreeSet;

use super::{Rexp, Rexp as R, nullable};

/// The partial derivatives of `r` by `c`. Together they match what [`der`](super::der) matches.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{Rexp, pder};
///
/// let r = Rexp::alt(Rexp::literal("ab"), Rexp::literal("ac"));
/// let parts: Vec<_> = pder('a', &r).iter().map(Rexp::to_string).collect();
/// assert_eq!(parts, ["()b", "()c"]);
/// ```
#[inline]
pub fn pder(c: char, r: &Rexp) -> BTreeSet<Rexp> {
    match r {
        R::Zero => BTreeSet::new(),
        R::One => BTreeSet::new(),
        R::Char(d) if c == *d => BTreeSet::from([R::One]),
        R::Char(_) => BTreeSet::new(),
        R::Class(set) if set.contains(c) => BTreeSet::from([R::One]),
        R::Class(_) => BTreeSet::new(),
        R::Alt(r1, r2) => &pder(c, r1) | &pder(c, r2),
        R::Seq(r1, r2) if nullable(r1) => &seqs(pder(c, r1), r2) | &pder(c, r2),
        R::Seq(r1, r2) => seqs(pder(c, r1), r2),
        R::Star(r1) => seqs(pder(c, r1), r),
        R::Rep(_, b) if b.is_spent() => BTreeSet::new(),
        R::Rep(r1, b) => seqs(pder(c, r1), &R::rep(r1.clone(), b.after_one())),
    }
}

#[inline]
fn seqs(rs: BTreeSet<R>, r2: &R) -> BTreeSet<R> {
    rs.into_iter().map(|r1| R::seq(r1, r2.clone())).collect()
}

/// The partial derivatives of `r` by the string `s`.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{Rexp, nullable, pders};
///
/// assert!(pders(&Rexp::literal("ab"), "ab").iter().any(nullable));
/// ```
#[inline]
pub fn pders(r: &Rexp, s: &str) -> BTreeSet<Rexp> {
    let step = |rs: BTreeSet<R>, c| rs.iter().flat_map(|r| pder(c, r)).collect();
    s.chars().fold(BTreeSet::from([r.clone()]), step)
}

/// The number of characters and classes in `r`, with a counted repetition measured as if unrolled,
/// or `usize::MAX` if there are more.
///
/// Antimirov's bound: over all strings, `r` has at most `awidth(r) + 1` partial derivatives.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{Bounds, Rexp, awidth};
///
/// assert_eq!(awidth(&Rexp::rep(Rexp::literal("ab"), Bounds::between(1, 3))), 6);
/// ```
pub fn awidth(r: &Rexp) -> usize {
    match r {
        R::Zero | R::One => 0,
        R::Char(_) => 1,
        R::Class(_) => 1,
        R::Alt(r1, r2) | R::Seq(r1, r2) => awidth(r1).saturating_add(awidth(r2)),
        R::Star(r) => awidth(r),
        R::Rep(r, b) => awidth(r).saturating_mul(b.upper().unwrap_or(b.lower().max(1))),
    }
}
