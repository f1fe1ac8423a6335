//! The loop from one item to the next, and all else that touches the cursor of posix-lex.

use core::panic::{RefUnwindSafe, UnwindSafe};

use posix_lex::__private::{
    self as rt, Action, Cursor, Effect, Found, Host, Lanes, ModeId, Next, Paths, Spec, Step, Tables,
};

use crate::callback::Failure;
use crate::{Lexer, Logos, Span};

/// What the derive knows of a token type. It is apart from [`Logos`], which can be implemented by hand.
pub trait Derived<'s>: Logos<'s> {
    /// `str` or `[u8]`.
    type __Text: AsRef<[u8]> + ?Sized + 'static;

    /// The tables.
    const __SPEC: &'static Spec;
    /// The actions before this one make a variant that holds nothing.
    const __FIRST_TEXT: Action = Action::FIRST;
    /// The other actions before this one make a variant that holds its text.
    const __FIRST_OTHER: Action = Action::FIRST;
    /// The fast paths that suit the rules.
    const __PATHS: Paths = Paths::Direct;

    /// What `source` dereferences to.
    fn __input(source: &'s Self::Source) -> &'s Self::__Text;

    /// The direct path.
    #[inline]
    fn __scan(_input: &[u8], start: usize, _mode: ModeId) -> Found {
        rt::found(Action::STUCK.0, start, start)
    }

    /// The token of an action before [`Self::__FIRST_TEXT`].
    fn __unit(_: Action) -> Self {
        unreachable!("a lexer that has such actions overrides this")
    }

    /// The token of another action before [`Self::__FIRST_OTHER`].
    fn __text(_: &Lexer<'s, Self>, _: Action) -> Self {
        unreachable!("a lexer that has such actions overrides this")
    }

    /// Runs any other action.
    fn __act(lexer: &mut Lexer<'s, Self>, action: Action) -> Step<Self, Failure<Self::Error>>;

    /// The error for the current span, where no callback has given one.
    #[inline]
    fn __error(_: &mut Lexer<'s, Self>) -> Self::Error {
        Default::default()
    }
}

/// The body of a derived [`Logos::lex`].
#[inline]
pub fn lex<'s, T: Derived<'s>>(lexer: &mut Lexer<'s, T>) -> Option<Result<T, T::Error>> {
    let start = lexer.position.span().start;
    lexer.position.place(start..start);
    loop {
        // A callback may have put another lexer in the place of this one.
        let input = lexer.text().as_ref();
        let Position { cursor, is_partial } = &mut lexer.position;
        let step = match cursor.next_piece(T::__SPEC, input, *is_partial, T::__scan)? {
            Next::Act(Action::SKIP) | Next::Retry => Step::Skip,
            Next::Act(action) if action < T::__FIRST_TEXT => Step::Emit(T::__unit(action)),
            Next::Act(action) if action < T::__FIRST_OTHER => Step::Emit(T::__text(lexer, action)),
            Next::Act(action) => T::__act(lexer, action),
            Next::Fail(_) => Step::Fail(Failure::Unexplained),
            Next::End => return None,
        };
        return Some(match step {
            Step::Emit(token) => Ok(token),
            Step::Fail(Failure::Given(error)) => Err(error),
            Step::Fail(Failure::Unexplained) => Err(T::__error(lexer)),
            Step::Skip => continue,
        });
    }
}

/// Where a lexer is in its source.
#[derive(Clone)]
pub(crate) struct Position {
    cursor: Cursor,
    /// Whether more input may follow the source.
    is_partial: bool,
}

// What a cursor shares are caches, which no callback can interrupt.
impl UnwindSafe for Position {}
impl RefUnwindSafe for Position {}

impl Position {
    /// The start of a source of `len` bytes.
    #[inline]
    pub fn new(len: usize, is_partial: bool) -> Self {
        let cursor = Cursor::new(len);
        Self { cursor, is_partial }
    }

    /// The same place, for another type of token.
    pub fn for_other_rules(&self) -> Self {
        Self {
            cursor: self.cursor.for_other_rules(),
            is_partial: self.is_partial,
        }
    }

    #[inline]
    pub fn span(&self) -> Span {
        self.cursor.local_span()
    }

    #[inline]
    pub fn place(&mut self, span: Span) {
        self.cursor.place(span);
    }
}

impl<'s, T: Derived<'s>> Host<'s> for Lexer<'s, T> {
    type Text = T::__Text;

    #[inline]
    fn text(&self) -> &'s T::__Text {
        T::__input(self.source())
    }

    #[inline]
    fn cursor(&self) -> &Cursor {
        &self.position.cursor
    }
}

/// Applies a rule's `push`, `switch` or `pop`, and then, unless there was nothing to pop, `act`.
#[inline]
pub fn with_effect<'s, T: Logos<'s>>(
    lexer: &mut Lexer<'s, T>,
    effect: Effect,
    act: impl FnOnce(&mut Lexer<'s, T>) -> Step<T, Failure<T::Error>>,
) -> Step<T, Failure<T::Error>> {
    if lexer.position.cursor.change_mode(effect) {
        act(lexer)
    } else {
        Step::Fail(Failure::Unexplained)
    }
}

/// The bytes that `lexer` has passed over on the simple path or in vain, for tests of linear time.
pub fn steps<'s, T: Logos<'s>>(lexer: &Lexer<'s, T>) -> usize {
    lexer.position.cursor.steps
}

/// Chooses the engines whose errors have the extent of those of logos.
#[derive(Debug)]
pub enum Automaton {}

impl Automaton {
    /// Derivatives taken at run time.
    pub const DERIVATIVES: rt::Automaton = rt::Automaton::ATTEMPTING_DERIVATIVES;

    /// An automaton built at compile time.
    pub const fn tables(
        tables: &'static Tables<'static>,
        lanes: &'static [Lanes],
    ) -> rt::Automaton {
        rt::Automaton::attempting_tables(tables, lanes)
    }
}
