//! The perfect hash by which the direct path tells keywords from names, and finds operators of two bytes. The
//! derive fills the table, and the runtime reads it.

use alloc::{vec, vec::Vec};

use crate::direct::entry::Reading;

/// The bytes of a word that its [`Key`] holds.
pub const KEY_BYTES: usize = 8;

/// A word with a key is shorter than this.
pub const MAX_WORD: usize = 64;

/// The bits of each byte that are kept where case is ignored.
pub const FOLDED: u8 = !0x20;

/// Up to so many keywords are placed by the multiplication alone.
const FEW: usize = 64;

/// How many multipliers are tried for each size of table.
const TRIES: usize = 400;

/// A word of ASCII letters: all of it, or the first [`KEY_BYTES`] and the length of a longer one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key(pub u64);

/// What a key takes from a word of each length.
struct Cuts {
    /// The bits of the first bytes that belong to the word.
    kept: [u64; MAX_WORD],
    /// A length past [`KEY_BYTES`], spread over the bits that ASCII leaves free.
    length: [u64; MAX_WORD],
}

const CUTS: &Cuts = &{
    let mut cuts = Cuts {
        kept: [0; MAX_WORD],
        length: [0; MAX_WORD],
    };
    let mut at = 0;
    while at < MAX_WORD * KEY_BYTES {
        let (len, byte) = (at / KEY_BYTES, at % KEY_BYTES);
        if byte < len {
            cuts.kept[len] |= 0xFF << (8 * byte);
        }
        if len > KEY_BYTES {
            cuts.length[len] |= (len as u64 >> byte & 1) << (8 * byte + 7);
        }
        at += 1;
    }
    cuts
};

impl Key {
    /// Stands in an empty slot. No length sets all the free bits.
    const NONE: Self = Self(u64::MAX);

    /// The key of the word of `len` bytes that `head` starts with.
    #[inline(always)]
    pub fn new(head: [u8; KEY_BYTES], len: usize, folds: bool) -> Self {
        let case = u64::from_le_bytes([if folds { FOLDED } else { u8::MAX }; KEY_BYTES]);
        let len = len % MAX_WORD;
        Self(u64::from_le_bytes(head) & case & CUTS.kept[len] | CUTS.length[len])
    }
}

/// A table of keywords. Its slices are bytes because rustc reads a byte string fastest, and each holds a
/// power of two of little-endian numbers.
#[derive(Clone, Copy, Debug)]
pub struct Keywords<'a> {
    /// What a key is multiplied by.
    pub multiplier: u64,
    /// For each bucket, the `u16` by which its keys are moved. A small table has no buckets.
    pub moves: &'a [u8],
    /// The [`Key`] in each slot.
    pub keys: &'a [u8],
    /// The [`Reading`] in each slot.
    pub readings: &'a [u8],
}

/// What stands in the slot of some key.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    /// Whether it is that key.
    pub is_hit: bool,
    /// The slot's token.
    pub reading: Reading,
}

impl Keywords<'_> {
    /// Looks for `key`, with no branch.
    #[inline(always)]
    pub fn get(&self, key: Key) -> Slot {
        let (moves, keys) = (self.moves.as_chunks().0, self.keys.as_chunks().0);
        let hash = Hash::new(key, self.multiplier);
        let mut slot = hash.slot(keys.len());
        if !moves.is_empty() {
            slot ^= usize::from(u16::from_le_bytes(moves[hash.bucket(moves.len())]));
            slot &= keys.len() - 1;
        }
        Slot {
            is_hit: u64::from_le_bytes(keys[slot]) == key.0,
            reading: Reading::decode(&self.readings.as_chunks().0[slot]),
        }
    }
}

#[derive(Clone, Copy)]
struct Hash(u64);

impl Hash {
    #[inline(always)]
    fn new(key: Key, multiplier: u64) -> Self {
        Self(key.0.wrapping_mul(multiplier))
    }

    /// The highest bits, which depend on all of the key.
    #[inline(always)]
    fn slot(self, slots: usize) -> usize {
        (self.0 >> (u64::BITS - slots.trailing_zeros())) as usize
    }

    #[inline(always)]
    fn bucket(self, buckets: usize) -> usize {
        (self.0 >> 42) as usize & (buckets - 1)
    }
}

/// A word that is not what its first byte suggests.
#[derive(Clone, Copy, Debug)]
pub struct Keyword {
    /// Its key, which no other keyword has.
    pub key: Key,
    /// Its token, or [`Reading::NONE`] if the key does not settle that.
    pub reading: Reading,
}

/// The owner of a [`Keywords`].
#[derive(Debug)]
pub struct Table {
    multiplier: u64,
    moves: Vec<u8>,
    keys: Vec<u8>,
    readings: Vec<u8>,
}

impl Table {
    /// Gives each of `keywords` a slot of its own, unless none of the multipliers tried does.
    pub fn new(keywords: &[Keyword]) -> Option<Self> {
        let count = keywords.len();
        let buckets = if count > FEW {
            count.next_power_of_two() / 2
        } else {
            0
        };
        let least = (count + count / 4).next_power_of_two().max(2);
        let mut multiplier: u64 = 0;
        (0..6)
            .map(|doublings| least << doublings)
            .take_while(|&slots| slots <= 1 << u16::BITS)
            .flat_map(|slots| core::iter::repeat_n(slots, TRIES))
            .find_map(|slots| {
                // Any odd numbers serve. This generator is Knuth's, from MMIX.
                multiplier = multiplier
                    .wrapping_mul(6_364_136_223_846_793_005)
                    .wrapping_add(1_442_695_040_888_963_407);
                Self::place(keywords, multiplier | 1, slots, buckets)
            })
    }

    /// Places the fullest buckets first, each with the first move that finds its keys free slots.
    fn place(keywords: &[Keyword], multiplier: u64, slots: usize, buckets: usize) -> Option<Self> {
        let mut members = vec![Vec::new(); buckets.max(1)];
        for &keyword in keywords {
            let hash = Hash::new(keyword.key, multiplier);
            let (bucket, slot) = (&mut members[hash.bucket(buckets.max(1))], hash.slot(slots));
            if bucket.iter().any(|&(other, _)| other == slot) {
                return None;
            }
            bucket.push((slot, keyword));
        }
        let mut keys = vec![Key::NONE.0.to_le_bytes(); slots];
        let (mut readings, mut moves) = (vec![[0; 4]; slots], vec![[0; 2]; members.len()]);
        for size in (1..=members.iter().map(Vec::len).max()?).rev() {
            for (bucket, moved) in members.iter().zip(&mut moves) {
                if bucket.len() == size {
                    let is_free = |slot: usize| keys[slot] == Key::NONE.0.to_le_bytes();
                    let by = (0..slots).find(|by| bucket.iter().all(|(at, _)| is_free(at ^ by)))?;
                    *moved = (by as u16).to_le_bytes();
                    for (at, keyword) in bucket {
                        keys[at ^ by] = keyword.key.0.to_le_bytes();
                        readings[at ^ by] = keyword.reading.encode(0);
                    }
                }
            }
        }
        moves.truncate(buckets);
        Some(Self {
            multiplier,
            moves: moves.into_flattened(),
            keys: keys.into_flattened(),
            readings: readings.into_flattened(),
        })
    }

    /// The table, in the form that is read and emitted.
    pub fn keywords(&self) -> Keywords<'_> {
        Keywords {
            multiplier: self.multiplier,
            moves: &self.moves,
            keys: &self.keys,
            readings: &self.readings,
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::format;

    use super::*;
    use crate::direct::action::Action;

    fn key(word: &str, folds: bool) -> Key {
        let head = format!("{word}(garbage");
        Key::new(*head.as_bytes().first_chunk().unwrap(), word.len(), folds)
    }

    #[test]
    fn every_length_has_a_key_of_its_own_and_case_counts_unless_it_is_folded() {
        let mut keys = Vec::from_iter((1..MAX_WORD).map(|len| key(&"a".repeat(len), false)));
        keys.push(Key::NONE);
        keys.sort_unstable();
        keys.dedup();
        assert_eq!(keys.len(), MAX_WORD);
        assert_ne!(key("if", false), key("iF", false));
        assert_eq!(key("if", true), key("iF", true));
    }

    #[test]
    fn tables_of_any_size_find_their_keywords_and_no_other_word() {
        for count in [1, 2, 20, FEW, FEW + 1, 600, 5000] {
            let word = |index: usize| key(&format!("w{}", index * 7919), false);
            let reading = |index: usize| Reading {
                action: Action(index as u32),
                ..Reading::NONE
            };
            let keyword = |index| Keyword {
                key: word(index),
                reading: reading(index),
            };
            let table = Table::new(&Vec::from_iter((0..count).map(keyword))).unwrap();
            for index in 0..count + 1000 {
                let slot = table.keywords().get(word(index));
                assert_eq!(slot.is_hit, index < count);
                assert!(!slot.is_hit || slot.reading == reading(index));
            }
        }
    }
}
