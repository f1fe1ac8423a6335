//! The specification: languages, inhabitation and the POSIX relation. They are computed from
//! their rules by trying every split of the string, and take no derivative.

use alloc::{sync::Arc, vec, vec::Vec};
use core::iter;

use posix_lex_derivatives::{Value, Value as V};

use super::build::{left, right, seq, stars_add};
use super::{Bounds, Class, Rexp, Rexp as R};

/// `s ∈ L(r)`.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{Rexp, in_language};
///
/// let r = Rexp::star(Rexp::literal("ab"));
/// assert!(in_language(&r, "abab"));
/// assert!(!in_language(&r, "aba"));
/// ```
pub fn in_language(r: &Rexp, s: &str) -> bool {
    match r {
        R::Zero => false,
        R::One => s.is_empty(),
        R::Char(c) => s.chars().eq([*c]),
        R::Class(set) => member(set, s).is_some(),
        R::Alt(r1, r2) => in_language(r1, s) || in_language(r2, s),
        R::Seq(r1, r2) => splits(s).any(|split| split.fits(r1, r2)),
        R::Star(_) if s.is_empty() => true,
        R::Star(r1) => iteration_splits(s).any(|split| split.fits(r1, r)),
        R::Rep(r1, b) if s.is_empty() => b.lower() == 0 || in_language(r1, ""),
        R::Rep(_, b) if b.is_spent() => false,
        R::Rep(r1, b) => iteration_splits(s).any(|split| split.fits(r1, &rest(r1, *b))),
    }
}

/// `⊨ v : r`: whether `v` is a way for `r` to match, be it the POSIX one or not.
///
/// No iteration may be empty, except those that a counted repetition needs to reach its lower
/// bound, and they come last. So a string has finitely many values.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{Rexp, inhabits};
/// use posix_lex::Value;
///
/// assert!(inhabits(&Value::Stars(vec![]), &Rexp::star(Rexp::One)));
/// assert!(!inhabits(&Value::Stars(vec![Value::Empty]), &Rexp::star(Rexp::One)));
/// ```
pub fn inhabits(v: &Value, r: &Rexp) -> bool {
    let is_empty = |v: &V| v.flat().is_empty();
    match (v, r) {
        (V::Empty, R::One) => true,
        (V::Char(c), R::Char(d)) => c == d,
        (V::Char(c), R::Class(set)) => set.contains(*c),
        (V::Left(v1), R::Alt(r1, _)) => inhabits(v1, r1),
        (V::Right(v2), R::Alt(_, r2)) => inhabits(v2, r2),
        (V::Seq(v1, v2), R::Seq(r1, r2)) => inhabits(v1, r1) && inhabits(v2, r2),
        (V::Stars(vs), R::Star(r)) => vs.iter().all(|v| inhabits(v, r) && !is_empty(v)),
        (V::Stars(vs), R::Rep(r, b)) => {
            b.contains(vs.len())
                && vs.iter().all(|v| inhabits(v, r))
                && vs.is_sorted_by_key(is_empty)
                && (vs.len() == b.lower() || !vs.iter().any(is_empty))
        }
        _ => false,
    }
}

/// `LV r s`: every value that inhabits `r` and flattens to `s`, each once.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{Rexp, lexical_values};
///
/// let r = Rexp::star(Rexp::alt(Rexp::literal("a"), Rexp::literal("aa")));
/// assert_eq!(lexical_values(&r, "aaaa").len(), 5);
/// ```
pub fn lexical_values(r: &Rexp, s: &str) -> Vec<Value> {
    let lv = lexical_values;
    match r {
        R::One if s.is_empty() => vec![V::Empty],
        R::Char(c) if s.chars().eq([*c]) => vec![V::Char(*c)],
        R::Zero | R::One | R::Char(_) => vec![],
        R::Class(set) => member(set, s).map(V::Char).into_iter().collect(),
        R::Alt(r1, r2) => {
            let lefts = lv(r1, s).into_iter().map(left);
            lefts.chain(lv(r2, s).into_iter().map(right)).collect()
        }
        R::Seq(r1, r2) => products(splits(s), r1, r2, |v1, v2| seq(v1, v2.clone())),
        R::Star(_) if s.is_empty() => vec![V::Stars(vec![])],
        R::Star(r1) => products(iteration_splits(s), r1, r, stars_add),
        R::Rep(_, b) if s.is_empty() && b.lower() == 0 => vec![V::Stars(vec![])],
        R::Rep(r1, b) if s.is_empty() => products(splits(s), r1, &rest(r1, *b), stars_add),
        R::Rep(_, b) if b.is_spent() => vec![],
        R::Rep(r1, b) => products(iteration_splits(s), r1, &rest(r1, *b), stars_add),
    }
}

/// `(s, r) → v`: the inductive POSIX relation, one rule per arm.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{Rexp, is_posix};
/// use posix_lex::Value;
///
/// let r = Rexp::alt(Rexp::Char('a'), Rexp::Char('a'));
/// assert!(is_posix(&r, "a", &Value::Left(Box::new(Value::Char('a')))));
/// assert!(!is_posix(&r, "a", &Value::Right(Box::new(Value::Char('a')))));
/// ```
pub fn is_posix(r: &Rexp, s: &str, v: &Value) -> bool {
    match (r, v) {
        (R::One, V::Empty) => s.is_empty(),
        (R::Char(c), V::Char(d)) => c == d && s.chars().eq([*c]),
        (R::Class(set), V::Char(c)) => member(set, s) == Some(*c),
        (R::Alt(r1, _), V::Left(v1)) => is_posix(r1, s, v1),
        (R::Alt(r1, r2), V::Right(v2)) => is_posix(r2, s, v2) && !in_language(r1, s),
        (R::Seq(r1, r2), V::Seq(v1, v2)) => is_posix_pair(r1, r2, s, v1, v2),
        (R::Star(_), V::Stars(vs)) if s.is_empty() => vs.is_empty(),
        (R::Star(r1), V::Stars(vs)) => is_posix_iteration(r1, r, s, vs),
        (R::Rep(r1, b), V::Stars(vs)) if s.is_empty() => {
            vs.len() == b.lower() && vs.iter().all(|v| is_posix(r1, "", v))
        }
        (R::Rep(r1, b), V::Stars(vs)) => {
            !b.is_spent() && is_posix_iteration(r1, &rest(r1, *b), s, vs)
        }
        _ => false,
    }
}

/// The premises of the sequence rule: both parts are POSIX, and the first could not be longer.
fn is_posix_pair(r1: &R, r2: &R, s: &str, v1: &V, v2: &V) -> bool {
    let s1 = v1.flat();
    s.strip_prefix(&s1).is_some_and(|s2| {
        is_posix(r1, &s1, v1)
            && is_posix(r2, s2, v2)
            && !splits(s).any(|split| split.s1.len() > s1.len() && split.fits(r1, r2))
    })
}

/// The premises of the star rule: those of a sequence, and the first iteration is not empty.
fn is_posix_iteration(r1: &R, r2: &R, s: &str, vs: &[V]) -> bool {
    vs.split_first().is_some_and(|(v, vs)| {
        !v.flat().is_empty() && is_posix_pair(r1, r2, s, v, &V::Stars(vs.to_vec()))
    })
}

/// The one value that satisfies [`is_posix`], or `None` if `r` does not match `s`.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{Rexp, posix_value};
///
/// let a_or_ab = Rexp::alt(Rexp::literal("a"), Rexp::literal("ab"));
/// let r = Rexp::seq(a_or_ab, Rexp::alt(Rexp::literal("b"), Rexp::One));
/// let value = posix_value(&r, "ab").unwrap();
/// assert_eq!(value.to_string(), "Seq(Right(Seq(Char 'a', Char 'b')), Right(Empty))");
/// ```
pub fn posix_value(r: &Rexp, s: &str) -> Option<Value> {
    match r {
        R::Zero => None,
        R::One => s.is_empty().then_some(V::Empty),
        R::Char(c) => s.chars().eq([*c]).then_some(V::Char(*c)),
        R::Class(set) => member(set, s).map(V::Char),
        R::Alt(r1, _) if in_language(r1, s) => posix_value(r1, s).map(left),
        R::Alt(_, r2) => posix_value(r2, s).map(right),
        R::Seq(r1, r2) => longest(splits(s), r1, r2, |v1, v2| seq(v1, v2.clone())),
        R::Star(_) if s.is_empty() => Some(V::Stars(vec![])),
        R::Star(r1) => longest(iteration_splits(s), r1, r, stars_add),
        R::Rep(r1, b) if s.is_empty() => {
            let padding = (0..b.lower()).map(|_| posix_value(r1, ""));
            padding.collect::<Option<_>>().map(V::Stars)
        }
        R::Rep(_, b) if b.is_spent() => None,
        R::Rep(r1, b) => longest(iteration_splits(s), r1, &rest(r1, *b), stars_add),
    }
}

/// The character that is all of `s`, if it is in `set`.
fn member(set: &Class, s: &str) -> Option<char> {
    s.parse().ok().filter(|&c| set.contains(c))
}

/// A string cut in two.
struct Split<'s> {
    s1: &'s str,
    s2: &'s str,
}

impl Split<'_> {
    fn fits(&self, r1: &R, r2: &R) -> bool {
        in_language(r1, self.s1) && in_language(r2, self.s2)
    }
}

/// Every split of `s`, longest first part first.
fn splits(s: &str) -> impl Iterator<Item = Split<'_>> {
    let cuts = iter::once(s.len()).chain(s.char_indices().rev().map(|(i, _)| i));
    cuts.map(|i| Split {
        s1: &s[..i],
        s2: &s[i..],
    })
}

fn iteration_splits(s: &str) -> impl Iterator<Item = Split<'_>> {
    splits(s).filter(|split| !split.s1.is_empty())
}

/// What follows the first iteration of `r{b}`.
fn rest(r: &Arc<R>, b: Bounds) -> R {
    R::rep(r.clone(), b.after_one())
}

/// Joins the POSIX values of the two parts of the first split that fits.
fn longest<'s>(
    mut splits: impl Iterator<Item = Split<'s>>,
    r1: &R,
    r2: &R,
    join: fn(V, &V) -> V,
) -> Option<V> {
    let Split { s1, s2 } = splits.find(|split| split.fits(r1, r2))?;
    Some(join(posix_value(r1, s1)?, &posix_value(r2, s2)?))
}

/// Joins every pair of lexical values of the two parts of every split.
fn products<'s>(
    splits: impl Iterator<Item = Split<'s>>,
    r1: &R,
    r2: &R,
    join: fn(V, &V) -> V,
) -> Vec<V> {
    let mut values = Vec::new();
    for Split { s1, s2 } in splits.filter(|split| split.fits(r1, r2)) {
        let seconds = lexical_values(r2, s2);
        for v1 in lexical_values(r1, s1) {
            values.extend(seconds.iter().map(|v2| join(v1.clone(), v2)));
        }
    }
    values
}
