//! Sets of characters. The papers write one as an alternation, which would give it bits and a
//! nested value; here it is a leaf, as it is in a [`Regex`](crate::Regex).

use alloc::sync::Arc;
use core::{fmt, ops::RangeInclusive};

use posix_lex_derivatives::tree::{Interval, Set};

/// A set of characters, for [`Rexp::Class`](super::Rexp::Class). Cloning takes constant time.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{Class, Rexp};
///
/// let hex = Rexp::Class(Class::new(['a'..='f', '0'..='9']));
/// assert_eq!(hex.to_string(), "[0-9a-f]");
/// assert_eq!("[a-f0-9]".parse(), Ok(hex));
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Class(pub(super) Arc<Set>);

impl Class {
    /// The union of `ranges`, which may overlap, be empty, and come in any order.
    ///
    /// ```
    /// # use posix_lex_patterns as posix_lex;
    /// use posix_lex::reference::Class;
    ///
    /// assert_eq!(Class::new(['c'..='z', 'a'..='m', '9'..='0']), Class::new(['a'..='z']));
    /// ```
    pub fn new(ranges: impl IntoIterator<Item = RangeInclusive<char>>) -> Class {
        let intervals = ranges
            .into_iter()
            .filter(|range| !range.is_empty())
            .map(|range| Interval::new(*range.start(), *range.end()));
        Class(Arc::new(Set::new(intervals.collect())))
    }

    /// Whether `c` is in the set.
    ///
    /// ```
    /// # use posix_lex_patterns as posix_lex;
    /// use posix_lex::reference::Class;
    ///
    /// assert!(Class::new(['a'..='z']).contains('q'));
    /// ```
    pub fn contains(&self, c: char) -> bool {
        self.0.contains(c.into())
    }

    /// The fewest ranges that make up the set, in order.
    ///
    /// ```
    /// # use posix_lex_patterns as posix_lex;
    /// use posix_lex::reference::Class;
    ///
    /// assert!(Class::new(['b'..='c', 'a'..='a']).ranges().eq(['a'..='c']));
    /// ```
    pub fn ranges(&self) -> impl Iterator<Item = RangeInclusive<char>> {
        self.0.intervals().iter().map(|interval| {
            // An end that is a surrogate moves inwards to the nearest character.
            let first = char::from_u32(interval.first).unwrap_or('\u{E000}');
            first..=char::from_u32(interval.last).unwrap_or('\u{D7FF}')
        })
    }
}

impl fmt::Debug for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.ranges()).finish()
    }
}
