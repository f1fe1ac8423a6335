//! The searches by which the direct path passes a run of bytes on which a state stays as it is.
//!
//! They are inlined only in optimised builds. Unoptimised, every copy would cost compile time and add
//! its variables to one stack frame.

use super::vector::{VECTOR, Vector};

/// A bit for each byte of `chunk` that lies in one of `ranges`, or with `LETTERS` is an ASCII letter; or if
/// `INVERTED`, for each that does not.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn mask<const INVERTED: bool, const LETTERS: bool>(
    chunk: &[u8; VECTOR],
    ranges: &[[u8; 2]],
) -> u32 {
    let bytes = Vector::new(*chunk);
    let mut outside = if LETTERS {
        beyond(bytes.or(Vector::splat(0x20)), b'a', b'z')
    } else {
        Vector::splat(u8::MAX)
    };
    for &[first, last] in ranges {
        outside = outside.and(beyond(bytes, first, last));
    }
    outside.signs() ^ if INVERTED { 0 } else { 0xFFFF }
}

/// Sets the highest bit of each byte that does not lie from `first` to `last`.
#[inline(always)]
fn beyond(bytes: Vector, first: u8, last: u8) -> Vector {
    let (above, width) = (bytes.wrapping_sub(Vector::splat(first)), last - first);
    match width {
        0 => bytes
            .equals(Vector::splat(first))
            .xor(Vector::splat(u8::MAX)),
        1..0x80 => above.saturating_add(Vector::splat(0x7F - width)),
        0x80.. => above.saturating_sub(Vector::splat(width - 0x7F)),
    }
}

/// The first position from `at` whose byte `stops` gives a bit for, or else the end. `at` is at most the
/// length of `input`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn search(input: &[u8], at: usize, stops: impl Fn(&[u8; VECTOR]) -> u32) -> usize {
    // No slice is longer, and knowing that lets the optimiser check the bounds with one comparison.
    let from = at & isize::MAX as usize;
    // Most runs end in their first vector. Leaving the loop out of line keeps that case short.
    match input
        .get(from..from + VECTOR)
        .and_then(<[u8]>::first_chunk)
        .map(&stops)
    {
        Some(0) | None => search_on(input, at, stops),
        Some(found) => at + found.trailing_zeros() as usize,
    }
}

#[inline(never)]
fn search_on(input: &[u8], mut at: usize, stops: impl Fn(&[u8; VECTOR]) -> u32) -> usize {
    for chunk in input[at..].as_chunks().0 {
        match stops(chunk) {
            0 => at += VECTOR,
            found => return at + found.trailing_zeros() as usize,
        }
    }
    // The last bytes are fewer than a vector, so it takes in some that have been seen.
    let found = match input.last_chunk() {
        Some(last) => stops(last),
        None => stops(&padded(input)),
    };
    at + ((found | 1 << VECTOR) >> (at + VECTOR - input.len())).trailing_zeros() as usize
}

/// A vector that ends with `input`, which is shorter.
#[cold]
pub(super) fn padded(input: &[u8]) -> [u8; VECTOR] {
    let mut padded = [0; VECTOR];
    padded[VECTOR - input.len()..].copy_from_slice(input);
    padded
}

/// Passes text in which `first` is not followed by `second`, such as the inside of a comment with all its
/// stars. The result is no later than the first such pair, and no `first` lies just in front of it, unless it
/// is `at`.
#[inline(never)]
pub fn pass_unpaired(input: &[u8], at: usize, first: u8, second: u8) -> usize {
    let mut end = at;
    while let Some(bytes) = input[end..].first_chunk::<{ VECTOR + 1 }>()
        && let (Some(&these), Some(&next)) = (bytes.first_chunk(), bytes.last_chunk())
    {
        let firsts = Vector::new(these).equals(Vector::splat(first));
        let seconds = Vector::new(next).equals(Vector::splat(second));
        if let found @ 1.. = firsts.and(seconds).signs() {
            end += found.trailing_zeros() as usize;
            break;
        }
        end += VECTOR;
    }
    while end > at && input[end - 1] == first {
        end -= 1;
    }
    end
}

/// Passes the bytes whose entry in `table` is not 0, for sets of too many ranges to test by vector.
#[inline]
pub fn skip_table(input: &[u8], mut at: usize, table: &[u8; 256]) -> usize {
    while at < input.len() && table[input[at] as usize] != 0 {
        at += 1;
    }
    at
}

/// The length of the character outside ASCII that starts with `lead`.
#[inline]
pub fn width(lead: u8) -> usize {
    2 + usize::from(lead >= 0xE0) + usize::from(lead >= 0xF0)
}

/// A large set of characters below U+10000, such as the letters of Unicode names.
#[derive(Debug)]
pub struct Chars {
    /// For each 64 characters, the index of their leaf.
    pub pages: &'static [u8; 1024],
    /// Little-endian `u64`s, with a bit for each character.
    pub leaves: &'static [u8],
}

impl Chars {
    /// The length of the character at `at`, if it is in the set, and else 0.
    #[inline(always)]
    fn member(&self, input: &[u8], at: usize) -> usize {
        let six = |byte: u8| usize::from(byte & 0x3F);
        let (page, last, len) = match *input.get(at..).unwrap_or_default() {
            [byte @ ..0x80, ..] => (usize::from(byte >> 6), byte, 1),
            [lead @ ..0xE0, last, ..] => (six(lead), last, 2),
            [lead @ ..0xF0, middle, last, ..] => (six(lead & 0xF) << 6 | six(middle), last, 3),
            _ => return 0,
        };
        let leaf = self.leaves.as_chunks().0[usize::from(self.pages[page])];
        if u64::from_le_bytes(leaf) >> six(last) & 1 == 0 {
            return 0;
        }
        len
    }

    /// The position after the character at `at` if it is in the set, and else `at`.
    #[inline]
    pub fn pass_one(&self, input: &[u8], at: usize) -> usize {
        at + self.member(input, at)
    }

    /// The first position from `at` whose character is not in the set.
    #[inline(never)]
    pub fn pass_all(&self, input: &[u8], mut at: usize) -> usize {
        while let len @ 1.. = self.member(input, at) {
            at += len;
        }
        at
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;

    #[test]
    fn a_mask_finds_exactly_its_range_of_any_width() {
        let all: [u8; 256] = core::array::from_fn(|byte| byte as u8);
        for (first, last) in
            (0..=255).flat_map(|first| (first..=255).map(move |last| (first, last)))
        {
            for chunk in all.as_chunks().0 {
                let bits = chunk
                    .iter()
                    .map(|byte| u32::from((first..=last).contains(byte)));
                let expected = bits.rfold(0, |later, bit| later << 1 | bit);
                assert_eq!(mask::<false, false>(chunk, &[[first, last]]), expected);
            }
        }
    }

    #[test]
    fn passing_unpaired_text_stops_close_in_front_of_the_first_pair() {
        let mut rng = fastrand::Rng::with_seed(2);
        for _ in 0..5000 {
            let input: Vec<u8> = (0..rng.usize(..80))
                .map(|_| b"***/aaaaaaaa"[rng.usize(..12)])
                .collect();
            let at = rng.usize(..=input.len());
            let pair = (at..input.len()).find(|&index| input[index..].starts_with(b"*/"));
            let (end, latest) = (
                pass_unpaired(&input, at, b'*', b'/'),
                pair.unwrap_or(input.len()),
            );
            assert!((at..=latest).contains(&end) && (end == at || input[end - 1] != b'*'));
            let left = input[end..latest].iter().skip_while(|&&byte| byte == b'*');
            assert!(left.count() <= VECTOR);
        }
    }

    #[test]
    fn vector_searches_agree_with_a_loop_at_every_offset_and_length() {
        let ranges = [[b'a', b'f'], [b'_', b'_'], [0xF0, 0xFF], [0, 1]];
        let inside = |byte: &u8| {
            ranges
                .iter()
                .any(|&[first, last]| first <= *byte && *byte <= last)
        };
        let table = core::array::from_fn(|byte| u8::from(inside(&(byte as u8))));
        let mut rng = fastrand::Rng::with_seed(1);
        let (members, others): (Vec<u8>, Vec<u8>) = (0..=255).partition(inside);
        for len in 0..70 {
            for (common, rare) in [(&members, &others), (&others, &members)].repeat(20) {
                let input: Vec<u8> = (0..len)
                    .map(|_| if rng.u8(..24) == 0 { rare } else { common })
                    .collect::<Vec<_>>()
                    .iter()
                    .map(|set| set[rng.usize(..set.len())])
                    .collect();
                for at in 0..=len {
                    let first = |wanted| {
                        (at..len)
                            .find(|&index| inside(&input[index]) == wanted)
                            .unwrap_or(len)
                    };
                    assert_eq!(
                        search(&input, at, |chunk| mask::<false, false>(chunk, &ranges)),
                        first(true)
                    );
                    assert_eq!(
                        search(&input, at, |chunk| mask::<true, false>(chunk, &ranges)),
                        first(false)
                    );
                    assert_eq!(
                        search(&input, at, |chunk| mask::<false, true>(chunk, &ranges)),
                        (at..first(true))
                            .find(|&index| input[index].is_ascii_alphabetic())
                            .unwrap_or(first(true))
                    );
                    assert_eq!(skip_table(&input, at, &table), first(false));
                }
            }
        }
    }
}
