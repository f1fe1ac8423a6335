//! The iterator's `next`, and the scanner as the host of its actions.

use core::iter::FusedIterator;

use posix_lex_core::conditions::Conditions;
use posix_lex_core::scan::Effect;
use posix_lex_core::support::id::ModeId;

use crate::act::{Host, Next, Step, next};
use crate::split::{Action, Cursor, Glimpse, Look, Split};
use crate::{AnyLexer, Error, Scanner};

impl<'s, T: AnyLexer<'s>> Iterator for Scanner<'s, T> {
    type Item = Result<T, T::Error>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        if self.has_queued() {
            return self.dequeue();
        }
        next(self)
    }
}

impl<'s, T: AnyLexer<'s>> FusedIterator for Scanner<'s, T> {}

impl<'s, T: AnyLexer<'s>> Host<'s> for Scanner<'s, T> {
    type Token = T;
    type Error = T::Error;
    type Source = T::Source;

    #[inline(always)]
    fn source(&self) -> &'s T::Source {
        self.source
    }

    #[inline(always)]
    fn offset(&self) -> usize {
        self.watch(Glimpse::Before);
        self.offset
    }

    #[inline(always)]
    fn cursor(&self) -> &Cursor {
        &self.cursor
    }

    #[inline(always)]
    fn cursor_mut(&mut self) -> &mut Cursor {
        &mut self.cursor
    }

    #[inline(always)]
    fn mode(&self) -> ModeId {
        self.modes.current()
    }

    #[inline(always)]
    fn failed(&self, asked: Conditions) -> Conditions {
        T::__failed(&self.extras, asked)
    }

    #[inline]
    fn change_mode(&mut self, effect: Effect) -> bool {
        self.note_modes();
        self.cursor
            .change_mode(&mut self.modes, effect, self.offset)
    }

    #[inline(always)]
    fn text(&self, action: Action) -> T {
        T::__text(self, action)
    }

    #[inline(always)]
    fn queued(&mut self) -> Option<Option<Result<T, T::Error>>> {
        self.has_queued().then(|| self.dequeue())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn act(&mut self, action: Action) -> Step<T, T::Error> {
        T::__act(self, action)
    }

    #[inline]
    fn error(&mut self, error: Error) -> T::Error {
        T::__cause(error, self).into()
    }

    #[inline(always)]
    fn ends_plainly(&self) -> bool {
        !T::__SPEC.has_eof && !self.modes.is_pushed() && !self.cursor.is_partial()
    }

    #[cold]
    fn settle(&mut self, split: Split) -> Next<T::Error> {
        let spec = T::__SPEC;
        let error = match split {
            Split::Match(action) => return Next::Act(action),
            Split::Gap(_) if self.cursor.piece.start == 0 && self.pass_bom() => {
                return Next::Act(Action::SKIP);
            }
            Split::Gap(gap) => gap.error(self.span(), |rule| spec.names.of(rule).into()),
            Split::Starved => {
                self.cursor.note(Look::Starved);
                return Next::End;
            }
            Split::End if self.is_interrupted => return Next::End,
            // At the end comes an error if a mode is still open, then the `#[eof]` token, once each.
            Split::End => match self.modes.close(|mode| spec.modes[mode.index()].into()) {
                Some(error) => error,
                None if spec.has_eof && !self.is_finished => {
                    self.is_finished = true;
                    return Next::Act(Action::EOF);
                }
                None => return Next::End,
            },
        };
        Next::Fail(self.error(error))
    }
}
