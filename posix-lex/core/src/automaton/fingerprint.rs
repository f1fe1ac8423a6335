//! Names for states that outlast the cache in which they are numbered.

/// A 128-bit hash of a term's structure, the same before and after the arena is cleared.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Fingerprint(pub [u64; 2]);

impl Fingerprint {
    /// The fingerprint of `self` followed by `other`.
    pub fn then(self, other: Self) -> Self {
        // Two Feistel rounds on each side of the merge: a permutation in either argument.
        let shuffle = |[mut low, mut high]: [u64; 2]| {
            low ^= scramble(high);
            high ^= scramble(low);
            [low, high]
        };
        Self(shuffle(Self(shuffle(self.0)).plus(other).0))
    }

    /// The fingerprint of `self` followed by a number.
    pub fn with(self, number: u64) -> Self {
        self.then(Self([number, 0]))
    }

    /// Combines two fingerprints in a way that ignores their order.
    pub fn plus(self, other: Self) -> Self {
        Self([
            self.0[0].wrapping_add(other.0[0]),
            self.0[1].wrapping_add(other.0[1]),
        ])
    }
}

/// The finaliser of SplitMix64 (Steele, Lea and Flood 2014).
fn scramble(mut bits: u64) -> u64 {
    bits = bits.wrapping_add(0x9E37_79B9_7F4A_7C15);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^ (bits >> 31)
}
