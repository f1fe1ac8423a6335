//! One pass over a part of the text, chunk by chunk, which starts from a saved state and saves more.

use alloc::sync::Arc;
use core::mem::needs_drop;

use posix_lex_core::direct::label::Label;
use posix_lex_core::limits::SAVED_EXTRAS;

use super::chunk::{Chunks, Opening, State};
use super::fill::Filler;
use super::kind::{Extras, Text, Token, TokenKind};
use super::pace::{Pace, Tuning};
use super::writer::Writer;
use crate::act::{Derived, Host};
use crate::split::bom::BOM;
use crate::split::{Cursor, Glimpse, Piece, Split};
use crate::{Scanner, Streamable};

/// Where the first value of `extras` comes from.
pub(super) enum Origin<X> {
    Made(fn() -> X),
    Cloned(Arc<X>, fn(&X) -> X),
}

impl<X> Clone for Origin<X> {
    fn clone(&self) -> Self {
        match self {
            Self::Made(make) => Self::Made(*make),
            Self::Cloned(first, clone) => Self::Cloned(Arc::clone(first), *clone),
        }
    }
}

impl<X> Origin<X> {
    fn extras(&self) -> X {
        match self {
            Self::Made(make) => make(),
            Self::Cloned(first, clone) => clone(first),
        }
    }
}

/// A scanner at the start of a chunk that has a state, or is the first.
pub(super) fn scanner_at<'s, K: TokenKind>(
    text: &'s Text<K>,
    origin: &Origin<Extras<K>>,
    from: &Opening<Extras<K>>,
) -> Scanner<'s, Token<'s, K>> {
    let state = from.state.as_deref();
    let saved = state.and_then(|state| K::Lexer::__save(state.extras.as_ref()?));
    let mut scanner = Scanner::with_extras(text, saved.unwrap_or_else(|| origin.extras()));
    if let Some(state) = state {
        if state.offset > 0 {
            scanner.pass_bom();
        }
        scanner.cursor.piece = Piece::empty(from.place.offset - state.offset);
        scanner.modes = state.modes.clone();
    }
    scanner
}

/// Its positions are those in the text.
pub(super) struct Pass<'s, K: TokenKind> {
    filler: Filler<'s, K>,
    chunk_len: usize,
    /// Where the last state was saved.
    saved_at: usize,
    /// The least distance from one to the next.
    spacing: usize,
}

impl<'s, K: TokenKind> Pass<'s, K> {
    /// Whether `extras` are the same all through the text.
    const IS_CONSTANT: bool = !Token::<K>::__SPEC.has_callbacks || size_of::<Extras<K>>() == 0;

    /// Starts where [`scanner_at`] does.
    pub fn new(
        text: &'s Text<K>,
        origin: &Origin<Extras<K>>,
        from: Opening<Extras<K>>,
        tuning: Tuning,
    ) -> Self {
        let (len, mut scanner) = (text.as_ref().len(), scanner_at::<K>(text, origin, &from));
        let mut writer = Writer::new(from);
        if writer.open.state.is_none() && pass_bom(&mut scanner) {
            writer.push(Label::SKIP, 0);
        }
        writer.offset = scanner.offset;
        // Extras that own memory may grow with the text, and then a copy in each chunk would be quadratic.
        let may_grow = !Self::IS_CONSTANT && needs_drop::<Extras<K>>();
        let mut pass = Self {
            chunk_len: tuning.chunk,
            saved_at: writer.open.place.offset,
            spacing: if may_grow { len / SAVED_EXTRAS } else { 0 },
            filler: Filler::new(scanner, writer, Pace::new(tuning)),
        };
        pass.filler.leave_bom();
        pass
    }

    /// Takes over what the cursor of an `earlier` pass has learnt of the same text. Else each pass of an edit could
    /// count all the lines in front of it, or repeat a scan that fails at the very end.
    pub fn learn_from(&mut self, earlier: Cursor) {
        let cursor = &mut self.filler.scanner.cursor;
        let piece = cursor.piece;
        *cursor = earlier.for_other_rules();
        cursor.piece = piece;
    }

    pub fn at(&self) -> usize {
        self.filler.at() + self.filler.writer.offset
    }

    pub fn is_over(&self) -> bool {
        self.filler.is_over
    }

    /// The bytes in the chunk that is open.
    pub fn open(&self) -> usize {
        self.at() - self.filler.writer.open.place.offset
    }

    /// Goes on until a piece ends at `goal` or later, or there is none left.
    pub fn go_to(&mut self, goal: usize) {
        while !self.is_over() && self.at() < goal {
            if self.open() >= self.chunk_len {
                self.close();
                self.save();
            }
            // A chunk may be half as long again, if that leaves no crumb in front of the goal.
            let full = self.filler.writer.open.place.offset + self.chunk_len;
            let limit = if goal <= full + self.chunk_len / 2 {
                goal
            } else {
                full
            };
            (self.filler).fill(limit.saturating_sub(self.filler.writer.offset));
        }
    }

    fn close(&mut self) {
        let seen = self.filler.scanner.cursor.take_seen();
        self.filler.writer.close(self.filler.at(), seen);
    }

    /// Gives the chunk that has just been opened a state, if it can have one.
    fn save(&mut self) {
        let scanner = &self.filler.scanner;
        if self.at() - self.saved_at < self.spacing || !self.can_stop() {
            return;
        }
        let extras = (!Self::IS_CONSTANT).then(|| K::Lexer::__save(&scanner.extras));
        if let Some(None) = extras {
            return;
        }
        self.saved_at = self.at();
        self.filler.writer.open.state = Some(Arc::new(State {
            modes: scanner.modes.clone(),
            offset: scanner.offset,
            extras: extras.flatten(),
        }));
    }

    /// A saved mode keeps the span at which it was pushed, which an edit outdates and `error(T, f)` can see.
    fn can_stop(&self) -> bool {
        !(K::__MAKES_ERRORS && self.filler.scanner.modes.is_pushed())
    }

    /// Whether the same text would give the same pieces from here as from `state`.
    pub fn is_in(&self, state: &State<Extras<K>>) -> bool {
        let scanner = &self.filler.scanner;
        !self.is_over()
            && scanner.offset == state.offset
            && scanner.modes.is_like(&state.modes)
            && (state.extras.as_ref()).is_none_or(|saved| K::__are_same(saved, &scanner.extras))
    }

    pub fn finish(mut self) -> (Chunks<Extras<K>>, Cursor) {
        self.close();
        (self.filler.writer.chunks, self.filler.scanner.cursor)
    }
}

/// Passes a byte order mark as the first call of `next` would, and returns whether there was one to pass.
fn pass_bom<'s, T: crate::AnyLexer<'s>>(scanner: &mut Scanner<'s, T>) -> bool {
    if scanner.offset == 0 && scanner.input().starts_with(BOM) {
        let task = scanner.task();
        let is_unmatched = matches!(scanner.cursor.split_again(&task), Split::Gap(_));
        let read = scanner.cursor.piece.end + scanner.cursor.take_seen().ahead;
        scanner.cursor.piece = Piece::empty(0);
        if is_unmatched {
            scanner.pass_bom();
            scanner.cursor.glimpse(Glimpse::Until(read));
        }
    }
    scanner.offset > 0
}
