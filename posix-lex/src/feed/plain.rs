//! A feed as the host of the actions that run no callback. These need no scanner, and so cost what they do in
//! [`Lexer::lexer`](crate::Lexer::lexer). At anything else it halts.

use posix_lex_core::id::ModeId;
use posix_lex_core::rules::Effect;

use super::position::Position;
use crate::act::{Host, Next, Step};
use crate::split::{Action, Cursor, Split};
use crate::{AnyLexer, Error};

/// What remains to be done about the current piece.
#[derive(Clone)]
pub(super) enum Job {
    /// It is this. If it is a match, it has a callback.
    Settle(Split),
    /// It is this error, which is not converted yet.
    Fail(Error),
}

pub(super) struct Plain<'a, 'p, T: AnyLexer<'a>> {
    /// The text in view.
    pub source: &'a T::Source,
    pub position: &'p mut Position,
}

impl<'a, T: AnyLexer<'a>> Host<'a> for Plain<'a, '_, T> {
    type Token = T;
    type Error = Job;
    type Source = T::Source;

    #[inline(always)]
    fn source(&self) -> &'a T::Source {
        self.source
    }

    #[inline(always)]
    fn offset(&self) -> usize {
        self.position.view.start
    }

    #[inline(always)]
    fn cursor(&self) -> &Cursor {
        &self.position.cursor
    }

    #[inline(always)]
    fn cursor_mut(&mut self) -> &mut Cursor {
        &mut self.position.cursor
    }

    #[inline(always)]
    fn mode(&self) -> ModeId {
        self.position.modes.current()
    }

    #[inline]
    fn change_mode(&mut self, effect: Effect) -> bool {
        let Position {
            cursor,
            modes,
            view,
            ..
        } = self.position;
        cursor.change_mode(modes, effect, view.start)
    }

    #[inline(always)]
    fn text(&self, action: Action) -> T {
        T::__text(self, action)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn act(&mut self, action: Action) -> Step<T, Job> {
        if action >= T::__SPEC.first_callback {
            return Step::Fail(Job::Settle(Split::Match(action)));
        }
        T::__fill(self, action)
    }

    #[inline]
    fn error(&mut self, error: Error) -> Job {
        Job::Fail(error)
    }

    #[inline(always)]
    fn ends_plainly(&self) -> bool {
        false
    }

    #[cold]
    fn settle(&mut self, split: Split) -> Next<Job> {
        match split {
            Split::Match(action) => Next::Act(action),
            other => Next::Fail(Job::Settle(other)),
        }
    }
}
