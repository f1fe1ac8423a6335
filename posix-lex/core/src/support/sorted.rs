//! A small ordered map. Every type of `BTreeMap`, and every call of a stable sort, adds tenths of a second to
//! each user's first build.

use alloc::vec::Vec;

/// A map whose entries lie in the order of their keys. Inserting takes linear time.
#[derive(Clone, Debug)]
pub struct SortedMap<K, V>(Vec<(K, V)>);

impl<K, V> Default for SortedMap<K, V> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<K: Ord, V> SortedMap<K, V> {
    fn find(&self, key: &K) -> Result<usize, usize> {
        self.0.binary_search_by(|(other, _)| other.cmp(key))
    }

    /// The value of `key`, if it has one.
    pub fn get(&self, key: &K) -> Option<&V> {
        Some(&self.0[self.find(key).ok()?].1)
    }

    /// The value of `key`, which starts out as the default.
    pub fn entry(&mut self, key: K) -> &mut V
    where
        V: Default,
    {
        let found = self.find(&key);
        let index = found.unwrap_or_else(|index| index);
        if found.is_err() {
            self.0.insert(index, (key, V::default()));
        }
        &mut self.0[index].1
    }

    /// The entries, in order.
    pub fn iter(&self) -> impl Iterator<Item = (&K, &V)> {
        self.0.iter().map(|(key, value)| (key, value))
    }
}

impl<K, T> SortedMap<K, Vec<T>> {
    /// The items of all the lists, in the order of their keys.
    pub fn flatten(self) -> Vec<T> {
        let mut all = Vec::new();
        for (_, mut items) in self.0 {
            all.append(&mut items);
        }
        all
    }
}
