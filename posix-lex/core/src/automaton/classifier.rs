//! Reads the symbols of an input as the classes that a grammar tells apart.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use crate::support::id::ClassId;
use crate::symbol::{Kind, Symbol, Unit};

/// A page has `1 << PAGE_BITS` characters.
pub const PAGE_BITS: u32 = 7;

/// The class of the symbol at some position of the input.
#[derive(Clone, Copy, Debug)]
pub struct Classified {
    /// Its class.
    pub class: ClassId,
    /// Its length in bytes, which is 0 at the end of the input.
    pub len: usize,
}

/// The tables of an alphabet, in a form that the derive can emit as constants.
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
pub fn decode_wide(bytes: &[u8]) -> (Symbol, usize) {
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
