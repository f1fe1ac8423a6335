//! A scanner over a part of its input: what follows a byte order mark, or what a stream has at hand.

use posix_lex_core::scan::ModeStack;

use crate::act::Host;
use crate::split::Cursor;
use crate::split::bom::{BOM, matches_at_start};
use crate::{AnyLexer, Scanner};

/// What a stream lends to the scanner on which a callback runs.
pub(crate) struct Loan<X> {
    pub extras: X,
    pub cursor: Cursor,
    pub modes: ModeStack,
    pub is_finished: bool,
}

impl<'s, T: AnyLexer<'s>> Scanner<'s, T> {
    /// A scanner over `source`, which lies at `offset` in a stream.
    #[inline(always)]
    pub(crate) fn borrow(
        loan: Loan<T::Extras>,
        source: &'s T::Source,
        offset: usize,
        is_interrupted: bool,
    ) -> Self {
        Self {
            offset,
            modes: loan.modes,
            is_finished: loan.is_finished,
            is_interrupted,
            ..Self::resume(source, loan.extras, loan.cursor)
        }
    }

    #[inline(always)]
    pub(crate) fn give_back(self) -> Loan<T::Extras> {
        Loan {
            extras: self.extras,
            cursor: self.cursor,
            modes: self.modes,
            is_finished: self.is_finished,
        }
    }

    /// Moves all that is queued to `sink`.
    #[inline(always)]
    pub(crate) fn drain(&mut self, sink: &mut impl Extend<(Result<T, T::Error>, crate::Span)>) {
        while self.has_queued() {
            if let Some(item) = self.dequeue() {
                sink.extend([(item, self.span())]);
            }
        }
    }

    /// Starts afresh after a byte order mark that begins the input, and returns whether there is one.
    #[inline]
    pub(crate) fn pass_bom(&mut self) -> bool {
        let has_bom = self.offset == 0 && self.input().starts_with(BOM);
        if has_bom {
            self.source = &self.source[BOM.len()..self.input().len()];
            (self.offset, self.cursor) = (BOM.len(), Cursor::new(0));
        }
        has_bom
    }

    /// Does so if no rule matches there, as the first call of `next` would.
    pub(crate) fn pass_unmatched_bom(&mut self) {
        if self.input().starts_with(BOM) && matches_at_start(&self.task(), false) == Some(false) {
            self.pass_bom();
        }
    }
}
