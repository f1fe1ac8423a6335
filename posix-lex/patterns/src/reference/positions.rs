//! The Okui-Suzuki order as it is defined, on sets of positions. `Value`'s own `Ord` computes the
//! same in linear time. In both, a group is not a position and opaque text is a leaf.
//!
//! The functions on sets are `#[inline]` so that only a crate that calls them compiles them.

use alloc::{collections::BTreeSet, vec, vec::Vec};

use posix_lex_derivatives::{Value, Value as V};

/// The positions of `v`, in lexicographic order. A position is the path to a subvalue: 0 steps
/// into `Left` or the first part of a `Seq`, 1 into `Right` or the second, and n into iteration n.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::pos;
/// use posix_lex::Value;
///
/// let value = Value::Right(Box::new(Value::Stars(vec![Value::Char('a')])));
/// assert_eq!(Vec::from_iter(pos(&value)), [vec![], vec![1], vec![1, 0]]);
/// ```
#[inline]
pub fn pos(v: &Value) -> BTreeSet<Vec<usize>> {
    let under = |n: usize, v: &V| pos(v).into_iter().map(move |p| [vec![n], p].concat());
    let mut positions: BTreeSet<_> = match v {
        V::Empty | V::Char(_) | V::Text(_) => BTreeSet::new(),
        V::Left(v) => under(0, v).collect(),
        V::Right(v) => under(1, v).collect(),
        V::Seq(v1, v2) => under(0, v1).chain(under(1, v2)).collect(),
        V::Stars(vs) => vs
            .iter()
            .enumerate()
            .flat_map(|(n, v)| under(n, v))
            .collect(),
        V::Group(_, v) => pos(v),
    };
    positions.insert(vec![]);
    positions
}

fn at<'v>(v: &'v V, p: &[usize]) -> Option<&'v V> {
    match (v, p) {
        (v, []) => Some(v),
        (V::Left(v), [0, ps @ ..]) => at(v, ps),
        (V::Right(v), [1, ps @ ..]) => at(v, ps),
        (V::Seq(v1, _), [0, ps @ ..]) => at(v1, ps),
        (V::Seq(_, v2), [1, ps @ ..]) => at(v2, ps),
        (V::Stars(vs), [n, ps @ ..]) => at(vs.get(*n)?, ps),
        (V::Group(_, v), ps) => at(v, ps),
        _ => None,
    }
}

/// The number of characters that `v` matches at position `p`. Where `v` has no such position the
/// papers give -1 and this gives `None`, which likewise is less than every length.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::pflat_len;
/// use posix_lex::Value;
///
/// let value = Value::Left(Box::new(Value::Char('a')));
/// assert_eq!(pflat_len(&value, &[0]), Some(1));
/// assert_eq!(pflat_len(&value, &[1]), None);
/// ```
pub fn pflat_len(v: &Value, p: &[usize]) -> Option<usize> {
    at(v, p).map(|v| v.flat().chars().count())
}

/// `v1 ≺ v2`: at the first position where their lengths differ, `v1` has the greater one.
///
/// It implies `v1 < v2`, and for values of one expression and one string it is the same.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::pos_ord;
/// use posix_lex::Value::{Empty, Left, Right};
///
/// assert!(pos_ord(&Left(Box::new(Empty)), &Right(Box::new(Empty))));
/// ```
#[inline]
pub fn pos_ord(v1: &Value, v2: &Value) -> bool {
    pos(v1)
        .union(&pos(v2))
        .find(|p| pflat_len(v1, p) != pflat_len(v2, p))
        .is_some_and(|p| pflat_len(v1, p) > pflat_len(v2, p))
}
