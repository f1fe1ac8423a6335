//! The injecting lexer with simplification. Each simplified expression comes with a rectification
//! function, which turns its values into values of the expression it replaced.

use alloc::boxed::Box;

use posix_lex_derivatives::{Value, Value as V};

use super::build::{left, right, seq};
use super::{Rexp, Rexp as R, der, inj, mkeps, nullable};

type Rectify = Box<dyn Fn(&V) -> V>;

struct Simplified {
    r: R,
    f: Rectify,
}

fn f_left(f: Rectify) -> Rectify {
    Box::new(move |v| left(f(v)))
}

fn f_right(f: Rectify) -> Rectify {
    Box::new(move |v| right(f(v)))
}

fn f_alt(f1: Rectify, f2: Rectify) -> Rectify {
    Box::new(move |v| match v {
        V::Left(v1) => left(f1(v1)),
        V::Right(v2) => right(f2(v2)),
        _ => unreachable!("{v} is not the value of an alternative"),
    })
}

fn f_seq1(f1: Rectify, f2: Rectify) -> Rectify {
    Box::new(move |v| seq(f1(&V::Empty), f2(v)))
}

fn f_seq2(f1: Rectify, f2: Rectify) -> Rectify {
    Box::new(move |v| seq(f1(v), f2(&V::Empty)))
}

fn f_seq(f1: Rectify, f2: Rectify) -> Rectify {
    Box::new(move |v| match v {
        V::Seq(v1, v2) => seq(f1(v1), f2(v2)),
        _ => unreachable!("{v} is not the value of a sequence"),
    })
}

fn f_undefined() -> Rectify {
    Box::new(|_| unreachable!("Zero has no values"))
}

fn with(r: R, f: Rectify) -> Simplified {
    Simplified { r, f }
}

fn simp_alt(s1: Simplified, s2: Simplified) -> Simplified {
    match (s1.r, s2.r) {
        (R::Zero, r2) => with(r2, f_right(s2.f)),
        (r1, R::Zero) => with(r1, f_left(s1.f)),
        (r1, r2) => with(R::alt(r1, r2), f_alt(s1.f, s2.f)),
    }
}

fn simp_seq(s1: Simplified, s2: Simplified) -> Simplified {
    match (s1.r, s2.r) {
        (R::One, r2) => with(r2, f_seq1(s1.f, s2.f)),
        (r1, R::One) => with(r1, f_seq2(s1.f, s2.f)),
        (R::Zero, _) => with(R::Zero, f_undefined()),
        (_, R::Zero) => with(R::Zero, f_undefined()),
        (r1, r2) => with(R::seq(r1, r2), f_seq(s1.f, s2.f)),
    }
}

fn simp(r: &R) -> Simplified {
    match r {
        R::Alt(r1, r2) => simp_alt(simp(r1), simp(r2)),
        R::Seq(r1, r2) => simp_seq(simp(r1), simp(r2)),
        _ => with(r.clone(), Box::new(V::clone)),
    }
}

/// [`lexer`](super::lexer), with `Zero` and `One` simplified out of each derivative and the value
/// rectified before each injection.
///
/// Duplicate alternatives stay, so the derivatives of `(a|aa)*` still grow without bound.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{Rexp, lexer, slexer};
///
/// let r = Rexp::star(Rexp::alt(Rexp::literal("a"), Rexp::literal("aa")));
/// assert_eq!(slexer(&r, "aaa"), lexer(&r, "aaa"));
/// ```
pub fn slexer(r: &Rexp, s: &str) -> Option<Value> {
    let mut rest = s.chars();
    match rest.next() {
        None => nullable(r).then(|| mkeps(r)),
        Some(c) => {
            let Simplified { r: rs, f } = simp(&der(c, r));
            slexer(&rs, rest.as_str()).map(|v| inj(r, c, &f(&v)))
        }
    }
}
