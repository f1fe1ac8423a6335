//! Seeded edits of a text, of the kinds that people make.

use std::ops::Range;

use fastrand::Rng;

/// `inserted` in the place of the bytes at `range`.
#[derive(Clone, Debug)]
pub struct Edit {
    pub range: Range<usize>,
    pub inserted: Vec<u8>,
}

impl Edit {
    /// Types one of `keys`, deletes, or pastes a part of `text`: anywhere, at either end, or outside ASCII. With
    /// `utf8` it splits no character.
    pub fn random(rng: &mut Rng, text: &[u8], utf8: bool, keys: &[&str]) -> Self {
        let boundary = |at: usize| {
            let is_inside = |&at: &usize| utf8 && text[at] & 0xC0 == 0x80;
            (at..text.len())
                .find(|at| !is_inside(at))
                .unwrap_or(text.len())
        };
        let anywhere = rng.usize(..=text.len());
        let start = match rng.u8(..10) {
            0 => 0,
            1 => text.len(),
            2 => text.len().saturating_sub(rng.usize(..4)),
            3 => (anywhere..text.len())
                .find(|&at| !text[at].is_ascii())
                .unwrap_or(anywhere),
            _ => anywhere,
        };
        let part = |rng: &mut Rng, start: usize| {
            let most = [1, 2, 8, 200, text.len() + 1][rng.usize(..5)];
            boundary(start)..boundary(start + rng.usize(1..=most))
        };
        let (range, pasted) = (part(rng, start), part(rng, anywhere));
        let key = rng.choice(keys).map_or(&b""[..], |key| key.as_bytes());
        let (removes, inserted) = match rng.u8(..8) {
            0..3 => (false, key),
            3..5 => (true, &b""[..]),
            5 => (true, key),
            _ => (rng.bool(), &text[pasted]),
        };
        Self {
            range: if removes {
                range
            } else {
                range.start..range.start
            },
            inserted: inserted.to_vec(),
        }
    }

    pub fn apply(&self, text: &mut Vec<u8>) {
        text.splice(self.range.clone(), self.inserted.iter().copied());
    }

    /// The edit that undoes this one, which is yet to be applied to `text`.
    pub fn undoing(&self, text: &[u8]) -> Self {
        Self {
            range: self.range.start..self.range.start + self.inserted.len(),
            inserted: text[self.range.clone()].to_vec(),
        }
    }
}
