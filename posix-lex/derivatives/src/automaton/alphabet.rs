//! Classes of symbols that a grammar cannot tell apart. Derivatives are taken once per class, so
//! `\p{L}` costs no more states than `[a-z]`, and no state lies inside a character.

use alloc::vec::Vec;
use core::ops::Range;

use posix_lex_core::automaton::{Classifier, PAGE_BITS};
use posix_lex_core::support::id::ClassId;
use posix_lex_core::symbol::{Kind, Symbol, Unit};

use super::partition::Partition;
use crate::tree::{Interval, Set, Tree};

/// The characters below this are found through an index of pages.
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
