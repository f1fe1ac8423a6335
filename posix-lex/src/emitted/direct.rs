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
fn in_ranges<const N: usize>(chunk: &[u8; VECTOR], ranges: &[[u8; 2]; N]) -> u32 {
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

/// The first position from `at` whose byte is in `ranges` if `STOP`, or outside them if not.
#[cfg_attr(not(debug_assertions), inline(always))]
fn search<const STOP: bool, const N: usize>(
    input: &[u8],
    mut at: usize,
    ranges: &[[u8; 2]; N],
) -> usize {
    let stops = |chunk| in_ranges(chunk, ranges) ^ if STOP { 0 } else { 0xFFFF };
    let Some(last) = input.last_chunk() else {
        let stops = |byte: &u8| {
            ranges
                .iter()
                .any(|&[first, last]| (first..=last).contains(byte))
                == STOP
        };
        return input
            .iter()
            .skip(at)
            .position(stops)
            .map_or(input.len(), |passed| at + passed);
    };
    let tail = input.len() - VECTOR;
    while at < tail
        && let Some(chunk) = input[at..].first_chunk()
    {
        match stops(chunk) {
            0 => at += VECTOR,
            found => return at + found.trailing_zeros() as usize,
        }
    }
    at + ((stops(last) | 1 << VECTOR) >> (at - tail)).trailing_zeros() as usize
}

/// Passes the bytes that lie in one of `ranges`. `at` is at most the length of `input`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_while<const N: usize>(input: &[u8], at: usize, ranges: &[[u8; 2]; N]) -> usize {
    search::<false, N>(input, at, ranges)
}

/// Passes the bytes that lie in none of `ranges`. `at` is at most the length of `input`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_until<const N: usize>(input: &[u8], at: usize, ranges: &[[u8; 2]; N]) -> usize {
    search::<true, N>(input, at, ranges)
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

/// Finishes the token that began at `start` by table, from `state` at `at`. This serves the states that
/// are not worth code, such as those of keywords, and those that must decode a character.
#[inline]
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
                    assert_eq!(skip_until(&input, at, &ranges), first(true));
                    assert_eq!(skip_while(&input, at, &ranges), first(false));
                    assert_eq!(skip_table(&input, at, &table), first(false));
                }
            }
        }
    }
}
