//! The bytes that a match can have at each of its first offsets, read off the pattern, and how common they are.

use alloc::{boxed::Box, vec::Vec};

use posix_lex_core::symbol::Symbol;
use posix_lex_derivatives::tree::{Node, NodeId, Set, Tree};

/// The offsets that are looked at.
pub(super) const DEPTH: usize = 24;

/// The nodes and ranges that are visited for one regex. Past that, nothing more is known of it.
const FUEL: usize = 20_000;

/// The most branches of an alternation that are told apart.
const BRANCHES: usize = 64;

/// The most ranges outside ASCII that are told apart: enough for the cases of a letter, and for `\s`.
const WIDE_RANGES: usize = 12;

/// The share of a byte that starts a character outside ASCII, where a match needs one. A text that is searched for
/// such a letter is likely to be full of others from its script.
const SCRIPT: f32 = 0.09;

/// The share of each byte that continues such a character, where a match needs one.
const CONTINUATION: f32 = 1.0 / 64.0;

/// The characters that take one, two, three and four bytes.
const LENGTHS: [[Symbol; 2]; 4] = [
    [0, 0x7F],
    [0x80, 0x7FF],
    [0x800, 0xFFFF],
    [0x1_0000, 0x10_FFFF],
];

/// Whether each byte is a member.
pub(super) type Bytes = [bool; 256];

/// The bytes of `set`, in order.
pub(super) fn members(set: &Bytes) -> impl Iterator<Item = u8> {
    (0..=u8::MAX).filter(|&byte| set[usize::from(byte)])
}

/// The matches that an outline holds for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Texts {
    All,
    /// At each offset, those that are ASCII up to and at it. In another case `s` and `k` take several bytes, which
    /// blurs all that follows.
    Ascii,
}

/// A rough guess at the share of `byte` in prose and source code.
pub(super) fn share(byte: u8) -> f32 {
    match byte {
        b' ' => 0.15,
        b'a' | b'e' | b'i' | b'n' | b'o' | b'r' | b's' | b't' => 0.045,
        b'a'..=b'z' | b'\n' | b'_' | b',' | b'.' | b'(' | b')' | b'"' => 0.013,
        b'0'..=b'9' | b'A'..=b'Z' => 0.003,
        b'!'..=b'~' | b'\t' | b'\r' | 0xC2..0xF0 => 0.002,
        _ => 0.0005,
    }
}

/// The share of the places at which one of `bytes` is expected.
pub(super) fn share_of_any(bytes: impl IntoIterator<Item = u8>) -> f32 {
    let (mut sum, mut count, mut least, mut most) = (0.0_f32, 0.0, u8::MAX, 0);
    for byte in bytes {
        (sum, count) = (sum + share(byte), count + 1.0);
        (least, most) = (least.min(byte), most.max(byte));
    }
    let floor = match (least, most) {
        (..0x80, _) => 0.0,
        (_, 0xC0..) => SCRIPT,
        _ => count * CONTINUATION,
    };
    sum.max(floor).min(1.0)
}

/// The share of the places at which `literal` is expected.
pub(super) fn share_of_literal(literal: &[u8]) -> f32 {
    literal.iter().map(|&byte| share_of_any([byte])).product()
}

/// The share of the places at which a byte of `set` is expected.
pub(super) fn share_of_set(set: &Bytes) -> f32 {
    share_of_any(members(set))
}

/// The bytes of the first of `sets` that have just one each.
pub(super) fn leading_literal(sets: &[Bytes]) -> Vec<u8> {
    let only = |set: &Bytes| {
        let mut members = members(set);
        members.next().filter(|_| members.next().is_none())
    };
    sets.iter().map_while(only).collect()
}

/// The bytes at the first offsets of the sequence `items`, for each branch of its first alternation.
pub(super) fn branches(tree: &Tree, items: &[NodeId], texts: Texts) -> Option<Vec<Box<[Bytes]>>> {
    let (place, choices) = items.iter().enumerate().find_map(|(place, &item)| {
        match tree.node(tree.ungrouped(item)) {
            Node::Alt(choices) => Some((place, choices)),
            _ => None,
        }
    })?;
    if choices.len() > BRANCHES {
        return None;
    }
    let (mut items, mut outline, mut all) = (items.to_vec(), Outline::new(tree, texts), Vec::new());
    for &choice in choices {
        items[place] = choice;
        all.push(outline.leading(&items)?.into());
    }
    Some(all)
}

/// A set of offsets. The bit [`DEPTH`] stands for that one and all later ones.
type Offsets = u32;

const LATER: Offsets = 1 << DEPTH;

/// An estimate from above of the texts that some patterns match.
pub(super) struct Outline<'t> {
    tree: &'t Tree,
    /// The bytes at each offset, and last those at all later ones.
    sets: [Bytes; DEPTH + 1],
    texts: Texts,
    fuel: usize,
}

impl<'t> Outline<'t> {
    pub fn new(tree: &'t Tree, texts: Texts) -> Self {
        Self {
            tree,
            sets: [[false; 256]; DEPTH + 1],
            texts,
            fuel: FUEL,
        }
    }

    /// The bytes at each offset that every match of the sequence `items` reaches.
    pub fn leading(&mut self, items: &[NodeId]) -> Option<&[Bytes]> {
        self.sets = [[false; 256]; DEPTH + 1];
        let mut offsets = 1;
        for &item in items {
            if offsets != LATER {
                offsets = self.pass(item, offsets)?;
            }
        }
        Some(&self.sets[..DEPTH.min(offsets.trailing_zeros() as usize)])
    }

    /// The bytes anywhere in a match of any of `items`.
    pub fn anywhere(&mut self, items: &[NodeId]) -> Option<Bytes> {
        self.sets[DEPTH] = [false; 256];
        for &item in items {
            self.pass(item, LATER)?;
        }
        Some(self.sets[DEPTH])
    }

    /// Adds the matches of `node` that start at `from`, and returns where they end.
    fn pass(&mut self, mut node: NodeId, mut from: Offsets) -> Option<Offsets> {
        let tree = self.tree;
        while let Node::Seq(head, tail) = *tree.node(node) {
            (from, node) = (self.pass(head, from)?, tail);
        }
        self.fuel = self.fuel.checked_sub(1)?;
        let mut ends = 0;
        match *tree.node(node) {
            Node::Empty | Node::Assert(_) | Node::Seq(..) => ends = from,
            Node::Set(set) => ends = self.pass_set(tree.set(set), from)?,
            Node::Alt(ref branches) => {
                for &branch in branches {
                    ends |= self.pass(branch, from)?;
                }
            }
            Node::Rep(body, count) => {
                for done in 0.. {
                    if done >= count.min {
                        ends |= from;
                    }
                    if count.max == Some(done) {
                        break;
                    }
                    let next = self.pass(body, from)?;
                    if core::mem::replace(&mut from, next) == next {
                        ends |= next;
                        break;
                    }
                }
            }
            Node::Group(body, ..) | Node::Encoded(body) | Node::And(body, _) => {
                ends = self.pass(body, from)?
            }
            Node::Not(_) | Node::Project(..) => {
                for offset in from.trailing_zeros() as usize..=DEPTH {
                    self.sets[offset] = [true; 256];
                    ends |= 1 << offset;
                }
            }
        }
        Some(ends)
    }

    fn pass_set(&mut self, set: &Set, from: Offsets) -> Option<Offsets> {
        let (intervals, mut ends) = (set.intervals(), 0);
        let (ascii, wide) = (
            &intervals[..intervals.partition_point(|it| it.first < 0x80)],
            &intervals[intervals.partition_point(|it| it.last < 0x80)..],
        );
        self.fuel = self.fuel.checked_sub(ascii.len())?;
        for interval in ascii {
            ends |= self.pass_range(interval.first, interval.last.min(0x7F), from);
        }
        if self.texts == Texts::Ascii {
            return Some(ends);
        }
        // Of many ranges outside ASCII, all between the first character and the last is taken to be in the set.
        let joined = if wide.len() <= WIDE_RANGES {
            1
        } else {
            wide.len()
        };
        for ranges in wide.chunks(joined) {
            self.fuel = self.fuel.checked_sub(1)?;
            let (first, last) = (&ranges[0], &ranges[ranges.len() - 1]);
            for [least, most] in &LENGTHS[1..] {
                if first.first <= *most && *least <= last.last {
                    ends |= self.pass_range(first.first.max(*least), last.last.min(*most), from);
                }
            }
        }
        Some(ends)
    }

    /// The same for the characters from `first` to `last`, which are of one length.
    fn pass_range(&mut self, first: Symbol, last: Symbol, from: Offsets) -> Offsets {
        let (mut low, mut high, mut ends) = ([0; 4], [0; 4], 0);
        let len = char::from_u32(first)
            .unwrap_or('\u{D7FF}')
            .encode_utf8(&mut low)
            .len();
        char::from_u32(last)
            .unwrap_or('\u{E000}')
            .encode_utf8(&mut high);
        for offset in (0..=DEPTH).filter(|offset| from >> offset & 1 != 0) {
            for index in 0..len {
                let bytes = if low[..index] == high[..index] {
                    usize::from(low[index])..=usize::from(high[index])
                } else {
                    0x80..=0xBF
                };
                self.sets[DEPTH.min(offset + index)][bytes].fill(true);
            }
            ends |= 1 << DEPTH.min(offset + len);
        }
        ends
    }
}
