//! A [`Lexer`] as the host of posix-lex's actions, and all else that touches the cursor.

use alloc::sync::Arc;
use core::panic::{RefUnwindSafe, UnwindSafe};
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

use posix_lex_runtime::__private::{
    Action, Conditions, Cursor, Derived, Effect, Host, ModeId, ModeStack, Next, Split, Step, next,
    take_a_symbol,
};

use crate::callback::Failure;
use crate::{Lexer, Logos, Span};

/// What the derive knows of a token type. It is apart from [`Logos`], which can be implemented by hand.
pub trait Acts<'s>: Logos<'s> + Derived {
    /// `str` or `[u8]`.
    type __Text: posix_lex_runtime::Source + ?Sized;

    /// What `source` dereferences to.
    fn __input(source: &'s Self::Source) -> &'s Self::__Text;

    /// Makes a variant that holds just its text.
    fn __text(lexer: &Lexer<'s, Self>, action: Action) -> Self;

    /// Runs any other action that does more than name a variant.
    fn __act(lexer: &mut Lexer<'s, Self>, action: Action) -> Step<Self, Failure<Self::Error>>;

    /// The conditions among `asked` that do not hold.
    #[inline(always)]
    fn __failed(_: &Self::Extras, _asked: Conditions) -> Conditions {
        Conditions::NONE
    }

    /// The error for the current span, where no callback has given one.
    #[inline]
    fn __error(_: &mut Lexer<'s, Self>) -> Self::Error {
        Default::default()
    }
}

/// The body of a derived [`Logos::lex`], which starts where the current token does.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn lex<'s, T: Acts<'s>>(lexer: &mut Lexer<'s, T>) -> Option<Result<T, T::Error>> {
    let cursor = &mut lexer.position.cursor;
    if cursor.piece.start != cursor.piece.end {
        cursor.piece.end = cursor.piece.start;
        cursor.window.clear();
    }
    next(lexer)
}

/// Whether a clone must share with its original what it may yet learn, which costs two atomic operations.
///
/// Parsers written for logos clone at nearly every token, and all there is to learn is that a scan fails far
/// from its start. So clones are free until some lexer has seen that happen, and stay linear from then on.
static CLONES_SHARE: AtomicBool = AtomicBool::new(false);

/// Where a lexer is in its source.
pub(crate) struct Position {
    cursor: Cursor,
    /// Made by the first change of mode, which most lexers never have.
    modes: Option<Arc<ModeStack>>,
}

// What a cursor shares are caches, which no callback can interrupt.
impl UnwindSafe for Position {}
impl RefUnwindSafe for Position {}

impl Position {
    /// The start of a source, which more input may follow if it `is_partial`.
    #[inline]
    pub fn new(is_partial: bool) -> Self {
        let mut cursor = Cursor::new(0);
        cursor.set_partial(is_partial);
        Self {
            cursor,
            modes: None,
        }
    }

    /// A copy, in a source of `len` bytes.
    #[inline(always)]
    pub fn fork(&self, len: usize) -> Self {
        Self {
            modes: self.modes.clone(),
            cursor: self
                .cursor
                .fork(if CLONES_SHARE.load(Relaxed) { len } else { 0 }),
        }
    }

    /// The same place, for another type of token.
    #[inline(always)]
    pub fn for_other_rules(self) -> Self {
        Self {
            cursor: self.cursor.for_other_rules(),
            modes: None,
        }
    }

    #[inline(always)]
    pub fn span(&self) -> Span {
        self.cursor.piece.span()
    }

    /// Moves the end of the current token on to `end`.
    #[inline(always)]
    pub fn extend(&mut self, end: usize) {
        self.cursor.extend(end);
    }

    /// Keeps about `len` bytes of the current token, which lies in `text`.
    #[inline]
    pub fn shorten(&mut self, text: &(impl posix_lex_runtime::Source + ?Sized), len: usize) {
        self.cursor.shorten(text, len);
    }

    /// Moves the start of the current token to its end.
    #[inline(always)]
    pub fn pass_token(&mut self) {
        self.cursor.piece.start = self.cursor.piece.end;
    }
}

impl<'s, T: Acts<'s>> Host<'s> for Lexer<'s, T> {
    type Token = T;
    type Error = T::Error;
    type Source = T::__Text;

    #[inline(always)]
    fn source(&self) -> &'s T::__Text {
        T::__input(self.source())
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
        let modes = self.position.modes.as_ref();
        modes.map_or(ModeId::START, |modes| modes.current())
    }

    #[inline(always)]
    fn failed(&self, asked: Conditions) -> Conditions {
        T::__failed(&self.extras, asked)
    }

    #[inline]
    fn change_mode(&mut self, effect: Effect) -> bool {
        let Position { cursor, modes } = &mut self.position;
        cursor.change_mode(Arc::make_mut(modes.get_or_insert_default()), effect, 0)
    }

    #[inline(always)]
    fn text(&self, action: Action) -> T {
        T::__text(self, action)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn act(&mut self, action: Action) -> Step<T, T::Error> {
        match T::__act(self, action) {
            Step::Emit(token) => Step::Emit(token),
            Step::Fail(Failure::Given(error)) => Step::Fail(error),
            Step::Fail(Failure::Unexplained) => Step::Fail(T::__error(self)),
            Step::Skip => Step::Skip,
        }
    }

    #[inline]
    fn error(&mut self, _: posix_lex_runtime::Error) -> T::Error {
        T::__error(self)
    }

    #[inline(always)]
    fn ends_plainly(&self) -> bool {
        self.position.modes.is_none()
    }

    #[cold]
    fn settle(&mut self, split: Split) -> Next<T::Error> {
        if self.position.cursor.has_failed_far() && !CLONES_SHARE.load(Relaxed) {
            CLONES_SHARE.store(true, Relaxed);
        }
        match split {
            Split::Match(action) => Next::Act(action),
            Split::Gap(_) => Next::Fail(T::__error(self)),
            Split::End => {
                let modes = self.position.modes.as_mut();
                let unclosed = modes.and_then(|modes| Arc::make_mut(modes).close(|_| "".into()));
                unclosed.map_or(Next::End, |error| Next::Fail(self.error(error)))
            }
            Split::Starved => Next::End,
        }
    }
}

/// Applies a rule's `push`, `switch` or `pop`, and then, unless there was nothing to pop, `act`.
#[inline]
pub fn with_effect<'s, T: Acts<'s>>(
    lexer: &mut Lexer<'s, T>,
    effect: Effect,
    act: impl FnOnce(&mut Lexer<'s, T>) -> Step<T, Failure<T::Error>>,
) -> Step<T, Failure<T::Error>> {
    if lexer.change_mode(effect) {
        act(lexer)
    } else {
        take_a_symbol(lexer);
        Step::Fail(Failure::Unexplained)
    }
}
