//! A hash map that is filled, thinned out in place, and filled again.
//!
//! The entries lie in a list of their own, so its memory is close to what they take, even while it grows.

use alloc::{boxed::Box, vec::Vec};
use core::hash::{BuildHasher, Hash};

use hashbrown::{DefaultHashBuilder, HashTable};

/// A map from `K` to `V`. Most never get an entry, and are then one word.
#[derive(Debug)]
pub(crate) struct Table<K, V>(Option<Box<Filled<K, V>>>);

#[derive(Debug)]
struct Filled<K, V> {
    entries: Vec<(K, V)>,
    /// The places of the entries.
    index: HashTable<usize>,
    hasher: DefaultHashBuilder,
}

impl<K, V> Default for Table<K, V> {
    fn default() -> Self {
        Self(None)
    }
}

impl<K: Copy + Eq + Hash, V: Copy> Table<K, V> {
    /// The most bytes that an entry takes, with the room to grow. The index has up to 16 slots for 7 entries, and
    /// half as many again while it moves.
    pub const ENTRY_BYTES: usize = size_of::<(K, V)>() * 5 / 4 + (size_of::<usize>() + 1) * 24 / 7;

    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |filled| filled.entries.len())
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn get(&self, key: &K) -> Option<&V> {
        let filled = self.0.as_ref()?;
        Some(&filled.entries[filled.place(key)?].1)
    }

    /// The value of `key`, which starts out as `first`.
    pub fn entry(&mut self, key: K, first: V) -> &mut V {
        let filled = self.0.get_or_insert_with(|| {
            Box::new(Filled {
                entries: Vec::new(),
                index: HashTable::new(),
                hasher: DefaultHashBuilder::default(),
            })
        });
        let place = filled.place(&key).unwrap_or_else(|| {
            push_sparingly(&mut filled.entries, (key, first));
            filled.note_next()
        });
        &mut filled.entries[place].1
    }

    /// Replaces each entry by what `change` makes of it, if anything. Those that then have one key are merged.
    pub fn rebuild(&mut self, change: impl Fn(K, V) -> Option<(K, V)>, merge: impl Fn(&mut V, V)) {
        let Some(filled) = &mut self.0 else {
            return;
        };
        filled.index = HashTable::new();
        for old in 0..filled.entries.len() {
            let (key, value) = filled.entries[old];
            let Some((key, value)) = change(key, value) else {
                continue;
            };
            if let Some(place) = filled.place(&key) {
                merge(&mut filled.entries[place].1, value);
            } else {
                filled.entries[filled.index.len()] = (key, value);
                filled.note_next();
            }
        }
        filled.entries.truncate(filled.index.len());
        filled.entries.shrink_to_fit();
    }
}

impl<K: Copy + Eq + Hash, V> Filled<K, V> {
    #[inline(never)]
    fn place(&self, key: &K) -> Option<usize> {
        let hash = self.hasher.hash_one(key);
        (self
            .index
            .find(hash, |&place| self.entries[place].0 == *key))
        .copied()
    }

    /// Adds the first entry that the index lacks, and returns its place.
    #[inline(never)]
    fn note_next(&mut self) -> usize {
        let place = self.index.len();
        let hash = |&place: &usize| self.hasher.hash_one(self.entries[place].0);
        self.index.insert_unique(hash(&place), place, hash);
        place
    }
}

/// Adds `item` to a `list` that can be as long as the input, and so grows by only a quarter at a time.
pub(crate) fn push_sparingly<T>(list: &mut Vec<T>, item: T) {
    if list.len() == list.capacity() {
        list.reserve_exact(4.max(list.len() / 4));
    }
    list.push(item);
}

#[cfg(test)]
mod tests {
    use alloc::collections::BTreeMap;

    use super::*;

    #[test]
    fn a_table_holds_what_a_tree_does_through_growing_and_rebuilding() {
        let mut rng = fastrand::Rng::with_seed(0);
        let (mut table, mut model) = (Table::<u32, u64>::default(), BTreeMap::<u32, u64>::new());
        for _ in 0..30 {
            for _ in 0..rng.usize(..600) {
                let (key, more) = (rng.u32(..1000), rng.u64(..100));
                *table.entry(key, 0) += more;
                *model.entry(key).or_default() += more;
            }
            let change = |key: u32, value| (!key.is_multiple_of(5)).then_some((key / 3, value));
            table.rebuild(change, |sum, more| *sum += more);
            for (key, value) in core::mem::take(&mut model) {
                if let Some((key, value)) = change(key, value) {
                    *model.entry(key).or_default() += value;
                }
            }
            assert_eq!(table.len(), model.len());
            assert!((0..1000).all(|key| table.get(&key) == model.get(&key)));
        }
    }
}
