//! The extent that logos gives an error: all the text that a failed attempt at a token has read.
//!
//! The next token starts where the attempt gave up, so no text is read for two errors.

use core::ops::Range;

use super::again::Search;
use super::{Gap, Match, Scan};
use crate::automaton::{Entry, Machine, decode_wide};
use crate::support::id::{ModeId, StateId};
use crate::symbol::Symbol;

impl Scan<'_> {
    /// The token at `start`, which is not the end of the input, or else the failed attempt at one.
    ///
    /// # Errors
    ///
    /// If no token starts there. The gap is the longest text that a token could begin with, and at least
    /// one symbol. Of a character, the first byte is enough to count.
    pub fn attempt<M: Machine>(
        &mut self,
        machine: &mut M,
        mode: ModeId,
        start: usize,
    ) -> Result<Match, Gap> {
        self.longest(machine, mode, start).ok_or_else(|| Gap {
            end: self.attempt_end(machine, mode, start),
            unfinished: None,
        })
    }

    fn attempt_end<M: Machine>(&mut self, machine: &mut M, mode: ModeId, start: usize) -> usize {
        let before = machine.classifier().kind_before(self.input, start);
        let (mut state, mut at) = (machine.start(Entry::Mode(mode), before), start);
        let mut checkpoint = self.memo.checkpoint_after(start);
        let last = loop {
            if (checkpoint..self.given_back).contains(&at) {
                checkpoint = self.memo.checkpoint_after(at);
                let name = Search::Attempt.name(machine.fingerprint(state));
                if let Some(known) = self.recall(at, name) {
                    self.steps += at - start + 1;
                    self.remember_end(known.end);
                    return known.end;
                }
            }
            let symbol = machine.classify(self.input, at);
            if symbol.len == 0 || !machine.goes_on(state, symbol.class) {
                break symbol;
            }
            state = machine.edge(state, symbol.class).next;
            at += symbol.len;
        };
        self.steps += at - start + 1;
        // The memo may have stopped the scan for a match before it saw the end.
        self.starved |= self.partial && last.len == 0;
        if at == start || (last.len > 1 && takes_first_byte(machine, state, &self.input[at..])) {
            at += last.len;
        }
        self.remember_end(at);
        at
    }
}

/// Whether `state` goes on with some character that has the same first byte as `text`.
fn takes_first_byte<M: Machine>(machine: &mut M, state: StateId, text: &[u8]) -> bool {
    let (symbol, len) = decode_wide(text);
    let Range { mut start, end } = same_first_byte(symbol, len);
    while start < end {
        let Some((count, class)) = machine.classifier().runs(start..end).next() else {
            break;
        };
        if machine.goes_on(state, class) {
            return true;
        }
        start += count as Symbol;
    }
    false
}

/// The characters whose UTF-8 starts with the same byte as that of `symbol`, which takes `len` bytes.
fn same_first_byte(symbol: Symbol, len: usize) -> Range<Symbol> {
    let of_this_length = match len {
        2 => 0x80..0x800,
        3 if symbol < 0xD800 => 0x800..0xD800,
        3 => 0xE000..0x1_0000,
        _ => 0x1_0000..0x11_0000,
    };
    let others = (1 << (6 * (len - 1))) - 1;
    (symbol & !others).max(of_this_length.start)..((symbol | others) + 1).min(of_this_length.end)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_characters_with_one_first_byte_are_those_of_the_encoder() {
        let first_byte = |c: char| c.encode_utf8(&mut [0; 4]).as_bytes()[0];
        let all: alloc::vec::Vec<char> = ('\u{80}'..=char::MAX).collect();
        for group in all.chunk_by(|&a, &b| first_byte(a) == first_byte(b)) {
            let (first, last) = (group[0], group[group.len() - 1]);
            for c in [first, last] {
                let expected = Symbol::from(first)..Symbol::from(last) + 1;
                assert_eq!(same_first_byte(c.into(), c.len_utf8()), expected);
            }
        }
    }
}
