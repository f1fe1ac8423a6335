//! The POSIX value of `(r1|…|rn)*`: at each position, the longest token after which the rest still
//! lexes.
//!
//! A depth-first search tries the longest token first and marks the positions from which the rest
//! cannot be lexed. It stays linear because a position is tried once, and a scan that finds only
//! marked positions is a failed scan, which the memo remembers.

use alloc::{vec, vec::Vec};

use super::{Match, Memo, Scan, Stop};
use crate::automaton::{Entry, Machine};
use crate::support::id::ModeId;

/// Whether the input from some position on can be split into tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Rest {
    Unknown,
    Lexes,
    Fails,
    /// Being searched, with its longest token on the stack.
    Longest,
    /// Being searched, with all its tokens on the stack.
    All,
}

/// Chooses tokens so that the whole input lexes.
#[derive(Debug)]
pub struct Splitter<'a> {
    input: &'a [u8],
    rests: Vec<Rest>,
    memo: Memo,
    /// Where the furthest token that was chosen ends. A callback may give back a part of it.
    chosen_end: usize,
    /// As [`Scan::steps`].
    pub steps: usize,
}

impl<'a> Splitter<'a> {
    /// Prepares to split `input` with the rules of the start mode.
    pub fn new(input: &'a [u8]) -> Self {
        let mut rests = vec![Rest::Unknown; input.len() + 1];
        rests[input.len()] = Rest::Lexes;
        Self {
            input,
            rests,
            memo: Memo::default(),
            chosen_end: 0,
            steps: 0,
        }
    }

    /// Takes note of what is known already: whether the rest lexes from each position.
    pub fn knowing(mut self, lexes: impl Fn(usize) -> Option<bool>) -> Self {
        for (at, rest) in self.rests.iter_mut().enumerate() {
            *rest = lexes(at).map_or(*rest, |lexes| if lexes { Rest::Lexes } else { Rest::Fails });
        }
        self
    }

    /// The longest token at `start` after which the rest lexes, if there is one.
    pub fn choose<M: Machine>(&mut self, machine: &mut M, start: usize) -> Option<Match> {
        if start < self.chosen_end {
            self.memo.keep_endings();
        }
        self.search(machine, start);
        if self.rests[start] == Rest::Fails {
            return None;
        }
        let chosen = self.scan(machine, start, self.chosen_end, |_| {})?;
        self.chosen_end = self.chosen_end.max(chosen.end);
        Some(chosen)
    }

    /// The longest token at `start` that is not known to lead to failure. `each` sees all of those, if no text
    /// is `given_back`.
    fn scan<M: Machine>(
        &mut self,
        machine: &mut M,
        start: usize,
        given_back: usize,
        mut each: impl FnMut(Match),
    ) -> Option<Match> {
        let mut scan = Scan::new(self.input, &mut self.memo).given_back(given_back);
        let found = scan.run(
            machine,
            Entry::Mode(ModeId::START),
            start,
            Stop::Last,
            &mut |found| {
                let is_open = self.rests[found.end] != Rest::Fails;
                if is_open {
                    each(found);
                }
                is_open
            },
        );
        self.steps += scan.steps;
        found
    }

    /// Decides whether the rest lexes from `start`.
    fn search<M: Machine>(&mut self, machine: &mut M, start: usize) {
        // The path so far, each position followed by the ends of its tokens that are yet to be tried.
        let mut stack = vec![start];
        while let Some(&at) = stack.last() {
            match self.rests[at] {
                Rest::Unknown => {
                    self.rests[at] = Rest::Longest;
                    match self.scan(machine, at, self.chosen_end, |_| {}) {
                        Some(found) => stack.push(found.end),
                        None => self.rests[at] = Rest::Fails,
                    }
                }
                Rest::Longest => {
                    self.rests[at] = Rest::All;
                    self.scan(machine, at, 0, |found| stack.push(found.end));
                }
                Rest::All => self.rests[at] = Rest::Fails,
                Rest::Fails => drop(stack.pop()),
                Rest::Lexes => {
                    for at in stack.drain(..) {
                        if matches!(self.rests[at], Rest::Longest | Rest::All) {
                            self.rests[at] = Rest::Lexes;
                        }
                    }
                }
            }
        }
    }
}
