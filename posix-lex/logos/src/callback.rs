//! What a callback may return, and what becomes of it.
//!
//! The forms are exactly those of logos. One more could leave a type open that the compiler infers there.

use posix_lex_runtime::__private::Step;

use crate::{Filter, Lexer, Logos, Skip};

/// Returned by a callback that keeps some tokens, drops some, and refuses others.
///
/// ```
/// # extern crate posix_lex_logos as logos;
/// use logos::{FilterResult, Logos};
///
/// #[derive(Logos, Debug, PartialEq)]
/// #[logos(error = char)]
/// enum Token {
///     #[regex("[a-z]", |lexer| match lexer.slice() {
///         "a" => FilterResult::Emit(1),
///         "b" => FilterResult::Skip,
///         _ => FilterResult::Error('!'),
///     })]
///     Letter(u8),
/// }
///
/// # fn main() {
/// assert!(Token::lexer("abc").eq([Ok(Token::Letter(1)), Err('!')]));
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FilterResult<T, E> {
    /// Yields the token with this value, which is `()` for a variant with no field.
    Emit(T),
    /// Drops the token.
    Skip,
    /// Yields this, converted into the lexer's error.
    Error(E),
}

/// The callback that drops every token.
#[inline]
pub fn skip<'source, Token: Logos<'source>>(_: &mut Lexer<'source, Token>) -> Skip {
    Skip
}

/// Why a rule gave no token.
#[derive(Debug)]
pub enum Failure<E> {
    /// Its callback gave this error.
    Given(E),
    /// The lexer has to make the error.
    Unexplained,
}

/// What came of an action of a lexer for `T`.
type Acted<'s, T> = Step<T, Failure<<T as Logos<'s>>::Error>>;

/// Runs a callback. The signature gives a closure its parameter's type.
#[inline]
pub fn call<'l, 's, T: Logos<'s>, R>(
    lexer: &'l mut Lexer<'s, T>,
    callback: impl FnOnce(&'l mut Lexer<'s, T>) -> R,
) -> R {
    callback(lexer)
}

/// Turns what a variant's callback returned into a step. `make` builds the variant from its fields.
#[inline]
pub fn finish<'s, T: Logos<'s>, P>(
    make: impl FnOnce(P) -> T,
    returned: impl Outcome<'s, T, P>,
) -> Acted<'s, T> {
    returned.step(make)
}

/// Turns what a skip's callback returned into a step.
#[inline]
pub fn finish_skip<'s, T: Logos<'s>>(returned: impl SkipOutcome<'s, T>) -> Acted<'s, T> {
    returned.step()
}

/// The step for a token with a field that does not convert.
#[inline]
pub fn failed<'s, T: Logos<'s>>(_: &mut Lexer<'s, T>, _: posix_lex_runtime::Error) -> Acted<'s, T> {
    Step::Fail(Failure::Unexplained)
}

/// The error of a callback, in a lexer whose errors are `E`.
#[diagnostic::on_unimplemented(
    message = "this callback's error is `{Self}`, which does not convert into the lexer's error `{E}`",
    note = "name an error type that has `From<{Self}>` in `#[logos(error = ...)]`, or drop the error with `.ok()`"
)]
pub trait IntoError<E> {
    /// The same error as an `E`.
    fn into_error(self) -> E;
}

#[diagnostic::do_not_recommend]
impl<F: Into<E>, E> IntoError<E> for F {
    #[inline]
    fn into_error(self) -> E {
        self.into()
    }
}

#[inline]
fn given<T, E>(error: impl IntoError<E>) -> Step<T, Failure<E>> {
    Step::Fail(Failure::Given(error.into_error()))
}

/// What a callback may return for a variant of `T` with fields `P`.
#[diagnostic::on_unimplemented(
    message = "this callback returns `{Self}`, but its rule needs `{P}`",
    label = "returns `{Self}`",
    note = "return `{P}`, or an `Option`, `Result`, `Filter` or `FilterResult` of that",
    note = "a variant with no field needs `()`, and also takes `bool`, `Skip` or a whole `{T}`"
)]
pub trait Outcome<'s, T: Logos<'s>, P> {
    /// The step, with `make` to build the variant.
    fn step(self, make: impl FnOnce(P) -> T) -> Acted<'s, T>;
}

/// Implements [`Outcome`] for each form, as a `match` on it.
macro_rules! outcomes {
    ($(impl[$($generics:tt)*] $returned:ty, $fields:ty, |$make:pat_param| { $($arms:tt)* })*) => {$(
        impl<'s, T: Logos<'s>, $($generics)*> Outcome<'s, T, $fields> for $returned {
            #[inline]
            fn step(self, $make: impl FnOnce($fields) -> T) -> Acted<'s, T> {
                match self { $($arms)* }
            }
        }
    )*};
}

outcomes! {
    impl[P] P, P, |make| {
        fields => Step::Emit(make(fields)),
    }
    impl[P] Option<P>, P, |make| {
        Some(fields) => Step::Emit(make(fields)),
        None => Step::Fail(Failure::Unexplained),
    }
    impl[P, E: IntoError<T::Error>] Result<P, E>, P, |make| {
        Ok(fields) => Step::Emit(make(fields)),
        Err(error) => given(error),
    }
    impl[P] Filter<P>, P, |make| {
        Filter::Emit(fields) => Step::Emit(make(fields)),
        Filter::Skip => Step::Skip,
    }
    impl[P, E: IntoError<T::Error>] FilterResult<P, E>, P, |make| {
        FilterResult::Emit(fields) => Step::Emit(make(fields)),
        FilterResult::Skip => Step::Skip,
        FilterResult::Error(error) => given(error),
    }
    impl[] bool, (), |make| {
        true => Step::Emit(make(())),
        false => Step::Fail(Failure::Unexplained),
    }
    impl[] Skip, (), |_| {
        Skip => Step::Skip,
    }
    impl[E: IntoError<T::Error>] Result<Skip, E>, (), |_| {
        Ok(Skip) => Step::Skip,
        Err(error) => given(error),
    }
    impl[] T, (), |_| {
        token => Step::Emit(token),
    }
    impl[E: IntoError<T::Error>] Result<T, E>, (), |_| {
        Ok(token) => Step::Emit(token),
        Err(error) => given(error),
    }
    impl[] Filter<T>, (), |_| {
        Filter::Emit(token) => Step::Emit(token),
        Filter::Skip => Step::Skip,
    }
    impl[E: IntoError<T::Error>] FilterResult<T, E>, (), |_| {
        FilterResult::Emit(token) => Step::Emit(token),
        FilterResult::Skip => Step::Skip,
        FilterResult::Error(error) => given(error),
    }
}

/// What the callback of a skip may return.
#[diagnostic::on_unimplemented(
    message = "the callback of a skip cannot return `{Self}`",
    label = "returns `{Self}`",
    note = "return `()` or `Skip`, or a `Result` of either"
)]
pub trait SkipOutcome<'s, T: Logos<'s>>: Sized {
    /// The step.
    #[inline]
    fn step(self) -> Acted<'s, T> {
        Step::Skip
    }
}

impl<'s, T: Logos<'s>> SkipOutcome<'s, T> for () {}

impl<'s, T: Logos<'s>> SkipOutcome<'s, T> for Skip {}

impl<'s, T: Logos<'s>, E: IntoError<T::Error>> SkipOutcome<'s, T> for Result<(), E> {
    #[inline]
    fn step(self) -> Acted<'s, T> {
        self.map_or_else(given, |()| Step::Skip)
    }
}

impl<'s, T: Logos<'s>, E: IntoError<T::Error>> SkipOutcome<'s, T> for Result<Skip, E> {
    #[inline]
    fn step(self) -> Acted<'s, T> {
        self.map_or_else(given, |Skip| Step::Skip)
    }
}
