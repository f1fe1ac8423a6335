//! The kernels of the direct path, where states are code.
//!
//! They are inlined only in optimised builds. Unoptimised, every copy would cost compile time and add
//! its variables to one stack frame.

use posix_lex_core::automaton::{ByteEdge, Tables};
use posix_lex_core::id::StateId;
use wide::u8x16;

use super::Action;

/// A piece of the input, and what to do about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Found {
    /// What to do.
    pub action: Action,
    /// Where the piece starts.
    pub start: usize,
    /// Where it ends.
    pub end: usize,
}

/// A [`Found`], in few tokens for the compiler to read.
#[inline]
pub fn found(action: u32, start: usize, end: usize) -> Found {
    Found {
        action: Action(action),
        start,
        end,
    }
}

const VECTOR: usize = 16;

/// A bit for each byte of `chunk` that lies in one of `ranges`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn inside<const N: usize>(chunk: &[u8; VECTOR], ranges: &[[u8; 2]; N]) -> u32 {
    let bytes = u8x16::new(*chunk);
    let mut inside = u8x16::ZERO;
    for &[first, last] in ranges {
        inside |= if first == last {
            bytes.cmp_eq(u8x16::splat(first))
        } else {
            let above = bytes - u8x16::splat(first);
            above.min(u8x16::splat(last - first)).cmp_eq(above)
        };
    }
    inside.move_mask() as u32
}

/// A bit for each byte of `chunk` that lies in none of `ranges`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn outside<const N: usize>(chunk: &[u8; VECTOR], ranges: &[[u8; 2]; N]) -> u32 {
    inside(chunk, ranges) ^ 0xFFFF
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
fn padded(input: &[u8]) -> [u8; VECTOR] {
    let mut padded = [0; VECTOR];
    padded[VECTOR - input.len()..].copy_from_slice(input);
    padded
}

/// Passes the bytes whose entry in `table` is not 0, for sets of too many ranges to test by vector.
#[inline]
pub fn skip_table(input: &[u8], mut at: usize, table: &[u8; 256]) -> usize {
    while at < input.len() && table[input[at] as usize] != 0 {
        at += 1;
    }
    at
}

/// Whether the word from `start` to `end` may be a keyword. For each byte, `first` and `last` hold the
/// lengths of the keywords that start and end with it, as the bits of a little-endian `u32`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn may_be_keyword(
    input: &[u8],
    start: usize,
    end: usize,
    first: &[u8; 1024],
    last: &[u8; 1024],
) -> bool {
    let lengths =
        |table: &[u8; 1024], byte: u8| u32::from_le_bytes(table.as_chunks().0[usize::from(byte)]);
    // A long word may be taken for a short one, which costs it only a second reading.
    (lengths(first, input[start]) & lengths(last, input[end - 1]))
        .wrapping_shr((end - start) as u32)
        & 1
        != 0
}

/// The length of the character outside ASCII that starts with `lead`.
#[inline]
pub fn width(lead: u8) -> usize {
    2 + usize::from(lead >= 0xE0) + usize::from(lead >= 0xF0)
}

/// Finishes the token that began at `start` by table, from `state` at `at`. This serves the states that
/// are not worth code, such as those of keywords, and those that must decode a character.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn walk(
    tables: &Tables<'_>,
    action_of: &[u32],
    input: &[u8],
    start: usize,
    mut at: usize,
    mut state: StateId,
) -> Found {
    loop {
        let symbol = tables.classifier.at(input, at);
        let action = match tables.byte_edge(state, symbol.class) {
            ByteEdge::Go(next) => {
                state = next;
                at += symbol.len;
                continue;
            }
            ByteEdge::Accept(rule) => Action(action_of[rule.index()]),
            ByteEdge::Stuck => Action::STUCK,
        };
        return Found {
            action,
            start,
            end: at,
        };
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;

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
                        search(&input, at, |chunk| super::inside(chunk, &ranges)),
                        first(true)
                    );
                    assert_eq!(
                        search(&input, at, |chunk| outside(chunk, &ranges)),
                        first(false)
                    );
                    assert_eq!(skip_table(&input, at, &table), first(false));
                }
            }
        }
    }
}
