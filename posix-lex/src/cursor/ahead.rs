//! The guesses of the lanes as the iterator consumes them, and the choice of when to make more.

use alloc::{boxed::Box, vec::Vec};

use posix_lex_core::id::ModeId;

use super::lanes::{Guess, MIN_BLOCK, Scratch};
use crate::emitted::{Action, Found, Spec};

/// A new or cloned scanner lexes this many bytes directly, since it may be dropped soon.
pub(super) const WARM_UP: usize = 256;

/// Lanes pay only while they serve a token for every so many bytes, ...
const BYTES_PER_TOKEN: usize = 48;

/// ... after so many tokens are written off for each time that they had to be left.
const TOKENS_PER_MISS: usize = 4;

/// After a block that did not pay, the lanes rest. The rest doubles each time, up to this many bytes.
const LONGEST_REST: usize = 1 << 20;

/// An index past every guess.
const PARKED: usize = usize::MAX;

/// Which path takes the next token.
pub(super) enum Path {
    Lanes,
    /// The direct one, for every token that starts before this position.
    Direct(usize),
}

#[derive(Debug)]
pub(super) struct Ahead {
    guesses: Vec<Guess>,
    /// The guess to serve next, or [`PARKED`].
    next: usize,
    /// Where the block starts.
    base: usize,
    /// No block starts before this position.
    resume: usize,
    block: Option<Block>,
}

#[derive(Debug)]
struct Block {
    scratch: Box<Scratch>,
    mode: ModeId,
    end: usize,
    count: usize,
    /// The first guess that has not been served or passed over, while parked.
    parked: usize,
    served: usize,
    misses: usize,
    rest: usize,
}

impl Ahead {
    /// Has no guesses, for a scanner that starts at `at`.
    #[inline]
    pub const fn new(at: usize) -> Self {
        Self {
            guesses: Vec::new(),
            next: PARKED,
            base: 0,
            resume: at + WARM_UP,
            block: None,
        }
    }

    /// The next guess, if the lanes are being followed.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<Found> {
        let guess = self.guesses.get(self.next)?;
        self.next += 1;
        Some(Found {
            action: Action(guess.action.into()),
            start: self.base + guess.start as usize,
            end: self.base + guess.end as usize,
        })
    }

    /// Stops following the lanes.
    #[inline]
    pub fn park(&mut self) {
        if self.next != PARKED
            && let Some(block) = &mut self.block
        {
            block.served += self.next - block.parked;
            block.misses += 1;
            block.parked = core::mem::replace(&mut self.next, PARKED);
        }
    }

    /// Chooses the path for the token at `at`, while parked.
    pub fn choose(&mut self, spec: &'static Spec, input: &[u8], at: usize, mode: ModeId) -> Path {
        if let Some(block) = &mut self.block
            && block.count > 0
        {
            let guesses = &self.guesses[..block.count];
            let here = at - self.base;
            block.parked += guesses[block.parked..]
                .iter()
                .take_while(|guess| (guess.start as usize) < here)
                .count();
            if let Some(guess) = guesses.get(block.parked) {
                // Between one guess and the next lie only skips.
                let follows = |last: &Guess| {
                    last.end as usize == here && u32::from(last.action) != Action::TRAP.0
                };
                if block.mode == mode
                    && (guess.start as usize == here
                        || guesses[..block.parked].last().is_some_and(follows))
                {
                    self.next = block.parked;
                    return Path::Lanes;
                }
                return Path::Direct(
                    self.base
                        + if block.mode == mode {
                            guess.start as usize
                        } else {
                            block.end - self.base
                        },
                );
            }
            let paid = block.served.saturating_sub(TOKENS_PER_MISS * block.misses)
                * BYTES_PER_TOKEN
                >= block.end - self.base;
            block.rest = if paid {
                0
            } else {
                (2 * block.rest)
                    .max(block.end - self.base)
                    .min(LONGEST_REST)
            };
            block.count = 0;
            // Blocks never overlap, so each byte goes through the lanes once at most.
            self.resume = block.end + block.rest;
        }
        if at < self.resume {
            return Path::Direct(self.resume);
        }
        self.fill(spec, input, at, mode)
            .unwrap_or(Path::Direct(usize::MAX))
    }

    fn fill(&mut self, spec: &'static Spec, input: &[u8], at: usize, mode: ModeId) -> Option<Path> {
        let lanes = spec
            .automaton
            .lanes
            .get(mode.index())
            .filter(|_| input.len() - at >= MIN_BLOCK)?;
        let table = lanes.table(spec.tables()?, spec.action_of, mode);
        let (mut scratch, rest) = self
            .block
            .take()
            .map_or_else(|| (Scratch::new(), 0), |block| (block.scratch, block.rest));
        let lexed = scratch.lex(table, &input[at..], &mut self.guesses)?;
        self.block = Some(Block {
            scratch,
            mode,
            end: at + lexed.len,
            count: lexed.guesses,
            parked: 0,
            served: 0,
            misses: 0,
            rest,
        });
        (self.base, self.next) = (at, 0);
        Some(Path::Lanes)
    }
}
