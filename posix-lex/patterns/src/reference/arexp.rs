//! Annotated regular expressions, which carry the bits of the choices made so far, and the
//! translations to and from plain ones.

use alloc::{sync::Arc, vec, vec::Vec};

use posix_lex_derivatives::Bit::{self, S, Z};
use posix_lex_derivatives::{Code, Value, Value as V};

use super::{ARexp as A, Bounds, Class, Rexp, Rexp as R};

/// A regular expression in which each node holds the bits that a match through it adds to the
/// code. An alternative has any number of branches, so that nested ones can be flattened.
///
/// It prints for reading, not for parsing: bits stand in `⟨⟩` before their node, `ε` is `One`, `∅`
/// is `Zero`, and a long class is cut short.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{ARexp, Rexp, intern};
/// use posix_lex::Bit::{S, Z};
///
/// let r = Rexp::alt(Rexp::Char('a'), Rexp::One);
/// let branches = vec![ARexp::Char(vec![Z], 'a'), ARexp::One(vec![S])];
/// assert_eq!(intern(&r), ARexp::Alts(vec![], branches));
/// assert_eq!(intern(&r).to_string(), "⟨Z⟩a|⟨S⟩ε");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ARexp {
    /// Matches nothing, and so needs no bits.
    Zero,
    /// Matches the empty string.
    One(Vec<Bit>),
    /// Matches one character.
    Char(Vec<Bit>, char),
    /// Matches one character of a set. No bit records which.
    Class(Vec<Bit>, Class),
    /// Matches what any branch matches, preferring the earliest.
    Alts(Vec<Bit>, Vec<ARexp>),
    /// Matches the first and then the second.
    Seq(Vec<Bit>, Arc<ARexp>, Arc<ARexp>),
    /// Matches any number of times.
    Star(Vec<Bit>, Arc<ARexp>),
    /// Matches a number of times that lies within the bounds.
    Rep(Vec<Bit>, Arc<ARexp>, Bounds),
}

pub(super) fn aseq(bs: &[Bit], r1: impl Into<Arc<A>>, r2: impl Into<Arc<A>>) -> A {
    A::Seq(bs.to_vec(), r1.into(), r2.into())
}

/// The papers' `@`.
pub(super) fn append(bs1: &[Bit], bs2: &[Bit]) -> Vec<Bit> {
    [bs1, bs2].concat()
}

/// Puts `bs` in front of the bits at the root of `r`.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{ARexp, fuse};
/// use posix_lex::Bit::{S, Z};
///
/// assert_eq!(fuse(&[Z], ARexp::One(vec![S])), ARexp::One(vec![Z, S]));
/// ```
pub fn fuse(bs: &[Bit], r: ARexp) -> ARexp {
    match r {
        A::Zero => A::Zero,
        A::One(cs) => A::One(append(bs, &cs)),
        A::Char(cs, c) => A::Char(append(bs, &cs), c),
        A::Class(cs, set) => A::Class(append(bs, &cs), set),
        A::Alts(cs, rs) => A::Alts(append(bs, &cs), rs),
        A::Seq(cs, r1, r2) => A::Seq(append(bs, &cs), r1, r2),
        A::Star(cs, r) => A::Star(append(bs, &cs), r),
        A::Rep(cs, r, b) => A::Rep(append(bs, &cs), r, b),
    }
}

/// Annotates `r`: each left alternative gets a `Z` and each right one an `S`.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{ARexp, Rexp, intern};
///
/// assert_eq!(intern(&Rexp::Char('a')), ARexp::Char(vec![], 'a'));
/// ```
pub fn intern(r: &Rexp) -> ARexp {
    match r {
        R::Zero => A::Zero,
        R::One => A::One(vec![]),
        R::Char(c) => A::Char(vec![], *c),
        R::Class(set) => A::Class(vec![], set.clone()),
        R::Alt(r1, r2) => A::Alts(vec![], vec![fuse(&[Z], intern(r1)), fuse(&[S], intern(r2))]),
        R::Seq(r1, r2) => aseq(&[], intern(r1), intern(r2)),
        R::Star(r) => A::Star(vec![], intern(r).into()),
        R::Rep(r, b) => A::Rep(vec![], intern(r).into(), *b),
    }
}

/// Forgets the bits, and nests the branches of an alternative to the right.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{Rexp, erase, intern};
///
/// let r = Rexp::alt(Rexp::literal("ab"), Rexp::One);
/// assert_eq!(erase(&intern(&r)), r);
/// ```
pub fn erase(r: &ARexp) -> Rexp {
    match r {
        A::Zero => R::Zero,
        A::One(_) => R::One,
        A::Char(_, c) => R::Char(*c),
        A::Class(_, set) => R::Class(set.clone()),
        A::Alts(_, rs) => erase_alts(rs),
        A::Seq(_, r1, r2) => R::seq(erase(r1), erase(r2)),
        A::Star(_, r) => R::star(erase(r)),
        A::Rep(_, r, b) => R::rep(erase(r), *b),
    }
}

fn erase_alts(rs: &[A]) -> R {
    match rs {
        [] => R::Zero,
        [r] => erase(r),
        [r, rs @ ..] => R::alt(erase(r), erase_alts(rs)),
    }
}

/// The number of nodes in `r`. Bits do not count.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{Rexp, asize, intern};
///
/// assert_eq!(asize(&intern(&Rexp::star(Rexp::literal("ab")))), 4);
/// ```
pub fn asize(r: &ARexp) -> usize {
    match r {
        A::Zero | A::One(_) | A::Char(..) | A::Class(..) => 1,
        A::Alts(_, rs) => 1 + rs.iter().map(asize).sum::<usize>(),
        A::Seq(_, r1, r2) => 1 + asize(r1) + asize(r2),
        A::Star(_, r) | A::Rep(_, r, _) => 1 + asize(r),
    }
}

/// The bits along the path that `v`, a value of `erase(r)`, takes through `r`.
///
/// No lexer calls it. It is the link between [`inj`](super::inj) and [`bder`](super::bder) in the
/// proof that the bitcoded lexer is correct.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{Rexp, intern, lexer, retrieve};
///
/// let r = Rexp::star(Rexp::alt(Rexp::Char('a'), Rexp::Char('b')));
/// let value = lexer(&r, "ba").unwrap();
/// assert_eq!(retrieve(&intern(&r), &value), value.code());
/// ```
///
/// # Panics
///
/// It may, if `v` does not inhabit `erase(r)`.
pub fn retrieve(r: &ARexp, v: &Value) -> Code {
    Code::from(path(r, v))
}

fn path(r: &A, v: &V) -> Vec<Bit> {
    match (r, v) {
        (A::One(bs), V::Empty) => bs.clone(),
        (A::Char(bs, _), V::Char(_)) => bs.clone(),
        (A::Class(bs, _), V::Char(_)) => bs.clone(),
        (A::Alts(bs, rs), v) => append(bs, &path_alts(rs, v)),
        (A::Seq(bs, r1, r2), V::Seq(v1, v2)) => [bs.clone(), path(r1, v1), path(r2, v2)].concat(),
        (A::Star(bs, r), V::Stars(vs)) => append(bs, &path_stars(r, vs)),
        (A::Rep(bs, r, _), V::Stars(vs)) => append(bs, &path_stars(r, vs)),
        _ => panic!("{v} is not a value of {}", erase(r)),
    }
}

fn path_alts(rs: &[A], v: &V) -> Vec<Bit> {
    match (rs, v) {
        ([r], v) => path(r, v),
        ([r, ..], V::Left(v)) => path(r, v),
        ([_, rs @ ..], V::Right(v)) => path_alts(rs, v),
        _ => panic!("{v} is not a value of {}", erase_alts(rs)),
    }
}

fn path_stars(r: &A, vs: &[V]) -> Vec<Bit> {
    match vs {
        [] => vec![S],
        [v, vs @ ..] => [vec![Z], path(r, v), path_stars(r, vs)].concat(),
    }
}
