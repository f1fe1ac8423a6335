//! The front of the direct path, which takes blanks, words, numbers and operators with no loop.
//!
//! Source code is bound by mispredicted branches, and the end of every loop over a word or over blanks is
//! one. Here a [`Window`] has the ends ready. A token's first byte gives its action, unless a perfect hash
//! knows the word, or the byte after it could make it longer.

use core::hint::select_unpredictable;

use posix_lex_core::direct::entry::{Entry, Reading, Shape};
use posix_lex_core::direct::keywords::{KEY_BYTES, Key, Keywords};

use super::runs::padded;
use super::vector::VECTOR;
use super::{Action, Piece, Window, piece};

/// The tables of one mode.
#[derive(Debug)]
pub struct Masks<const SKIPS_BLANKS: bool> {
    /// An [`Entry`] for each byte.
    pub entries: &'static [u8; 256 * 8],
    /// The token of a word that is no keyword, if all first letters agree on it.
    pub word: Option<Reading>,
    /// The keywords, if there are any.
    pub keywords: Option<Keywords<'static>>,
    /// Whether their case is ignored.
    pub folds: bool,
    /// Whether names are made just like keywords, so that no branch need tell them apart.
    pub selects: bool,
    /// The tokens of two signs, if there are any.
    pub pairs: Option<Keywords<'static>>,
}

/// The first bytes of a token, with zeros past the end of the input. A token that NUL does not make longer
/// is the same at the end.
#[derive(Clone, Copy)]
struct Head(u64);

impl<const SKIPS_BLANKS: bool> Masks<SKIPS_BLANKS> {
    /// The first token from `at`, where `window` stands. `tests` finds the letters and the blanks of a vector.
    ///
    /// If the action is [`Action::NONE`], the states must take the token that starts the piece. The piece is
    /// then a word, or is empty.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn token(
        &self,
        input: &[u8],
        at: usize,
        window: &mut Window,
        tests: impl Fn(&[u8; VECTOR]) -> [u32; 2],
    ) -> Piece {
        let mut run = window.take();
        if run.is_none() && at < input.len() {
            window.fill::<SKIPS_BLANKS>(input, at, tests);
            run = window.take();
        }
        let Some((run, rest)) = run.and_then(|run| Some((run, input.get(run.start..)?))) else {
            return Piece::empty(at);
        };
        let (start, head) = (run.start, Head::of(input, rest));
        let first = self.entry(head.byte(0));
        let after = |len: usize| self.entry(rest.get(len).copied().unwrap_or(0));
        let reading = first.reading();
        // The mask is at hand long before the entry is, so a wrong guess at this branch costs less.
        if window.is_sign(run) {
            if !self.entry(head.byte(1)).is_in(reading.follow) {
                return piece(reading.action.0, start, start + 1);
            }
            if let Some(pairs) = &self.pairs
                && let slot = pairs.get(head.key(2, false))
                && slot.is_hit
                && !self.entry(head.byte(2)).is_in(slot.reading.follow)
            {
                window.take();
                return piece(slot.reading.action.0, start, start + 2);
            }
            return Piece::empty(start);
        }
        let len = window.len(run);
        if first.shape() == Shape::WORD {
            let Reading { action, follow } = self.word.unwrap_or(reading);
            if after(len).is_in(follow) {
                return piece(Action::NONE.0, start, start + len);
            }
            return piece(self.word_action(head, len, action).0, start, start + len);
        }
        let is_blank = !SKIPS_BLANKS && first.shape() == Shape::BLANKS;
        let is_number = || len <= first.shape().0.into() && head.goes_on_in_digits(len);
        if (is_blank || is_number()) && !after(len).is_in(reading.follow) {
            return piece(reading.action.0, start, start + len);
        }
        Piece::empty(start)
    }

    /// The action of a word of `len` bytes, which is `name` unless the word is a keyword.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn word_action(&self, head: Head, len: usize, name: Action) -> Action {
        let Some(keywords) = &self.keywords else {
            return name;
        };
        let slot = keywords.get(head.key(len, self.folds));
        if self.selects {
            // A choice between two loads would become a choice of address, and that a branch.
            Action(name.0 ^ select_unpredictable(slot.is_hit, name.0 ^ slot.reading.action.0, 0))
        } else if slot.is_hit {
            slot.reading.action
        } else {
            name
        }
    }

    /// Whether the piece from `start` to `end`, for which [`Self::token`] gave no action, is a word and no
    /// keyword.
    #[inline(always)]
    pub fn is_name(&self, input: &[u8], start: usize, end: usize) -> bool {
        let key = || Head::of(input, &input[start..]).key(end - start, self.folds);
        start < end
            && self
                .keywords
                .is_none_or(|keywords| !keywords.get(key()).is_hit)
    }

    #[inline(always)]
    fn entry(&self, byte: u8) -> Entry<'static> {
        Entry(&self.entries.as_chunks().0.as_chunks().0[usize::from(byte)])
    }
}

impl Head {
    /// The head of `rest`, with which `input` ends.
    #[inline(always)]
    fn of(input: &[u8], rest: &[u8]) -> Self {
        if let Some(&bytes) = rest.first_chunk() {
            return Self(u64::from_le_bytes(bytes));
        }
        let last = input.last_chunk().copied();
        let last = last.unwrap_or_else(|| padded(input).as_chunks().0[1]);
        Self(u64::from_le_bytes(last).wrapping_shr(8 * (KEY_BYTES - rest.len()) as u32))
    }

    #[inline(always)]
    fn byte(self, index: usize) -> u8 {
        (self.0 >> (8 * index)) as u8
    }

    #[inline(always)]
    fn key(self, len: usize, folds: bool) -> Key {
        Key::new(self.0.to_le_bytes(), len, folds)
    }

    /// Whether all but the first of `len` ASCII bytes are digits.
    #[inline(always)]
    fn goes_on_in_digits(self, len: usize) -> bool {
        let each = |byte| u64::from_le_bytes([byte; KEY_BYTES]);
        let values = Self(self.0 ^ each(b'0')).key(len, false).0 >> 8;
        values.wrapping_add(each(0x80 - 10)) & each(0x80) == 0
    }
}
