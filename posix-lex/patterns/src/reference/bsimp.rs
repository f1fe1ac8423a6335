//! Tan and Urban's simplification, under which the derivatives of an expression have bounded size.
//! The bits move with the branches they belong to, so no value needs rectifying.

use alloc::{vec, vec::Vec};

use posix_lex_derivatives::{Bit, Value};

use super::arexp::{append, aseq};
use super::{ARexp, ARexp as A, Rexp, bder, bmkeps, bnullable, decode_with, fuse, intern};

/// Drops the `Zero` branches of an alternative and splices in those of nested alternatives.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{ARexp, flts};
/// use posix_lex::Bit::{S, Z};
///
/// let nested = ARexp::Alts(vec![S], vec![ARexp::One(vec![Z])]);
/// assert_eq!(flts(vec![ARexp::Zero, nested]), [ARexp::One(vec![S, Z])]);
/// ```
pub fn flts(rs: Vec<ARexp>) -> Vec<ARexp> {
    let branches = |r| match r {
        A::Zero => vec![],
        A::Alts(bs, rs) => rs.into_iter().map(|r| fuse(&bs, r)).collect(),
        r => vec![r],
    };
    rs.into_iter().flat_map(branches).collect()
}

/// The papers' `distinctWith`: of the elements that `eq` calls equal, keeps the first.
///
/// It must be the first, since POSIX prefers the earlier of two branches that match alike.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::distinct_with;
///
/// assert_eq!(distinct_with(vec!['a', 'B', 'A'], char::eq_ignore_ascii_case), ['a', 'B']);
/// ```
pub fn distinct_with<T>(xs: Vec<T>, eq: impl Fn(&T, &T) -> bool) -> Vec<T> {
    let mut kept = Vec::new();
    for x in xs {
        if !kept.iter().any(|y| eq(&x, y)) {
            kept.push(x);
        }
    }
    kept
}

/// Equality but for the bits.
fn eq1(r1: &A, r2: &A) -> bool {
    match (r1, r2) {
        (A::Zero, A::Zero) => true,
        (A::One(_), A::One(_)) => true,
        (A::Char(_, c), A::Char(_, d)) => c == d,
        (A::Class(_, set1), A::Class(_, set2)) => set1 == set2,
        (A::Alts(_, rs1), A::Alts(_, rs2)) => {
            rs1.len() == rs2.len() && rs1.iter().zip(rs2).all(|(r1, r2)| eq1(r1, r2))
        }
        (A::Seq(_, ra1, ra2), A::Seq(_, rb1, rb2)) => eq1(ra1, rb1) && eq1(ra2, rb2),
        (A::Star(_, r1), A::Star(_, r2)) => eq1(r1, r2),
        (A::Rep(_, r1, b1), A::Rep(_, r2, b2)) => b1 == b2 && eq1(r1, r2),
        _ => false,
    }
}

fn bsimp_aseq(bs: &[Bit], r1: A, r2: A) -> A {
    match (r1, r2) {
        (A::Zero, _) => A::Zero,
        (_, A::Zero) => A::Zero,
        (A::One(bs2), r2) => fuse(&append(bs, &bs2), r2),
        (r1, r2) => aseq(bs, r1, r2),
    }
}

fn bsimp_aalts(bs: &[Bit], mut rs: Vec<A>) -> A {
    match rs.len() {
        0 => A::Zero,
        1 => fuse(bs, rs.remove(0)),
        _ => A::Alts(bs.to_vec(), rs),
    }
}

/// Removes `Zero`s, leading `One`s, nested alternatives and duplicate branches, except under a
/// repetition. A second pass changes nothing.
///
/// It leaves `(r1|r2)r3` alone on purpose. `r1r3|r2r3` has the same language but prefers `r1`
/// even where `r2` matches more, as with `(a|ab)(b|())` on `ab`.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{Rexp, bsimp, erase, intern};
///
/// let r = Rexp::alt(Rexp::seq(Rexp::One, Rexp::Char('a')), Rexp::Char('a'));
/// assert_eq!(erase(&bsimp(&intern(&r))), Rexp::Char('a'));
/// ```
pub fn bsimp(r: &ARexp) -> ARexp {
    match r {
        A::Seq(bs, r1, r2) => bsimp_aseq(bs, bsimp(r1), bsimp(r2)),
        A::Alts(bs, rs) => {
            bsimp_aalts(bs, distinct_with(flts(rs.iter().map(bsimp).collect()), eq1))
        }
        _ => r.clone(),
    }
}

/// [`bder`] and then [`bsimp`], for each character of `s` in turn.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{Rexp, asize, bders_simp, intern};
///
/// let r = Rexp::star(Rexp::alt(Rexp::literal("a"), Rexp::literal("aa")));
/// assert!(asize(&bders_simp(&intern(&r), &"a".repeat(100))) <= 17);
/// ```
pub fn bders_simp(r: &ARexp, s: &str) -> ARexp {
    s.chars().fold(r.clone(), |r, c| bsimp(&bder(c, &r)))
}

/// The POSIX value of `r` for `s`, by simplified bitcoded derivatives.
///
/// The stack it needs does not grow with `s`. Each step copies the bits gathered so far, so the
/// time is quadratic.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{Rexp, blexer_simp};
///
/// let r = Rexp::star(Rexp::alt(Rexp::literal("a"), Rexp::literal("aa")));
/// let value = blexer_simp(&r, "aaa").unwrap();
/// assert_eq!(value.to_string(), "Stars[Right(Seq(Char 'a', Char 'a')), Left(Char 'a')]");
/// ```
pub fn blexer_simp(r: &Rexp, s: &str) -> Option<Value> {
    match bders_simp(&intern(r), s) {
        last if bnullable(&last) => decode_with(&bmkeps(&last), r, s),
        _ => None,
    }
}
