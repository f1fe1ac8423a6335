//! A few kilobytes of pieces. Their offsets count from the chunk's, so they fit 16 bits however long the text is,
//! and an edit elsewhere leaves them as they are.

use alloc::{boxed::Box, sync::Arc, vec::Vec};
use core::ops::Range;

use posix_lex_core::direct::label::Label;
use posix_lex_core::scan::ModeStack;

use crate::Span;
use crate::split::Seen;

/// A piece, which ends where the next one starts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Entry {
    pub label: Label,
    pub start: u16,
}

/// All that a scanner knows between two pieces.
pub(super) struct State<X> {
    pub modes: ModeStack,
    /// The length of the byte order mark that was skipped, if one was.
    pub offset: usize,
    /// `None` if they are still the first.
    pub extras: Option<X>,
}

/// Where a chunk starts: in the text, and among the pieces.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Place {
    pub offset: usize,
    pub index: usize,
}

pub(super) struct Chunk<X> {
    pub entries: Box<[Entry]>,
    /// The state at its start, if lexing can go on from there. The first chunk has none, and needs none.
    pub state: Option<Arc<State<X>>>,
    pub seen: Seen,
}

impl<X> Clone for Chunk<X> {
    fn clone(&self) -> Self {
        Self {
            entries: self.entries.clone(),
            state: self.state.clone(),
            seen: self.seen,
        }
    }
}

/// A place from which lexing can go on.
pub(super) struct Opening<X> {
    pub place: Place,
    pub state: Option<Arc<State<X>>>,
}

impl<X> Opening<X> {
    pub fn first() -> Self {
        Self {
            place: Place::default(),
            state: None,
        }
    }
}

/// Chunks in a row.
pub(super) struct Chunks<X> {
    pub list: Vec<Chunk<X>>,
    /// The place of each, and then the end of the last. An edit moves them, so they lie close together.
    pub places: Vec<Place>,
}

impl<X> Chunks<X> {
    pub fn end(&self) -> Place {
        self.places[self.list.len()]
    }

    /// The text of the chunk at `index`.
    pub fn span(&self, index: usize) -> Span {
        self.places[index].offset..self.places[index + 1].offset
    }

    /// The first chunk that ends after `offset`, or else their number.
    pub fn holding(&self, offset: usize) -> usize {
        self.places[1..].partition_point(|end| end.offset <= offset)
    }

    /// The chunk that has the piece at `index`.
    #[inline]
    pub fn owning(&self, index: usize) -> usize {
        self.places[1..].partition_point(|end| end.index <= index)
    }

    /// The last chunk up to the one at `index` from which lexing can go on.
    pub fn resumable(&self, index: usize) -> usize {
        let has_state = |chunk: &Chunk<_>| chunk.state.is_some();
        self.list[..=index].iter().rposition(has_state).unwrap_or(0)
    }

    pub fn opening(&self, index: usize) -> Opening<X> {
        Opening {
            place: self.places[index],
            state: self.list[index].state.clone(),
        }
    }

    /// The chunks that depend on more than the text near them.
    pub fn far_seeing(&self) -> Vec<usize> {
        Vec::from_iter((0..self.list.len()).filter(|&index| self.list[index].seen.is_far()))
    }

    /// Puts `new` in the place of the chunks at `old`. Of its own places only the distances count.
    pub fn replace(&mut self, old: Range<usize>, new: Self) {
        let moved = |from: Place, to: Place| {
            move |place: &Place| Place {
                offset: place.offset - from.offset + to.offset,
                index: place.index - from.index + to.index,
            }
        };
        let (old_end, end) = (self.places[old.end], old.start + new.list.len());
        let ends = new.places[1..]
            .iter()
            .map(moved(new.places[0], self.places[old.start]));
        self.places.splice(old.start + 1..old.end + 1, ends);
        self.list.splice(old, new.list);
        if self.places[end] != old_end {
            let moved = moved(old_end, self.places[end]);
            self.places[end + 1..]
                .iter_mut()
                .for_each(|place| *place = moved(place));
        }
    }
}

impl<X> Clone for Chunks<X> {
    fn clone(&self) -> Self {
        Self {
            list: self.list.clone(),
            places: self.places.clone(),
        }
    }
}
