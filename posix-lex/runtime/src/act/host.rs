//! What the derive and a driver owe each other, and the step from one item to the next.

use posix_lex_core::conditions::Conditions;
use posix_lex_core::scan::Effect;
use posix_lex_core::support::id::ModeId;

use crate::split::{Action, Cursor, Direct, Patterns, Spec, Split, Task, width};
use crate::{Error, ErrorKind, Source, Span};

/// The part of a lexer that is the same in every dialect.
pub trait Derived: Direct + Sized {
    /// What its errors are converted from.
    type __Cause;

    /// Its data.
    const __SPEC: &'static Spec;

    /// Its patterns.
    const __PATTERNS: fn() -> &'static Patterns;

    /// The rules' actions below this one make a variant that holds nothing.
    const __FIRST_TEXT: Action = Action::FIRST;

    /// Those from there up to this one make a variant that holds just its text.
    const __FIRST_OTHER: Action = Action::FIRST;

    /// Whether its code is so small that it is inlined wherever a token is asked for.
    const __IS_SMALL: bool = false;

    /// Whether it has callbacks and can make `Tokens`, which must know what those look at.
    const __IS_WATCHED: bool = false;

    /// Makes a variant that holds nothing.
    fn __unit(_: Action) -> Self {
        unreachable!("a lexer that has such actions overrides this")
    }
}

/// What came of an action.
#[derive(Debug)]
pub enum Step<T, E> {
    /// A token.
    Emit(T),
    /// An error.
    Fail(E),
    /// Nothing.
    Skip,
}

/// What comes next, where the direct path cannot say.
#[derive(Debug)]
pub enum Next<E> {
    /// The current piece has this action.
    Act(Action),
    /// The current piece is an error.
    Fail(E),
    /// Nothing is left.
    End,
}

/// What callbacks get, and actions run on.
pub trait Host<'s>: Sized {
    /// The token type.
    type Token: Derived;
    /// The error type.
    type Error;
    /// The type of the input.
    type Source: Source + ?Sized;

    /// The input that is at hand.
    fn source(&self) -> &'s Self::Source;

    /// The offset of the source in its stream.
    #[inline(always)]
    fn offset(&self) -> usize {
        0
    }

    /// The cursor.
    fn cursor(&self) -> &Cursor;

    /// The cursor.
    fn cursor_mut(&mut self) -> &mut Cursor;

    /// The mode in which the next token is lexed.
    fn mode(&self) -> ModeId;

    /// The conditions among `asked` that do not hold.
    fn failed(&self, asked: Conditions) -> Conditions;

    /// Applies a change of mode at the current token. Returns false for a pop with nothing to return to.
    fn change_mode(&mut self, effect: Effect) -> bool;

    /// Makes a variant that holds just its text.
    fn text(&self, action: Action) -> Self::Token;

    /// Runs any other action that does more than name a variant.
    fn act(&mut self, action: Action) -> Step<Self::Token, Self::Error>;

    /// Converts an error of ours.
    fn error(&mut self, error: Error) -> Self::Error;

    /// The item that a callback has queued, if it has.
    #[inline(always)]
    fn queued(&mut self) -> Option<Item<'s, Self>> {
        None
    }

    /// Whether there is nothing to say about the end of the input.
    fn ends_plainly(&self) -> bool;

    /// What the current piece stands for, which the simple path has found.
    fn settle(&mut self, split: Split) -> Next<Self::Error>;

    /// The input and the rules for the next piece.
    #[inline(always)]
    fn task(&self) -> Task<'s> {
        Task {
            spec: Self::Token::__SPEC,
            mode: self.mode(),
            failed: self.failed(Conditions::ALL),
            input: self.source().as_ref(),
        }
    }

    /// Whether the direct path, to which every rule is on, has chosen `action` for a rule that is off. Any other
    /// choice stands, since the best of all rules is also the best of fewer.
    #[inline(always)]
    fn is_off(&self, action: Action) -> bool {
        Self::Token::__HAS_CONDITIONS && {
            let own = Self::Token::__SPEC.condition(action);
            !own.is_empty() && self.failed(own).meets(own)
        }
    }

    /// Finds the piece that the direct path has given up on, or has given to a rule that is off.
    #[cold]
    fn resolve(&mut self) -> Next<Self::Error> {
        let task = self.task();
        let split = self.cursor_mut().split_again(&task);
        self.settle(split)
    }

    /// Where the current piece lies in the stream.
    #[inline(always)]
    fn place(&self) -> Span {
        let (offset, piece) = (self.offset(), self.cursor().piece);
        offset + piece.start..offset + piece.end
    }

    /// Runs any action that a piece can have.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn perform(&mut self, action: Action) -> Step<Self::Token, Self::Error> {
        if is_plain::<Self::Token>(action) {
            Step::Emit(self.plain(action))
        } else {
            self.act(action)
        }
    }

    /// The token of an action that only names a variant or wraps its text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain(&self, action: Action) -> Self::Token {
        let has_texts = Self::Token::__FIRST_TEXT < Self::Token::__FIRST_OTHER;
        if has_texts && action >= Self::Token::__FIRST_TEXT {
            self.text(action)
        } else {
            Self::Token::__unit(action)
        }
    }
}

/// Whether `action` only names a variant of `T` or wraps its text.
#[inline(always)]
pub(crate) fn is_plain<T: Derived>(action: Action) -> bool {
    action.0.wrapping_sub(Action::FIRST.0) < T::__FIRST_OTHER.0 - Action::FIRST.0
}

/// A larger token does not stay in registers, so taking its item apart would only copy it again.
const SMALL_TOKEN: usize = 3 * size_of::<usize>();

type Item<'s, H> = Option<Result<<H as Host<'s>>::Token, <H as Host<'s>>::Error>>;

/// The next item of `host`, which has none queued.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn next<'s, H: Host<'s>>(host: &mut H) -> Item<'s, H> {
    let action = if H::Token::__HAS_TABLES {
        glance(host)
    } else {
        let (input, mode) = (host.source().as_ref(), host.mode());
        host.cursor_mut().take_ahead(input, mode)
    };
    if H::Token::__IS_SMALL {
        return finish(host, action);
    }
    // Asked first, so that the optimiser can go straight from the masks to the commonest token with a text.
    let name = H::Token::__NAME;
    if is_plain::<H::Token>(name) && name >= H::Token::__FIRST_TEXT && action == name {
        return Some(Ok(host.text(name)));
    }
    if is_plain::<H::Token>(action) {
        return plain(host, action);
    }
    if size_of::<H::Token>() > SMALL_TOKEN {
        return finish_apart(host, action);
    }
    if host.cursor().piece.start == host.source().as_ref().len() && host.ends_plainly() {
        return None;
    }
    // Passed on whole, the item would make those above share its place in memory, written piece by piece and
    // read back in one go: a stall that halves the speed.
    match finish_apart(host, action)? {
        Ok(token) => Some(Ok(token)),
        Err(error) => Some(Err(error)),
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn plain<'s, H: Host<'s>>(host: &H, action: Action) -> Item<'s, H> {
    #[inline]
    fn unit<T: Derived, E>(action: Action) -> Option<Result<T, E>> {
        let token = T::__unit(action);
        // Keeps the end of the `match` a block of its own. Merged with what follows, it would not become a
        // table but stay a jump, and be mispredicted.
        core::hint::black_box(());
        Some(Ok(token))
    }
    let has_texts = H::Token::__FIRST_TEXT < H::Token::__FIRST_OTHER;
    if has_texts && action >= H::Token::__FIRST_TEXT {
        Some(Ok(host.text(action)))
    } else {
        unit(action)
    }
}

#[inline(never)]
pub(crate) fn finish_apart<'s, H: Host<'s>>(host: &mut H, glanced: Action) -> Item<'s, H> {
    finish(host, glanced)
}

/// Goes on from a glance. The states and the actions end up in one function, so that the optimiser can take
/// each accepting state straight to its action.
#[cfg_attr(not(debug_assertions), inline(always))]
fn finish<'s, H: Host<'s>>(host: &mut H, mut action: Action) -> Item<'s, H> {
    loop {
        if action == Action::NONE {
            action = scan(host);
        }
        if H::Token::__IS_SMALL && is_plain::<H::Token>(action) {
            return plain(host, action);
        }
        if action < Action::SKIP || host.is_off(action) {
            if action == Action::END && host.ends_plainly() {
                return None;
            }
            action = match host.resolve() {
                Next::Act(action) => action,
                Next::Fail(error) => return Some(Err(error)),
                Next::End => return None,
            };
        }
        match host.perform(action) {
            Step::Emit(token) => return Some(Ok(token)),
            Step::Fail(error) => return Some(Err(error)),
            Step::Skip => {}
        }
        if let Some(item) = host.queued() {
            return item;
        }
        action = glance(host);
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn glance<'s, H: Host<'s>>(host: &mut H) -> Action {
    let (input, mode) = (host.source().as_ref(), host.mode());
    host.cursor_mut().glance::<H::Token>(input, mode)
}

/// A function of its own so that, unoptimised, the variables of the states are off the stack when a callback
/// runs.
#[cfg_attr(not(debug_assertions), inline(always))]
fn scan<'s, H: Host<'s>>(host: &mut H) -> Action {
    let (input, mode) = (host.source().as_ref(), host.mode());
    if H::Token::__HAS_TABLES {
        host.cursor_mut().scan::<H::Token>(input, mode)
    } else {
        host.cursor_mut().sweep(H::Token::__SPEC, input, mode)
    }
}

/// The step for an error of ours.
#[inline]
pub fn failed<'s, H: Host<'s>>(host: &mut H, error: Error) -> Step<H::Token, H::Error> {
    Step::Fail(host.error(error))
}

/// Gives the token's span to an error that a callback returned without one.
#[inline]
pub fn located<'s, T>(host: &impl Host<'s>, step: Step<T, Error>) -> Step<T, Error> {
    match step {
        Step::Fail(error) => Step::Fail(posix_lex_core::error::locate(error, host.place())),
        other => other,
    }
}

/// Applies a rule's `push`, `switch` or `pop`, and then, unless there was nothing to pop, `act`.
#[inline]
pub fn with_effect<'s, H: Host<'s>>(
    host: &mut H,
    effect: Effect,
    act: impl FnOnce(&mut H) -> Step<H::Token, H::Error>,
) -> Step<H::Token, H::Error> {
    if host.change_mode(effect) {
        act(host)
    } else {
        take_a_symbol(host);
        failed(host, Error::new(ErrorKind::UnmatchedPop, host.place()))
    }
}

/// Lets a piece that is empty take the next symbol. A `pop` that fails on one would else fail there for ever.
#[cold]
pub fn take_a_symbol<'s, H: Host<'s>>(host: &mut H) {
    fn first_len<S: Source + ?Sized>(source: &S, at: usize) -> usize {
        match source.as_ref().get(at) {
            Some(&lead) if S::IS_TEXT && !lead.is_ascii() => width(lead),
            first => first.is_some().into(),
        }
    }
    let piece = host.cursor().piece;
    if piece.start == piece.end {
        let len = first_len(host.source(), piece.end);
        host.cursor_mut().extend(piece.end + len);
    }
}
