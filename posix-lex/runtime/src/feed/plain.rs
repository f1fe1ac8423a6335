//! A feed as the host of the actions that run no callback. These need no scanner, and so cost what they do in
//! [`Lexer::lexer`](crate::Lexer::lexer). At anything else it halts.

use posix_lex_core::conditions::Conditions;
use posix_lex_core::scan::Effect;
use posix_lex_core::support::id::ModeId;

use super::lexing::{Lexing, Token};
use super::position::Position;
use crate::act::{Host, Next, Step};
use crate::split::{Action, Cursor, Split};
use crate::{AnyStreamable, Error, Lexer};

/// What remains to be done about the current piece.
#[derive(Clone)]
pub(super) enum Job {
    /// It is this. If it is a match, it has a callback.
    Settle(Split),
    /// It is this error, which is not converted yet.
    Fail(Error),
}

pub(super) struct Plain<'a, 'p, T: AnyStreamable> {
    /// The text in view.
    pub source: &'a T::StreamSource,
    pub lexing: &'p mut Lexing<T>,
}

impl<'a, T: AnyStreamable> Host<'a> for Plain<'a, '_, T> {
    type Token = Token<'a, T>;
    type Error = Job;
    type Source = T::StreamSource;

    #[inline(always)]
    fn source(&self) -> &'a T::StreamSource {
        self.source
    }

    #[inline(always)]
    fn offset(&self) -> usize {
        self.lexing.position.view.start
    }

    #[inline(always)]
    fn cursor(&self) -> &Cursor {
        &self.lexing.position.cursor
    }

    #[inline(always)]
    fn cursor_mut(&mut self) -> &mut Cursor {
        &mut self.lexing.position.cursor
    }

    #[inline(always)]
    fn mode(&self) -> ModeId {
        self.lexing.position.modes.current()
    }

    #[inline(always)]
    fn failed(&self, asked: Conditions) -> Conditions {
        self.lexing.failed(asked)
    }

    #[inline]
    fn change_mode(&mut self, effect: Effect) -> bool {
        let Position {
            cursor,
            modes,
            view,
            ..
        } = &mut self.lexing.position;
        cursor.change_mode(modes, effect, view.start)
    }

    #[inline(always)]
    fn text(&self, action: Action) -> Self::Token {
        Self::Token::__text(self, action)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn act(&mut self, action: Action) -> Step<Self::Token, Job> {
        if action >= T::__SPEC.first_callback {
            return Step::Fail(Job::Settle(Split::Match(action)));
        }
        Self::Token::__fill(self, action)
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
