//! Collects pieces into chunks.

use alloc::vec::Vec;

use posix_lex_core::direct::label::Label;

use super::chunk::{Chunk, Chunks, Entry, Opening};
use crate::split::{Run, Seen};

/// Its positions are those of the cursor, which do not count a byte order mark that was skipped.
pub(super) struct Writer<X> {
    pub chunks: Chunks<X>,
    /// The pieces of the chunk that is open.
    entries: Vec<Entry>,
    pub open: Opening<X>,
    /// What a position of the cursor lacks to be one in the text.
    pub offset: usize,
}

impl<X> Writer<X> {
    pub fn new(open: Opening<X>) -> Self {
        Self {
            chunks: Chunks {
                list: Vec::new(),
                places: [open.place].into(),
            },
            entries: Vec::new(),
            open,
            offset: 0,
        }
    }

    #[inline(always)]
    fn relative(&self, at: usize) -> usize {
        at + self.offset - self.open.place.offset
    }

    /// Adds a piece that starts within 64 kB of the open chunk's start.
    #[inline(always)]
    pub fn push(&mut self, label: Label, start: usize) {
        let start = self.relative(start) as u16;
        self.entries.push(Entry { label, start });
    }

    /// Adds such pieces.
    #[inline]
    pub fn extend(&mut self, run: &Run<'_>) {
        let base = self.relative(run.base) as u16;
        let entry = |(&label, &start): (&u16, &u16)| Entry {
            label: Label(label),
            start: start + base,
        };
        (self.entries).extend(run.labels.iter().zip(run.starts).map(entry));
    }

    /// Adds a piece that starts anywhere further on.
    #[inline]
    pub fn push_far(&mut self, label: Label, start: usize) {
        if self.relative(start) > u16::MAX.into() {
            // The new chunk has no state, so an edit takes the two for one, and its `seen` will do for both.
            self.close(start, Seen::default());
        }
        self.push(label, start);
    }

    /// Makes room for the pieces of `len` bytes of dense text.
    pub fn reserve(&mut self, len: usize) {
        self.entries.reserve(len / 2);
    }

    /// Ends the open chunk at `end`, and opens one that has no state.
    #[inline(never)]
    pub fn close(&mut self, end: usize, seen: Seen) {
        self.open.place.offset = end + self.offset;
        self.open.place.index += self.entries.len();
        self.chunks.places.push(self.open.place);
        self.chunks.list.push(Chunk {
            entries: self.entries.as_slice().into(),
            state: self.open.state.take(),
            seen,
        });
        self.entries.clear();
    }
}
