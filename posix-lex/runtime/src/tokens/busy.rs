//! The pieces that need more than their label: errors, callbacks, conditions and changes of mode.

use posix_lex_core::direct::label::Label;

use super::fill::Filler;
use super::kind::{Token, TokenKind, label_of};
use crate::act::{Derived, Host, Next, Step, with_effect};
use crate::split::bom::BOM;
use crate::split::{Action, Glimpse, Piece};

impl<'s, K: TokenKind> Filler<'s, K> {
    /// Does `action` for the current piece, or takes the simple path if it is none, and writes what comes of it.
    #[inline(never)]
    pub(super) fn act(&mut self, action: Action) {
        let (mut input, mut written) = (self.scanner.input(), self.scanner.cursor.piece.start);
        let mut label = self.label(action);
        if self.scanner.offset != self.writer.offset && written + self.writer.offset == 0 {
            input = self.write_late_bom(input);
        }
        if !core::ptr::eq(self.scanner.input(), input) || self.scanner.cursor.piece.start < written
        {
            // A callback has put another scanner in its place. Nothing can be said of the rest.
            self.writer.push_far(Label::ERROR, written);
            return self.give_up(input.len());
        }
        loop {
            let Piece { start, end, .. } = self.scanner.cursor.piece;
            // A callback that peeks, or asks for the next item, passes skips too.
            if start > written {
                self.writer.push_far(Label::SKIP, written);
            }
            match label {
                None => return self.is_over = true,
                Some(Label::SKIP) if start == end => {}
                Some(label) => self.writer.push_far(label, start.max(written)),
            }
            written = written.max(end);
            let Some(item) = self.scanner.queued() else {
                return;
            };
            label = item.map(|item| item.map_or(Label::ERROR, |token| Label(K::__number(&token))));
        }
    }

    /// Takes the pieces at a byte order mark one by one, since after an empty match, or in a callback, the scanner
    /// may yet skip it. The loops of [`Self::fill`] need an input that stays where it is.
    pub(super) fn leave_bom(&mut self) {
        while self.at() + self.writer.offset == 0 && self.scanner.input().starts_with(BOM) {
            self.act(Action::NONE);
        }
    }

    /// Writes the byte order mark of `input`, if the scanner has just skipped that, and returns what is left.
    #[cold]
    fn write_late_bom(&mut self, input: &'s [u8]) -> &'s [u8] {
        let is_lexed = |rest: &&[u8]| core::ptr::eq(*rest, self.scanner.input());
        let Some(rest) = input.strip_prefix(BOM).filter(is_lexed) else {
            return input;
        };
        self.writer.push(Label::SKIP, 0);
        self.writer.offset = BOM.len();
        // What had been seen has gone with the old cursor.
        self.scanner.cursor.glimpse(Glimpse::Everything);
        rest
    }

    #[cold]
    fn give_up(&mut self, len: usize) {
        (self.scanner.cursor.piece, self.is_over) = (Piece::empty(len), true);
        self.scanner.cursor.glimpse(Glimpse::Everything);
    }

    /// There is none after the last piece.
    #[inline(always)]
    fn label(&mut self, mut action: Action) -> Option<Label> {
        let scanner = &mut self.scanner;
        // The function of `error(T, f)` is told where the error lies.
        scanner.is_watched = K::__MAKES_ERRORS;
        if action < Action::SKIP || scanner.is_off(action) {
            action = match scanner.resolve() {
                Next::Act(action) => action,
                Next::Fail(_) => return Some(Label::ERROR),
                Next::End => return None,
            };
        }
        if action >= Token::<K>::__SPEC.first_callback || action == Action::EOF {
            scanner.is_watched = true;
            return Some(match scanner.act(action) {
                Step::Emit(token) => Label(K::__number(&token)),
                Step::Fail(_) => Label::ERROR,
                Step::Skip => Label::SKIP,
            });
        }
        if let Some(effect) = K::__effect(action)
            && let Step::Fail(_) = with_effect(scanner, effect, |_| Step::Skip)
        {
            return Some(Label::ERROR);
        }
        Some(label_of::<K>(action).settled())
    }
}
