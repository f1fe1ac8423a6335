//! Items that are made but not yet yielded. They outlast the call that made them, and with it their borrow of
//! the buffer, so the texts in their fields are copied.

use alloc::{collections::VecDeque, vec::Vec};

use super::lexing::Item;
use crate::act::{Copied, Texts};
use crate::{AnyStreamable, Span};

/// An item with an empty text in place of each that it borrowed.
pub(super) struct Entry<T: AnyStreamable> {
    item: Item<'static, T>,
    texts: Vec<Copied>,
}

pub(super) type Kept<T> = VecDeque<Entry<T>>;

impl<T: AnyStreamable> Entry<T> {
    /// Fails, with its span, for a token that has a field of a type that cannot be copied.
    pub fn new((item, span): Item<'_, T>) -> Result<Self, Span> {
        let mut texts = Texts::default();
        let item = match item {
            Ok(token) => Ok(T::__carry(token, &mut texts).ok_or(span.clone())?),
            Err(error) => Err(error),
        };
        Ok(Self {
            item: (item, span),
            texts: texts.copies,
        })
    }

    /// The item, which borrows its texts from `room`.
    pub fn lend(self, room: &mut Vec<Copied>) -> Item<'_, T> {
        *room = self.texts;
        let ((item, span), mut texts) = (self.item, Texts::lending(room));
        let lend = |token| T::__carry(token, &mut texts).expect("it was carried before");
        (item.map(lend), span)
    }
}
