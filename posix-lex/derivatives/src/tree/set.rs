//! Sets of symbols, as sorted ranges that neither overlap nor touch.

use alloc::vec::Vec;

use posix_lex_core::symbol::{Symbol, Unit};

/// The symbols from `first` to `last`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Interval {
    /// The least symbol.
    pub first: Symbol,
    /// The greatest symbol.
    pub last: Symbol,
}

impl Interval {
    /// The interval between two characters or two bytes.
    pub fn new<T: Into<Symbol>>(first: T, last: T) -> Self {
        Self {
            first: first.into(),
            last: last.into(),
        }
    }

    /// The least symbol above the interval. Surrogates are not characters, so they are passed over.
    pub fn after(self) -> Symbol {
        if self.last == 0xD7FF {
            0xE000
        } else {
            self.last + 1
        }
    }
}

/// A set of symbols.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Set(Vec<Interval>);

impl Set {
    /// The union of `intervals`, given in any order.
    pub fn new(mut intervals: Vec<Interval>) -> Self {
        if !intervals.is_sorted() {
            intervals.sort_unstable();
        }
        intervals.dedup_by(|next, kept| {
            let joins = next.first <= kept.after();
            if joins {
                kept.last = kept.last.max(next.last);
            }
            joins
        });
        intervals.shrink_to_fit();
        Self(intervals)
    }

    /// The set from `first` to `last`.
    pub fn range<T: Into<Symbol>>(first: T, last: T) -> Self {
        Self(alloc::vec![Interval::new(first, last)])
    }

    /// The letters, digits and underscore of ASCII.
    pub fn ascii_word() -> Self {
        let ends = [['0', '9'], ['A', 'Z'], ['_', '_'], ['a', 'z']];
        Self(ends.map(|[first, last]| Interval::new(first, last)).into())
    }

    /// The set's intervals, in order.
    pub fn intervals(&self) -> &[Interval] {
        &self.0
    }

    /// Whether `symbol` is in the set.
    #[inline]
    pub fn contains(&self, symbol: Symbol) -> bool {
        // Written out because the derive runs this unoptimised, where `binary_search` is slow.
        let intervals = self.0.as_slice();
        let (mut low, mut high) = (0, intervals.len());
        while low < high {
            let middle = (low + high) / 2;
            if symbol < intervals[middle].first {
                high = middle;
            } else if symbol > intervals[middle].last {
                low = middle + 1;
            } else {
                return true;
            }
        }
        false
    }

    /// Whether the set holds every symbol.
    pub fn is_full(&self, unit: Unit) -> bool {
        self.0 == [Interval::new(0, unit.last())]
    }

    /// The set's intervals, in order.
    pub fn into_intervals(self) -> Vec<Interval> {
        self.0
    }

    /// The characters that are not in the set.
    #[must_use]
    pub fn complement(&self) -> Self {
        let (mut gaps, mut from) = (Vec::with_capacity(self.0.len() + 1), 0);
        for &interval in &self.0 {
            match interval.first {
                first if first <= from => {}
                0xE000 => gaps.push(Interval::new(from, 0xD7FF)),
                first => gaps.push(Interval::new(from, first - 1)),
            }
            from = interval.after();
        }
        if from <= Unit::Char.last() {
            gaps.push(Interval::new(from, Unit::Char.last()));
        }
        Self(gaps)
    }

    /// The symbols that are in both sets.
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        let (mut left, mut right, mut common) = (self.intervals(), other.intervals(), Vec::new());
        while let ([one, ..], [another, ..]) = (left, right) {
            let (first, last) = (one.first.max(another.first), one.last.min(another.last));
            if first <= last {
                common.push(Interval { first, last });
            }
            let passed = if one.last == last {
                &mut left
            } else {
                &mut right
            };
            *passed = &passed[1..];
        }
        Self(common)
    }

    /// The set with `symbol` taken out.
    pub fn without(&self, symbol: Symbol) -> Self {
        let mut kept = Vec::new();
        for &Interval { first, last } in &self.0 {
            if first < symbol {
                kept.push(Interval::new(first, last.min(symbol - 1)));
            }
            if last > symbol {
                kept.push(Interval::new(first.max(symbol + 1), last));
            }
        }
        Self(kept)
    }
}
