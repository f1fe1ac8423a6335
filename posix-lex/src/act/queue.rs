//! Items that are made before they are yielded: those that were peeked at, and those that were emitted.

use alloc::collections::VecDeque;

use posix_lex_core::scan::ModeStack;

use crate::split::Piece;

/// An item that is made but not yet yielded.
#[derive(Clone, Debug)]
pub(crate) struct Queued<I> {
    /// `None` if a peek met the end.
    pub item: Option<I>,
    /// `None` if it was emitted.
    pub peeked: Option<Peeked>,
}

/// Where a peeked item lies.
#[derive(Clone, Debug)]
pub(crate) struct Peeked {
    pub piece: Piece,
    pub before: Before,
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
    /// Apart from the rest, since a parser that peeks at every token needs no more. It is `None` only if
    /// the queue is empty.
    first: Option<Queued<I>>,
    rest: VecDeque<Queued<I>>,
    /// Whether any item was peeked at since the last [`Self::unpeek`].
    may_have_peeked: bool,
}

impl<I> Default for Queue<I> {
    fn default() -> Self {
        Self {
            first: None,
            rest: VecDeque::new(),
            may_have_peeked: false,
        }
    }
}

impl<I> Queue<I> {
    #[inline(always)]
    pub fn first(&self) -> Option<&Queued<I>> {
        self.first.as_ref()
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<Queued<I>> {
        let first = self.first.take();
        if !self.rest.is_empty() {
            self.first = self.rest.pop_front();
        }
        first
    }

    /// Puts a peeked item in front of all that its callback has queued.
    #[inline(always)]
    pub fn push_peeked(&mut self, item: Option<I>, peeked: Peeked) -> Option<&I> {
        if self.first.is_some() {
            self.make_room();
        }
        self.may_have_peeked = true;
        let peeked = Some(peeked);
        self.first
            .get_or_insert(Queued { item, peeked })
            .item
            .as_ref()
    }

    #[cold]
    fn make_room(&mut self) {
        if let Some(first) = self.first.take() {
            self.rest.push_front(first);
        }
    }

    /// Puts `item` last, but in front of an end that was peeked at.
    pub fn push_emitted(&mut self, item: I) {
        self.with_all(|all| {
            let has_end = all.back().is_some_and(|last| last.item.is_none());
            let (item, peeked) = (Some(item), None);
            all.insert(all.len() - usize::from(has_end), Queued { item, peeked });
        });
    }

    /// Takes back the first item that was peeked at, with all that came of it and after it.
    #[inline]
    pub fn unpeek(&mut self) -> Option<Before> {
        if !core::mem::take(&mut self.may_have_peeked) {
            return None;
        }
        self.with_all(|all| {
            let first = all.iter().position(|queued| queued.peeked.is_some())?;
            Some(all.drain(first..).next()?.peeked?.before)
        })
    }

    #[inline(never)]
    fn with_all<R>(&mut self, change: impl FnOnce(&mut VecDeque<Queued<I>>) -> R) -> R {
        self.make_room();
        let result = change(&mut self.rest);
        self.first = self.rest.pop_front();
        result
    }
}
