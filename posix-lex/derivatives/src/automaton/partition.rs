//! The coarsest partition of the symbols that keeps apart all that some sets do.
//!
//! The partitions of the two halves of the sets are merged. Refining by one set at a time would be quadratic for
//! sets that overlap, such as `[a-b]`, `[a-c]`, `[a-d]` and so on.

use alloc::{vec, vec::Vec};

use hashbrown::HashMap;
use posix_lex_core::symbol::{Symbol, Unit};

use crate::tree::Set;

/// Up to so many pairs of classes are numbered in a table, which unoptimised is far quicker than hashing.
const FEW_PAIRS: usize = 4096;

/// Intervals of symbols, each with its class.
pub(super) struct Partition {
    /// The first symbol of each interval.
    pub starts: Vec<Symbol>,
    /// The class of each interval, numbered by first appearance.
    pub classes: Vec<u32>,
    count: usize,
}

impl Partition {
    pub fn new(sets: &[&Set], unit: Unit) -> Self {
        if sets.len() > 1 {
            let (left, right) = sets.split_at(sets.len() / 2);
            return Self::new(left, unit).merge(&Self::new(right, unit));
        }
        let mut starts = vec![0];
        for interval in sets.iter().flat_map(|set| set.intervals()) {
            for start in [interval.first, interval.after()] {
                if start > 0 && start <= unit.last() {
                    starts.push(start);
                }
            }
        }
        Self {
            classes: (0..starts.len() as u32).map(|index| index % 2).collect(),
            count: starts.len().min(2),
            starts,
        }
    }

    fn merge(&self, other: &Self) -> Self {
        let pairs = self.count.saturating_mul(other.count);
        let mut table = vec![None; if pairs <= FEW_PAIRS { pairs } else { 0 }];
        let (table, mut map) = (table.as_mut_slice(), HashMap::new());
        let (mut starts, mut classes, mut count) = (Vec::new(), Vec::new(), 0);
        let (mut left, mut right, mut start) = (0, 0, 0);
        let next = |starts: &[Symbol], index: usize| match starts.get(index + 1) {
            Some(&start) => start,
            None => Symbol::MAX,
        };
        while start != Symbol::MAX {
            let (one, another) = (self.classes[left], other.classes[right]);
            let number = if pairs <= FEW_PAIRS {
                &mut table[one as usize * other.count + another as usize]
            } else {
                map.entry((one, another)).or_insert(None)
            };
            starts.push(start);
            classes.push(*number.get_or_insert_with(|| {
                count += 1;
                count - 1
            }));
            let (left_end, right_end) = (next(&self.starts, left), next(&other.starts, right));
            start = left_end.min(right_end);
            left += usize::from(left_end == start);
            right += usize::from(right_end == start);
        }
        Self {
            starts,
            classes,
            count: count as usize,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tree::Interval;

    #[test]
    fn two_bytes_share_a_class_exactly_if_every_set_has_both_or_neither() {
        for count in [0, 1, 2, 7, 200] {
            let set = |seed: u32| {
                let ends = [seed * 37 % 256, seed * seed % 256];
                let interval = |first: u32| Interval::new(first, (first + seed % 90).min(255));
                Set::new(ends.map(interval).into())
            };
            let sets: Vec<Set> = (0..count).map(set).collect();
            let partition = Partition::new(&Vec::from_iter(&sets), Unit::Byte);
            let mut signatures: Vec<Vec<bool>> = Vec::new();
            for byte in 0..256 {
                let signature = sets.iter().map(|set| set.contains(byte)).collect();
                let known = signatures.iter().position(|other| *other == signature);
                let interval = partition.starts.partition_point(|&start| start <= byte) - 1;
                let class = partition.classes[interval] as usize;
                assert_eq!(class, known.unwrap_or(signatures.len()));
                signatures.extend(known.is_none().then_some(signature));
            }
            assert!(partition.classes.windows(2).all(|pair| pair[0] != pair[1]));
        }
    }
}
