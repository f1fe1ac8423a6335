//! Sulzmann and Lu's lexer: take a derivative per character, make a value for the empty string,
//! and inject the characters back into it, last first.

use alloc::vec;

use posix_lex_derivatives::{Value, Value as V};

use super::build::{left, right, seq, stars_add};
use super::{Rexp, Rexp as R};

/// Whether `r` matches the empty string.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{Rexp, nullable};
///
/// assert!(nullable(&Rexp::star(Rexp::Zero)));
/// ```
pub fn nullable(r: &Rexp) -> bool {
    match r {
        R::Zero => false,
        R::One => true,
        R::Char(_) => false,
        R::Class(_) => false,
        R::Alt(r1, r2) => nullable(r1) || nullable(r2),
        R::Seq(r1, r2) => nullable(r1) && nullable(r2),
        R::Star(_) => true,
        R::Rep(r, b) => b.lower() == 0 || nullable(r),
    }
}

/// Brzozowski's derivative `r\c`, which matches `s` just when `r` matches `c` followed by `s`.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{Rexp, der};
///
/// assert_eq!(der('a', &Rexp::literal("ab")), Rexp::seq(Rexp::One, Rexp::Char('b')));
/// ```
pub fn der(c: char, r: &Rexp) -> Rexp {
    match r {
        R::Zero => R::Zero,
        R::One => R::Zero,
        R::Char(d) if c == *d => R::One,
        R::Char(_) => R::Zero,
        R::Class(set) if set.contains(c) => R::One,
        R::Class(_) => R::Zero,
        R::Alt(r1, r2) => R::alt(der(c, r1), der(c, r2)),
        R::Seq(r1, r2) if nullable(r1) => R::alt(R::seq(der(c, r1), r2.clone()), der(c, r2)),
        R::Seq(r1, r2) => R::seq(der(c, r1), r2.clone()),
        R::Star(r) => R::seq(der(c, r), R::star(r.clone())),
        R::Rep(_, b) if b.is_spent() => R::Zero,
        R::Rep(r, b) => R::seq(der(c, r), R::rep(r.clone(), b.after_one())),
    }
}

/// The derivative by each character of `s` in turn.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{Rexp, ders, nullable};
///
/// assert!(nullable(&ders(&Rexp::literal("ab"), "ab")));
/// ```
pub fn ders(r: &Rexp, s: &str) -> Rexp {
    s.chars().fold(r.clone(), |r, c| der(c, &r))
}

/// The POSIX value of `r` for the empty string.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{Rexp, mkeps};
///
/// assert_eq!(mkeps(&Rexp::alt(Rexp::Char('a'), Rexp::One)).to_string(), "Right(Empty)");
/// ```
///
/// # Panics
///
/// If `r` is not [`nullable`].
pub fn mkeps(r: &Rexp) -> Value {
    match r {
        R::One => V::Empty,
        R::Alt(r1, _) if nullable(r1) => left(mkeps(r1)),
        R::Alt(_, r2) => right(mkeps(r2)),
        R::Seq(r1, r2) => seq(mkeps(r1), mkeps(r2)),
        R::Star(_) => V::Stars(vec![]),
        R::Rep(r, b) => V::Stars((0..b.lower()).map(|_| mkeps(r)).collect()),
        R::Zero | R::Char(_) | R::Class(_) => panic!("mkeps needs a nullable expression"),
    }
}

/// Turns a value of `der(c, r)` into a value of `r` whose string has `c` in front.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{Rexp, der, inj, mkeps};
///
/// let r = Rexp::star(Rexp::Char('a'));
/// assert_eq!(inj(&r, 'a', &mkeps(&der('a', &r))).to_string(), "Stars[Char 'a']");
/// ```
///
/// # Panics
///
/// It may, if `v` does not inhabit `der(c, r)`.
pub fn inj(r: &Rexp, c: char, v: &Value) -> Value {
    match (r, v) {
        (R::Char(_), V::Empty) => V::Char(c),
        (R::Class(_), V::Empty) => V::Char(c),
        (R::Alt(r1, _), V::Left(v1)) => left(inj(r1, c, v1)),
        (R::Alt(_, r2), V::Right(v2)) => right(inj(r2, c, v2)),
        (R::Seq(r1, _), V::Seq(v1, v2)) => seq(inj(r1, c, v1), V::clone(v2)),
        // The papers' `Left (Seq v1 v2)`: a box cannot be matched through, so use the arm above.
        (R::Seq(..), V::Left(v)) => inj(r, c, v),
        (R::Seq(r1, r2), V::Right(v2)) => seq(mkeps(r1), inj(r2, c, v2)),
        (R::Star(r), V::Seq(v, vs)) => stars_add(inj(r, c, v), vs),
        (R::Rep(r, _), V::Seq(v, vs)) => stars_add(inj(r, c, v), vs),
        _ => panic!("{v} is not a value of the derivative of {r} by {c:?}"),
    }
}

/// The POSIX value of `r` for `s`, by derivatives and injection with no simplification.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{Rexp, lexer};
///
/// let r = Rexp::literal("ab");
/// assert_eq!(lexer(&r, "ab").unwrap().to_string(), "Seq(Char 'a', Char 'b')");
/// assert_eq!(lexer(&r, "a"), None);
/// ```
pub fn lexer(r: &Rexp, s: &str) -> Option<Value> {
    let mut rest = s.chars();
    match rest.next() {
        None => nullable(r).then(|| mkeps(r)),
        Some(c) => lexer(&der(c, r), rest.as_str()).map(|v| inj(r, c, &v)),
    }
}
