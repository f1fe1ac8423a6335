//! The iterator over the pieces of some chunks.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::chunk::{Chunks, Entry};
use super::kind::{Extras, Piece, TokenKind};
use crate::Span;

/// The iterator of [`Tokens::iter`](crate::Tokens::iter). Its `nth` takes logarithmic time, and so does `skip`.
pub struct Pieces<'a, K: TokenKind> {
    chunks: &'a Chunks<Extras<K>>,
    indices: Range<usize>,
    /// What is left of the chunks at either end, where they have been looked up.
    front: Part<'a>,
    back: Part<'a>,
}

/// Some pieces of one chunk.
#[derive(Clone, Copy, Default)]
struct Part<'a> {
    entries: &'a [Entry],
    /// Where the chunk starts, and where the last of them ends.
    base: usize,
    end: usize,
}

impl<'a> Part<'a> {
    /// The pieces in front of the one at `index` in its chunk, and those from it on.
    #[inline(never)]
    fn split<X>(chunks: &'a Chunks<X>, index: usize) -> [Self; 2] {
        let chunk = chunks.owning(index);
        let Span { start: base, end } = chunks.span(chunk);
        let (before, entries) = chunks.list[chunk]
            .entries
            .split_at(index - chunks.places[chunk].index);
        let middle = base + usize::from(entries[0].start);
        [
            Self {
                entries: before,
                base,
                end: middle,
            },
            Self { entries, base, end },
        ]
    }

    #[inline(always)]
    fn pop_first<K: TokenKind>(&mut self) -> Option<(Piece<K>, Span)> {
        let entry = self.entries.split_off_first()?;
        let end =
            (self.entries.first()).map_or(self.end, |next| self.base + usize::from(next.start));
        Some((
            Piece::of(entry.label),
            self.base + usize::from(entry.start)..end,
        ))
    }

    #[inline(always)]
    fn pop_last<K: TokenKind>(&mut self) -> Option<(Piece<K>, Span)> {
        let entry = self.entries.split_off_last()?;
        let start = self.base + usize::from(entry.start);
        Some((
            Piece::of(entry.label),
            start..core::mem::replace(&mut self.end, start),
        ))
    }
}

impl<'a, K: TokenKind> Pieces<'a, K> {
    /// The pieces of those `chunks` that are `wanted`.
    pub(super) fn new(chunks: &'a Chunks<Extras<K>>, wanted: Range<usize>) -> Self {
        Self {
            chunks,
            indices: chunks.places[wanted.start].index..chunks.places[wanted.end].index,
            front: Part::default(),
            back: Part::default(),
        }
    }
}

impl<K: TokenKind> Iterator for Pieces<'_, K> {
    type Item = (Piece<K>, Span);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let index = self.indices.next()?;
        if self.front.entries.is_empty() {
            [_, self.front] = Part::split(self.chunks, index);
        }
        self.front.pop_first()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }

    fn nth(&mut self, n: usize) -> Option<Self::Item> {
        self.indices.start += n.min(self.indices.len());
        self.front.entries = self.front.entries.get(n..).unwrap_or_default();
        self.next()
    }
}

impl<K: TokenKind> DoubleEndedIterator for Pieces<'_, K> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        let index = self.indices.next_back()?;
        self.back.pop_last().or_else(|| {
            let mut rest;
            [self.back, rest] = Part::split(self.chunks, index);
            rest.pop_first()
        })
    }

    fn nth_back(&mut self, n: usize) -> Option<Self::Item> {
        self.indices.end -= n.min(self.indices.len());
        self.back = Part::default();
        self.next_back()
    }
}

impl<K: TokenKind> ExactSizeIterator for Pieces<'_, K> {}

impl<K: TokenKind> FusedIterator for Pieces<'_, K> {}

impl<K: TokenKind> Clone for Pieces<'_, K> {
    fn clone(&self) -> Self {
        Self {
            indices: self.indices.clone(),
            ..*self
        }
    }
}

impl<K: TokenKind> fmt::Debug for Pieces<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
