//! Classes of symbols that a grammar cannot tell apart. Derivatives are taken once per class, so
//! `\p{L}` costs no more states than `[a-z]`, and no state lies inside a character.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use super::partition::Partition;
use crate::support::id::ClassId;
use crate::tree::{Interval, Kind, Set, Symbol, Tree, Unit};

/// Characters below [`PAGED`] are found through an index with an entry for each `1 << PAGE_BITS`.
const PAGE_BITS: u32 = 7;
const PAGED: Symbol = 0x1_0000;

/// Up to this many intervals are searched without an index.
const FEW_INTERVALS: usize = 16;

/// A partition of the symbols into classes, with one more class for the end of the input.
#[derive(Clone, Debug)]
pub struct Alphabet {
    unit: Unit,
    low: Vec<u32>,
    starts: Vec<Symbol>,
    classes: Vec<u32>,
    pages: Vec<u32>,
    kinds: Vec<u8>,
    /// A symbol of each class, a readable one where it has any.
    pub examples: Vec<Symbol>,
}

impl Alphabet {
    /// The coarsest partition that keeps apart all that a set or an assertion of `tree` does.
    pub fn new(tree: &Tree) -> Self {
        let seen = [
            Set::range('\n', '\n'),
            Set::range('\r', '\r'),
            Set::ascii_word(),
        ];
        let seen = if tree.has_assertions() {
            &seen[..]
        } else {
            &[]
        };
        let sets: Vec<&Set> = tree.sets().iter().chain(seen).collect();
        let Partition {
            starts, classes, ..
        } = Partition::new(&sets, tree.unit);

        let mut examples: Vec<Symbol> = Vec::new();
        for (index, (&start, &class)) in starts.iter().zip(&classes).enumerate() {
            let end = starts.get(index + 1).map_or(Symbol::MAX, |&next| next);
            let example = if start < 0x7F {
                readable(start..end)
            } else {
                start
            };
            match examples.get_mut(class as usize) {
                None => examples.push(example),
                Some(known) if start < 0x7F && legibility(example) < legibility(*known) => {
                    *known = example
                }
                Some(_) => {}
            }
        }
        let kinds = examples.iter().map(|&symbol| {
            if seen.is_empty() {
                Kind::Other
            } else {
                kind_of(symbol, tree)
            }
        });
        let kinds = kinds.chain([Kind::Edge]).map(|kind| kind as u8).collect();
        let low_len = if tree.unit == Unit::Byte { 0x100 } else { 0x80 };
        let low = intervals_at(&starts, 0..low_len)
            .map(|interval| classes[interval])
            .collect();
        let paged = tree.unit == Unit::Char
            && starts.iter().filter(|&&start| start > 0x80).count() > FEW_INTERVALS;
        let page_starts = (0..=PAGED).step_by(1 << PAGE_BITS).take_while(|_| paged);
        let pages = intervals_at(&starts, page_starts)
            .map(|interval| interval as u32)
            .collect();
        Self {
            unit: tree.unit,
            low,
            starts,
            classes,
            pages,
            kinds,
            examples,
        }
    }

    /// The tables that classify input.
    #[inline(always)]
    pub fn classifier(&self) -> Classifier<'_> {
        let Self {
            unit,
            low,
            starts,
            classes,
            pages,
            kinds,
            ..
        } = self;
        Classifier {
            unit: *unit,
            low,
            starts,
            classes,
            pages,
            kinds,
        }
    }

    /// Every interval of symbols, with its class.
    pub fn intervals(&self) -> impl Iterator<Item = (Interval, ClassId)> {
        let lasts = self.starts[1..]
            .iter()
            .map(|&next| if next == 0xE000 { 0xD7FF } else { next - 1 });
        let intervals = self
            .starts
            .iter()
            .zip(lasts.chain([self.unit.last()]))
            .map(|(&first, last)| Interval { first, last });
        intervals.zip(self.classes.iter().copied().map(ClassId))
    }
}

/// The interval that holds each of `symbols`, which ascend.
fn intervals_at(
    starts: &[Symbol],
    symbols: impl Iterator<Item = Symbol>,
) -> impl Iterator<Item = usize> {
    let mut interval = 0;
    symbols.map(move |symbol| {
        while interval + 1 < starts.len() && starts[interval + 1] <= symbol {
            interval += 1;
        }
        interval
    })
}

fn kind_of(symbol: Symbol, tree: &Tree) -> Kind {
    match u8::try_from(symbol) {
        Ok(b'\n') => Kind::Lf,
        Ok(b'\r') => Kind::Cr,
        Ok(byte) if byte == b'_' || byte.is_ascii_alphanumeric() => Kind::AsciiWord,
        _ if tree
            .word
            .is_some_and(|word| tree.set(word).contains(symbol)) =>
        {
            Kind::Word
        }
        _ => Kind::Other,
    }
}

/// Ranks symbols for use in messages, the best lowest.
pub(crate) fn legibility(symbol: Symbol) -> u8 {
    match u8::try_from(symbol) {
        Ok(b'a'..=b'z') => 0,
        Ok(b'0'..=b'9' | b'A'..=b'Z') => 1,
        Ok(b' '..=b'~') => 2,
        _ => 3,
    }
}

fn readable(symbols: Range<Symbol>) -> Symbol {
    let candidates = [b'a', b'0', b'A', b' ']
        .map(Symbol::from)
        .into_iter()
        .filter(|symbol| symbols.contains(symbol));
    [symbols.start]
        .into_iter()
        .chain(candidates)
        .min_by_key(|&symbol| legibility(symbol))
        .unwrap_or(symbols.start)
}

/// The class of the symbol at some position of the input.
#[derive(Clone, Copy, Debug)]
pub struct Classified {
    /// Its class.
    pub class: ClassId,
    /// Its length in bytes, which is 0 at the end of the input.
    pub len: usize,
}

/// The tables of an [`Alphabet`], in a form that the derive can emit as constants.
#[derive(Clone, Copy, Debug)]
pub struct Classifier<'a> {
    /// What the symbols are.
    pub unit: Unit,
    /// The class of each symbol that takes one byte.
    pub low: &'a [u32],
    /// The first symbol of each interval.
    pub starts: &'a [Symbol],
    /// The class of each interval.
    pub classes: &'a [u32],
    /// The interval in which each page starts. Empty if there are few intervals.
    pub pages: &'a [u32],
    /// The [`Kind`] of each class.
    pub kinds: &'a [u8],
}

impl Classifier<'_> {
    /// The number of classes, with that of the end of the input.
    #[inline(always)]
    pub fn columns(&self) -> usize {
        self.kinds.len()
    }

    /// The class of the end of the input, which is the last.
    #[inline(always)]
    pub fn end(&self) -> ClassId {
        ClassId::new(self.kinds.len() - 1)
    }

    /// What an assertion sees in `class`.
    #[inline(always)]
    pub fn kind(&self, class: ClassId) -> Kind {
        Kind::ALL[usize::from(self.kinds[class.index()])]
    }

    /// Classifies the symbol that starts at `at`.
    #[inline(always)]
    pub fn at(&self, input: &[u8], at: usize) -> Classified {
        if at >= input.len() {
            return Classified {
                class: self.end(),
                len: 0,
            };
        }
        let byte = input[at] as usize;
        if byte < self.low.len() {
            return Classified {
                class: ClassId(self.low[byte]),
                len: 1,
            };
        }
        self.wide(&input[at..])
    }

    /// Classifies the character outside ASCII that `bytes` start with.
    #[inline]
    pub fn wide(&self, bytes: &[u8]) -> Classified {
        let (symbol, len) = decode_wide(bytes);
        let page = (symbol >> PAGE_BITS) as usize;
        let (first, last) = match self.pages.get(page..page + 2) {
            Some(&[first, last]) => (first as usize, last as usize),
            _ => (0, self.starts.len() - 1),
        };
        let passed = self.starts[first + 1..last + 1].partition_point(|&start| start <= symbol);
        Classified {
            class: ClassId(self.classes[first + passed]),
            len,
        }
    }

    /// What an assertion sees on the left of `at`.
    #[inline]
    pub fn kind_before(&self, input: &[u8], at: usize) -> Kind {
        let Some(mut start) = at.checked_sub(1) else {
            return Kind::Edge;
        };
        while self.unit == Unit::Char && start > 0 && at - start < 4 && input[start] & 0xC0 == 0x80
        {
            start -= 1;
        }
        let mut symbol = self.at(input, start);
        if start + symbol.len < at {
            // The last byte continues no character, so it is a symbol of its own.
            symbol = self.at(input, at - 1);
        }
        self.kind(symbol.class)
    }

    /// The intervals that make up `symbols`, in order, each as its length and its class.
    pub fn runs(&self, symbols: Range<Symbol>) -> impl Iterator<Item = (usize, ClassId)> {
        let first = self.starts.partition_point(|&start| start <= symbols.start) - 1;
        let last = self.starts.partition_point(|&start| start < symbols.end);
        (first..last).map(move |index| {
            let end = self
                .starts
                .get(index + 1)
                .map_or(symbols.end, |&next| next.min(symbols.end));
            (
                (end - self.starts[index].max(symbols.start)) as usize,
                ClassId(self.classes[index]),
            )
        })
    }

    /// The classes that hold a symbol of more than one byte.
    pub fn wide_classes(&self) -> Vec<ClassId> {
        let first = self.starts.partition_point(|&start| start <= 0x80) - 1;
        let mut is_wide = vec![false; self.columns()];
        for &class in &self.classes[first..] {
            is_wide[class as usize] = self.unit == Unit::Char;
        }
        (0..is_wide.len())
            .filter(|&class| is_wide[class])
            .map(ClassId::new)
            .collect()
    }
}

/// The character outside ASCII that `bytes` start with, and its length. A byte that starts no
/// character counts as U+FFFD.
#[inline(always)]
pub(crate) fn decode_wide(bytes: &[u8]) -> (Symbol, usize) {
    let six = |byte: u8| Symbol::from(byte & 0x3F);
    // The ranges leave out overlong spellings, surrogates, and what lies past the last character.
    match *bytes {
        [a @ 0xC2..0xE0, b @ 0x80..0xC0, ..] => return ((six(a) << 6) | six(b), 2),
        [a @ 0xE0..0xF0, b @ 0x80..0xC0, c @ 0x80..0xC0, ..] => {
            let symbol = (six(a & 0xF) << 12) | (six(b) << 6) | six(c);
            if matches!(symbol, 0x800..0xD800 | 0xE000..) {
                return (symbol, 3);
            }
        }
        [
            a @ 0xF0..0xF5,
            b @ 0x80..0xC0,
            c @ 0x80..0xC0,
            d @ 0x80..0xC0,
            ..,
        ] => {
            let symbol = (six(a & 0x7) << 18) | (six(b) << 12) | (six(c) << 6) | six(d);
            if matches!(symbol, 0x1_0000..0x11_0000) {
                return (symbol, 4);
            }
        }
        _ => {}
    }
    (char::REPLACEMENT_CHARACTER.into(), 1)
}
