//! What a callback may return, and what becomes of it.
//!
//! `Option<T>` could be a field's value or a failure, so the impls of [`Outcome`] would overlap. Each
//! has a marker type of its own instead, and the compiler infers the one that applies.

use core::marker::PhantomData;
use core::ops::Deref;

use posix_lex_core::conditions::Conditions;

use super::{Host, Step};
use crate::{Error, ErrorKind};

/// Returned by a callback to drop its token.
///
/// ```
/// use posix_lex::{Lexer, Skip};
///
/// #[derive(Lexer)]
/// #[lexer(extras = usize)]
/// enum Token {
///     #[token("\n", |s| { s.extras += 1; Skip })]
///     Newline,
/// }
///
/// let mut scanner = Token::lexer("\n\n");
/// assert!(scanner.next().is_none() && scanner.extras == 2);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Skip;

/// Returned by a callback that keeps some tokens and drops others.
///
/// ```
/// use posix_lex::{Filter, Lexer};
///
/// #[derive(Lexer, Debug, PartialEq)]
/// enum Token<'s> {
///     #[regex("#.*\n", |s| if s.slice().starts_with("#!") { Filter::Emit(s.slice()) } else { Filter::Skip })]
///     Directive(&'s str),
/// }
///
/// assert!(Token::lexer("# note\n#!run\n").eq([Ok(Token::Directive("#!run\n"))]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Filter<T> {
    /// Yields the token with this value.
    Emit(T),
    /// Drops the token.
    Skip,
}

/// Runs a callback. The signature gives a closure its parameter's type.
#[inline(always)]
pub fn call<H, R>(host: &mut H, callback: impl FnOnce(&mut H) -> R) -> R {
    callback(host)
}

/// Runs the callback of `error(T, f)`. The signature gives a closure its parameters' types.
#[inline(always)]
pub fn make_error<'s, H: Host<'s>>(
    error: Error,
    host: &mut H,
    callback: impl FnOnce(Error, &mut H) -> H::Error,
) -> H::Error {
    callback(error, host)
}

/// The condition at `index`, if it is `asked` for and does not hold. The signature gives a closure its
/// parameter's type.
#[inline(always)]
pub fn failing<X>(
    asked: Conditions,
    index: usize,
    extras: &X,
    when: impl FnOnce(&X) -> bool,
) -> Conditions {
    let own = Conditions::only(index);
    if asked.meets(own) && !when(extras) {
        own
    } else {
        Conditions::NONE
    }
}

/// Settles the type `R` that a callback returns, where the callback leaves it open and several impls of
/// [`Outcome`] would fit, as with `s.slice().parse()`.
///
/// Method lookup takes the first `settle` that can apply: those for the forms that hold the fields `P`, in turn,
/// and else one that asks nothing. It gives the marker of that form.
pub fn expect<P, R>(_: &R) -> Expect<0, P, R> {
    Expect(PhantomData)
}

pub struct Expect<const TURN: u8, P, R>(PhantomData<(P, R)>);

pub struct ExpectAnything;

impl ExpectAnything {
    #[inline]
    pub fn settle<M>(&self) -> PhantomData<M> {
        PhantomData
    }
}

macro_rules! expectations {
    ($($turn:literal: impl[$($generics:tt)*] $returned:ty => $marker:ty, else $next:ty = $value:expr;)*) => {$(
        impl<$($generics)*> Expect<$turn, P, $returned> {
            pub fn settle(&self) -> PhantomData<$marker> {
                PhantomData
            }
        }

        impl<P, R> Deref for Expect<$turn, P, R> {
            type Target = $next;

            fn deref(&self) -> &Self::Target {
                &$value
            }
        }
    )*};
}

expectations! {
    0: impl[P] P => Fields, else Expect<1, P, R> = Expect(PhantomData);
    1: impl[P, F] Result<P, F> => ResultFields, else Expect<2, P, R> = Expect(PhantomData);
    2: impl[P] Option<P> => OptionFields, else Expect<3, P, R> = Expect(PhantomData);
    3: impl[P] Filter<P> => FilterFields, else Expect<4, P, R> = Expect(PhantomData);
    4: impl[P, F] Result<Filter<P>, F> => ResultFilterFields, else ExpectAnything = ExpectAnything;
}

/// Settles the error of a `Result` as the lexer's own, where the callback leaves it open, as a closure
/// does that uses `?` and ends in `Ok(..)`. It comes after [`expect`], which may determine that error.
pub fn expect_failure<'s, H: Host<'s>, R>(_: &H, _: &R) -> ExpectFailure<H::Error, R> {
    ExpectFailure(PhantomData)
}

pub struct ExpectFailure<E, R>(PhantomData<(E, R)>);

impl<E, V> ExpectFailure<E, Result<V, E>> {
    pub fn settle(&self) {}
}

pub struct ExpectNoFailure;

impl ExpectNoFailure {
    #[inline]
    pub fn settle(&self) {}
}

impl<E, R> Deref for ExpectFailure<E, R> {
    type Target = ExpectNoFailure;

    fn deref(&self) -> &Self::Target {
        &ExpectNoFailure
    }
}

/// Turns what a callback returned into a step. `make` builds the variant from its fields, and the marker is
/// that of [`expect`].
#[inline]
pub fn finish<'s, H: Host<'s>, P, M, F: IntoError<H::Error>>(
    host: &mut H,
    returned: impl Outcome<H::Token, H::Error, P, M, Failure = F>,
    make: impl FnOnce(P) -> Step<H::Token, H::Error>,
    _: PhantomData<M>,
) -> Step<H::Token, H::Error> {
    let reject = || super::failed(host, Error::new(ErrorKind::Rejected, host.place()));
    returned.step(reject, make)
}

/// What a callback may return for a variant of `T` with fields `P`.
#[diagnostic::on_unimplemented(
    message = "this callback returns `{Self}`, but its rule needs `{P}`",
    label = "returns `{Self}`",
    note = "return `{P}` or a whole `{T}`, or an `Option`, `Result` or `Filter` of either, or `Skip`",
    note = "a rule with no field to fill needs `()`, and also takes `bool`"
)]
pub trait Outcome<T, E, P, Marker> {
    /// The error of a `Result`, and otherwise `E`. It is checked apart, to get a message of its own.
    type Failure;

    /// The step for the token. `reject` gives the one for a token that is refused.
    fn step(
        self,
        reject: impl FnOnce() -> Step<T, E>,
        make: impl FnOnce(P) -> Step<T, E>,
    ) -> Step<T, E>
    where
        Self::Failure: IntoError<E>;
}

/// The error of a callback, in a lexer whose errors are `E`.
#[diagnostic::on_unimplemented(
    message = "this callback fails with `{Self}`, which does not convert into the lexer's error `{E}`",
    label = "fails with `{Self}`",
    note = "name an error type that has `From<{Self}>` in `#[lexer(error = ...)]`, or drop the error with `.ok()`"
)]
pub trait IntoError<E> {
    /// The same error as an `E`.
    fn into_error(self) -> E;
}

#[diagnostic::do_not_recommend]
impl<F: Into<E>, E> IntoError<E> for F {
    fn into_error(self) -> E {
        self.into()
    }
}

/// Implements [`Outcome`] for each form, under a marker of its own.
macro_rules! outcomes {
    ($($marker:ident: impl[$($generics:tt)*] $returned:ty, $fields:ty, $failure:ty => |$this:pat_param, $reject:pat_param, $make:pat_param| $step:expr;)*) => {$(
        pub enum $marker {}

        #[diagnostic::do_not_recommend]
        impl<T, E, $($generics)*> Outcome<T, E, $fields, $marker> for $returned {
            type Failure = $failure;

            #[inline]
            fn step(self, $reject: impl FnOnce() -> Step<T, E>, $make: impl FnOnce($fields) -> Step<T, E>) -> Step<T, E>
            where
                $failure: IntoError<E>,
            {
                let $this = self;
                $step
            }
        }
    )*};
}

#[inline]
fn filtered<V, T, E>(filter: Filter<V>, make: impl FnOnce(V) -> Step<T, E>) -> Step<T, E> {
    match filter {
        Filter::Emit(value) => make(value),
        Filter::Skip => Step::Skip,
    }
}

fn failed<T, E>(error: impl IntoError<E>) -> Step<T, E> {
    Step::Fail(error.into_error())
}

outcomes! {
    Fields: impl[P] P, P, E => |fields, _, make| make(fields);
    OptionFields: impl[P] Option<P>, P, E => |option, reject, make| option.map_or_else(reject, make);
    ResultFields: impl[P, F] Result<P, F>, P, F => |result, _, make| result.map_or_else(failed, make);
    FilterFields: impl[P] Filter<P>, P, E => |filter, _, make| filtered(filter, make);
    ResultFilterFields: impl[P, F] Result<Filter<P>, F>, P, F => |result, _, make| result.map_or_else(failed, |filter| filtered(filter, make));
    Guard: impl[] bool, (), E => |holds, reject, make| if holds { make(()) } else { reject() };
    Skipped: impl[P] Skip, P, E => |_, _, _| Step::Skip;
    ResultSkipped: impl[P, F] Result<Skip, F>, P, F => |result, _, _| result.map_or_else(failed, |Skip| Step::Skip);
    Token: impl[P] T, P, E => |token, _, _| Step::Emit(token);
    OptionToken: impl[P] Option<T>, P, E => |option, reject, _| option.map_or_else(reject, Step::Emit);
    ResultToken: impl[P, F] Result<T, F>, P, F => |result, _, _| result.map_or_else(failed, Step::Emit);
    FilterToken: impl[P] Filter<T>, P, E => |filter, _, _| filtered(filter, Step::Emit);
    ResultFilterToken: impl[P, F] Result<Filter<T>, F>, P, F => |result, _, _| result.map_or_else(failed, |filter| filtered(filter, Step::Emit));
}
