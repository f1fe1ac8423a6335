//! Items that are made before they are yielded: those that were peeked at, and those that were emitted.

use alloc::collections::VecDeque;

use posix_lex_core::scan::ModeStack;

use crate::split::Piece;

/// An item that is made but not yet yielded.
#[derive(Clone, Debug)]
struct Queued<I> {
    /// `None` if a peek met the end.
    item: Option<I>,
    /// Whether it was peeked at, and not emitted.
    is_peeked: bool,
    /// Where a peeked item lies.
    place: Piece,
    /// For a peeked item, the scanner's state in front of it, unless that has not changed since.
    before: Option<Before>,
}

/// What a scanner held before a peek, in case that is taken back.
#[derive(Clone, Debug)]
pub(crate) struct Before {
    pub modes: ModeStack,
    pub was_finished: bool,
}

/// Items in the order in which they are yielded.
#[derive(Clone, Debug)]
pub(crate) struct Queue<I> {
    /// Apart from the rest, and read and written field by field: a parser may peek at every token.
    first: Queued<I>,
    /// Whether `first` holds nothing, and then neither does `rest`.
    is_empty: bool,
    rest: VecDeque<Queued<I>>,
    /// Whether any item was peeked at since the last [`Self::unpeek`].
    may_have_peeked: bool,
    /// Whether any peeked item may have no [`Before`].
    may_lack_before: bool,
}

impl<I> Queued<I> {
    const fn emitted(item: Option<I>) -> Self {
        Self {
            item,
            is_peeked: false,
            place: Piece::empty(0),
            before: None,
        }
    }
}

impl<I> Default for Queue<I> {
    fn default() -> Self {
        Self {
            first: Queued::emitted(None),
            is_empty: true,
            rest: VecDeque::new(),
            may_have_peeked: false,
            may_lack_before: false,
        }
    }
}

impl<I> Queue<I> {
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.is_empty
    }

    /// The first item, unless there is none or it is the end.
    #[inline(always)]
    pub fn first(&self) -> Option<&I> {
        self.first.item.as_ref()
    }

    /// Where the first item lies, if it was peeked at.
    #[inline(always)]
    pub fn place(&self) -> Option<Piece> {
        self.first.is_peeked.then_some(self.first.place)
    }

    /// Takes the first item, of which there must be one.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<I> {
        let item = self.first.item.take();
        self.is_empty = true;
        if !self.rest.is_empty() {
            self.move_up();
        }
        item
    }

    /// Adds to an empty queue an item that was peeked at with no effect on the scanner.
    #[inline(always)]
    pub fn push_plain(&mut self, item: I, place: Piece) -> &I {
        self.first.is_peeked = true;
        self.first.place.set(place);
        if self.first.before.is_some() {
            self.first.before = None;
        }
        (self.is_empty, self.may_have_peeked, self.may_lack_before) = (false, true, true);
        self.first.item.get_or_insert(item)
    }

    /// Puts a peeked item in front of all that its callback has queued.
    #[inline]
    pub fn push_peeked(&mut self, item: Option<I>, place: Piece, before: Before) {
        if !self.is_empty {
            self.move_back();
        }
        self.first = Queued {
            item,
            is_peeked: true,
            place,
            before: Some(before),
        };
        (self.is_empty, self.may_have_peeked) = (false, true);
    }

    /// Notes the state of the scanner, which is about to change, for the items that have relied on it.
    #[inline(never)]
    pub fn note(&mut self, before: &Before) {
        if core::mem::take(&mut self.may_lack_before) {
            for queued in core::iter::once(&mut self.first).chain(&mut self.rest) {
                queued.before.get_or_insert_with(|| before.clone());
            }
        }
    }

    /// Puts `item` last, but in front of an end that was peeked at.
    pub fn push_emitted(&mut self, item: I) {
        self.move_back();
        let has_end = self.rest.back().is_some_and(|last| last.item.is_none());
        self.rest.insert(
            self.rest.len() - usize::from(has_end),
            Queued::emitted(Some(item)),
        );
        self.move_up();
    }

    /// Takes back the first item that was peeked at, with all that came of it and after it, and returns the
    /// state to go back to, if it differs.
    #[inline]
    pub fn unpeek(&mut self) -> Option<Before> {
        if !core::mem::take(&mut self.may_have_peeked) || self.is_empty {
            return None;
        }
        self.move_back();
        let first = self.rest.iter().position(|queued| queued.is_peeked);
        let first = first.and_then(|first| self.rest.drain(first..).next());
        self.move_up();
        first?.before
    }

    /// Where the last item ends that [`Self::unpeek`] would take back, if there is one.
    #[inline]
    pub fn peeked_end(&mut self) -> Option<usize> {
        if !self.may_have_peeked || self.is_empty {
            return None;
        }
        let mut all = core::iter::once(&self.first).chain(&self.rest);
        let last = all.rfind(|queued| queued.is_peeked);
        // A callback that shortens and emits in turn must not search the queue each time.
        self.may_have_peeked = last.is_some();
        Some(last?.place.end)
    }

    /// Drops every item.
    #[inline]
    pub fn clear(&mut self) {
        self.rest.clear();
        (self.first.item, self.is_empty) = (None, true);
    }

    /// Moves the first item in front of the rest.
    #[inline(never)]
    fn move_back(&mut self) {
        if !core::mem::replace(&mut self.is_empty, true) {
            let first = core::mem::replace(&mut self.first, Queued::emitted(None));
            self.rest.push_front(first);
        }
    }

    /// The reverse of [`Self::move_back`].
    #[inline(never)]
    fn move_up(&mut self) {
        if let Some(first) = self.rest.pop_front() {
            (self.first, self.is_empty) = (first, false);
        }
    }
}
