//! The guesses of the lanes as the iterator consumes them, and the choice of when to make more.
//!
//! A token is read straight from the block's bit masks: it ends at the next bit of [`Word::ends`], and
//! starts at the last bit of [`Word::starts`] before that.

use posix_lex_core::id::ModeId;
use posix_lex_core::pool::Lease;

use super::lanes::{BLOCKS, Block, MIN_BLOCK, WORD, Word};
use crate::emitted::{Found, Spec};

/// A new or cloned scanner lexes this many bytes directly, since it may be dropped soon.
pub(super) const WARM_UP: usize = 64;

/// The lanes pay only while they serve a token for every so many bytes.
const BYTES_PER_TOKEN: usize = 24;

/// Each time that the lanes have to be left is taken to cost as much as so many bytes of a block.
const BYTES_PER_MISS: usize = 32;

/// After a block that did not pay, the lanes rest. The rest doubles each time, up to this many bytes.
const LONGEST_REST: usize = 1 << 20;

/// Which path takes the next token.
pub(super) enum Path {
    Lanes,
    /// The direct one, for every token that starts before this position.
    Direct(usize),
}

pub(super) struct Ahead {
    /// The word being served, without the ends that have been. It has none while the lanes are left.
    word: Word,
    /// Where that word starts in the block.
    word_at: usize,
    /// The last start in the block before that word.
    last_start: usize,
    /// Where the block starts in the source.
    base: usize,
    block: Lease<'static, Block>,
    usage: Usage,
    /// The mode in which the block was lexed.
    mode: ModeId,
    /// The bytes of the block whose guesses went unused, with [`BYTES_PER_MISS`] for each miss.
    wasted: usize,
    rest: usize,
    /// No block starts before this position.
    resume: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Usage {
    /// There is no block, or it has been passed.
    Passed,
    /// The cursor is at the end of the last guess that was served.
    Followed,
    /// The cursor may be anywhere.
    Left,
}

impl Ahead {
    /// Has no guesses, for a scanner that starts at `at`.
    #[inline]
    pub fn new(at: usize) -> Self {
        let (word, usage, mode) = (Word::default(), Usage::Passed, ModeId::START);
        Self {
            word,
            word_at: 0,
            last_start: 0,
            base: 0,
            block: Lease::deferred(&BLOCKS),
            usage,
            mode,
            wasted: 0,
            rest: 0,
            resume: at + WARM_UP,
        }
    }

    /// The next guess of the current word.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<Found> {
        let ends = self.word.ends;
        if ends == 0 {
            return None;
        }
        let block = self.block.get()?;
        self.word.ends = ends & (ends - 1);
        let end = self.word_at + ends.trailing_zeros() as usize;
        let earlier = self.word.starts & !ends & (ends - 1);
        let start = core::hint::select_unpredictable(
            earlier == 0,
            self.last_start,
            self.word_at + (earlier | 1).ilog2() as usize,
        );
        Some(Found {
            action: block.action(end),
            start: self.base + start,
            end: self.base + end,
        })
    }

    /// Moves on to the next word in which a token ends, if the lanes are being followed and there is one.
    #[inline]
    pub fn next_word(&mut self) -> bool {
        let (Some(block), Usage::Followed) = (self.block.get(), self.usage) else {
            return false;
        };
        for &word in block.words().iter().skip(self.word_at / WORD + 1) {
            let last = self.word_at + (self.word.starts | 1).ilog2() as usize;
            self.last_start =
                core::hint::select_unpredictable(self.word.starts == 0, self.last_start, last);
            (self.word, self.word_at) = (word, self.word_at + WORD);
            if word.ends != 0 {
                return true;
            }
        }
        false
    }

    /// Stops following the lanes.
    #[inline]
    pub fn park(&mut self) {
        if self.usage == Usage::Followed {
            (self.usage, self.word.ends) = (Usage::Left, 0);
            self.wasted += BYTES_PER_MISS;
        }
    }

    /// Chooses the path for the token at `at`, when the lanes have none to serve.
    pub fn choose(&mut self, spec: &'static Spec, input: &[u8], at: usize, mode: ModeId) -> Path {
        if let (Some(block), Usage::Followed | Usage::Left) = (self.block.get(), self.usage) {
            // A peek may have begun the block behind a skip, in front of which a bump has now ended.
            let Some(here) = at.checked_sub(self.base) else {
                return Path::Direct(self.base);
            };
            let words = block.words();
            let len = words.len() * WORD;
            if self.usage == Usage::Left {
                self.wasted += here.min(len).saturating_sub(self.word_at + WORD / 2) / WORD * WORD;
                self.word_at = here / WORD * WORD;
                if let Some(&Word { starts, ends }) = words.get(here / WORD) {
                    let later = !1 << (here % WORD);
                    return if self.mode != mode {
                        Path::Direct(self.base + len)
                    } else if starts >> (here % WORD) & 1 == 0 {
                        Path::Direct(
                            self.base + self.word_at + (starts & later).trailing_zeros() as usize,
                        )
                    } else {
                        (self.word, self.usage) = (
                            Word {
                                starts,
                                ends: ends & later,
                            },
                            Usage::Followed,
                        );
                        Path::Lanes
                    };
                }
            }
            let tokens: usize = words
                .iter()
                .map(|word| word.ends.count_ones() as usize)
                .sum();
            let paid = tokens * BYTES_PER_TOKEN * len.saturating_sub(self.wasted) / len >= len;
            self.rest = if paid {
                0
            } else {
                (2 * self.rest).clamp(len / 2, LONGEST_REST)
            };
            // The next block overlaps this one by half at most, which keeps the time linear.
            self.resume = self.base + if paid { len / 2 } else { len + self.rest };
            self.usage = Usage::Passed;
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
        let table = lanes.table(spec, mode)?;
        let block = self.block.get_or_take(|| Block::new(table));
        block.lex(table, &input[at..]);
        (self.word, self.word_at, self.last_start) = (block.words()[0], 0, 0);
        (self.base, self.mode, self.usage, self.wasted) = (at, mode, Usage::Followed, 0);
        Some(Path::Lanes)
    }
}
