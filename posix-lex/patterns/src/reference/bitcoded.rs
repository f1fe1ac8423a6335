//! The bitcoded lexer. Derivatives record each choice in their annotations as they go, so the
//! backward pass of injections gives way to decoding one string of bits.

use alloc::{vec, vec::Vec};
use core::{slice, str::Chars};

use posix_lex_derivatives::Bit::{self, S, Z};
use posix_lex_derivatives::{Code, Value, Value as V};

use super::arexp::{append, aseq};
use super::build::{left, right, seq};
use super::{ARexp, ARexp as A, Rexp, Rexp as R, fuse, intern};

/// Whether `r` matches the empty string.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{ARexp, bnullable};
///
/// assert!(bnullable(&ARexp::One(vec![])));
/// ```
pub fn bnullable(r: &ARexp) -> bool {
    match r {
        A::Zero => false,
        A::One(_) => true,
        A::Char(..) => false,
        A::Class(..) => false,
        A::Alts(_, rs) => rs.iter().any(bnullable),
        A::Seq(_, r1, r2) => bnullable(r1) && bnullable(r2),
        A::Star(..) => true,
        A::Rep(_, r, b) => b.lower() == 0 || bnullable(r),
    }
}

/// The bits along the POSIX path through `r` for the empty string.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{Bounds, Rexp, bmkeps, intern};
///
/// let r = Rexp::rep(Rexp::alt(Rexp::Char('a'), Rexp::One), Bounds::exactly(2));
/// assert_eq!(bmkeps(&intern(&r)).to_string(), "ZSZSS");
/// ```
///
/// # Panics
///
/// If `r` is not [`bnullable`].
pub fn bmkeps(r: &ARexp) -> Code {
    Code::from(empty_path(r))
}

fn empty_path(r: &A) -> Vec<Bit> {
    match r {
        A::One(bs) => bs.clone(),
        A::Alts(bs, rs) => append(bs, &empty_path_alts(rs)),
        A::Seq(bs, r1, r2) => [bs.clone(), empty_path(r1), empty_path(r2)].concat(),
        A::Star(bs, _) => append(bs, &[S]),
        A::Rep(bs, r, b) => {
            let padding = (0..b.lower()).flat_map(|_| append(&[Z], &empty_path(r)));
            [bs.clone(), padding.collect(), vec![S]].concat()
        }
        A::Zero | A::Char(..) | A::Class(..) => panic!("bmkeps needs a nullable expression"),
    }
}

fn empty_path_alts(rs: &[A]) -> Vec<Bit> {
    match rs {
        [r, ..] if bnullable(r) => empty_path(r),
        [_, rs @ ..] => empty_path_alts(rs),
        [] => panic!("bmkeps needs a nullable expression"),
    }
}

/// The derivative of `r` by `c`, with the choices that reading `c` makes added to its bits.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{Rexp, bder, der, erase, intern};
///
/// let r = Rexp::star(Rexp::literal("ab"));
/// assert_eq!(erase(&bder('a', &intern(&r))), der('a', &r));
/// ```
pub fn bder(c: char, r: &ARexp) -> ARexp {
    match r {
        A::Zero => A::Zero,
        A::One(_) => A::Zero,
        A::Char(bs, d) if c == *d => A::One(bs.clone()),
        A::Char(..) => A::Zero,
        A::Class(bs, set) if set.contains(c) => A::One(bs.clone()),
        A::Class(..) => A::Zero,
        A::Alts(bs, rs) => A::Alts(bs.clone(), rs.iter().map(|r| bder(c, r)).collect()),
        A::Seq(bs, r1, r2) if bnullable(r1) => {
            let in_first = aseq(&[], bder(c, r1), r2.clone());
            let in_second = fuse(bmkeps(r1).as_slice(), bder(c, r2));
            A::Alts(bs.clone(), vec![in_first, in_second])
        }
        A::Seq(bs, r1, r2) => aseq(bs, bder(c, r1), r2.clone()),
        A::Star(bs, r) => aseq(&append(bs, &[Z]), bder(c, r), A::Star(vec![], r.clone())),
        A::Rep(_, _, b) if b.is_spent() => A::Zero,
        A::Rep(bs, r, b) => {
            let rest = A::Rep(vec![], r.clone(), b.after_one());
            aseq(bs, fuse(&[Z], bder(c, r)), rest)
        }
    }
}

/// [`bder`] by each character of `s` in turn.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{Rexp, bders, bmkeps, intern};
///
/// let r = intern(&Rexp::star(Rexp::Char('a')));
/// assert_eq!(bmkeps(&bders(&r, "aa")).to_string(), "ZZS");
/// ```
pub fn bders(r: &ARexp, s: &str) -> ARexp {
    s.chars().fold(r.clone(), |r, c| bder(c, &r))
}

/// The value of `r` that has this code: the inverse of [`Value::code`](posix_lex_derivatives::Value::code).
///
/// `None` if the bits run out, are left over, lead to a `Zero`, or break a repetition's bounds;
/// and if they lead to a class, which takes [`decode_with`].
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{Rexp, decode};
/// use posix_lex::{Bit, Code};
///
/// let r = Rexp::star(Rexp::Char('a'));
/// let value = decode(&Code::from(vec![Bit::Z, Bit::S]), &r).unwrap();
/// assert_eq!(value.to_string(), "Stars[Char 'a']");
/// assert_eq!(decode(&Code::from(vec![Bit::Z]), &r), None);
/// ```
pub fn decode(code: &Code, r: &Rexp) -> Option<Value> {
    decode_all(code, r, "")
}

/// [`decode`], for a code that came from matching `s`, which says what each class matched.
///
/// `None` also if the value would not flatten to `s`.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{Rexp, decode, decode_with};
/// use posix_lex::{Bit, Code};
///
/// let (code, r) = (Code::from(vec![Bit::Z, Bit::S]), "[0-9]*".parse::<Rexp>()?);
/// assert_eq!(decode_with(&code, &r, "7").unwrap().to_string(), "Stars[Char '7']");
/// assert_eq!(decode_with(&code, &r, "77"), None);
/// assert_eq!(decode(&code, &r), None);
/// # Ok::<(), posix_lex::PatternError>(())
/// ```
pub fn decode_with(code: &Code, r: &Rexp, s: &str) -> Option<Value> {
    decode_all(code, r, s).filter(|v| v.flat() == s)
}

/// What is left to decode.
struct Rest<'a> {
    bits: slice::Iter<'a, Bit>,
    chars: Chars<'a>,
}

fn decode_all(code: &Code, r: &R, s: &str) -> Option<V> {
    let mut rest = Rest {
        bits: code.as_slice().iter(),
        chars: s.chars(),
    };
    decode_prefix(&mut rest, r).filter(|_| rest.bits.next().is_none())
}

/// The papers' `decode'`. The bits that it would return stay in `rest`.
fn decode_prefix(rest: &mut Rest<'_>, r: &R) -> Option<V> {
    match r {
        R::Zero => None,
        R::One => Some(V::Empty),
        R::Char(c) => {
            rest.chars.next();
            Some(V::Char(*c))
        }
        R::Class(set) => rest.chars.next().filter(|&c| set.contains(c)).map(V::Char),
        R::Alt(r1, r2) => match rest.bits.next()? {
            Z => decode_prefix(rest, r1).map(left),
            S => decode_prefix(rest, r2).map(right),
        },
        R::Seq(r1, r2) => Some(seq(decode_prefix(rest, r1)?, decode_prefix(rest, r2)?)),
        R::Star(r) => decode_iterations(rest, r).map(V::Stars),
        R::Rep(r, b) => decode_iterations(rest, r)
            .filter(|vs| b.contains(vs.len()))
            .map(V::Stars),
    }
}

/// A loop where the papers recurse, so that the stack does not grow with the input.
fn decode_iterations(rest: &mut Rest<'_>, r: &R) -> Option<Vec<V>> {
    let mut vs = Vec::new();
    loop {
        match rest.bits.next()? {
            Z => vs.push(decode_prefix(rest, r)?),
            S => return Some(vs),
        }
    }
}

/// The POSIX value of `r` for `s`, by bitcoded derivatives with no simplification.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{Rexp, blexer, lexer};
///
/// let r = Rexp::star(Rexp::alt(Rexp::literal("a"), Rexp::literal("aa")));
/// assert_eq!(blexer(&r, "aaa"), lexer(&r, "aaa"));
/// ```
pub fn blexer(r: &Rexp, s: &str) -> Option<Value> {
    match bders(&intern(r), s) {
        last if bnullable(&last) => decode_with(&bmkeps(&last), r, s),
        _ => None,
    }
}
