//! The traits that the derive implements.

use alloc::vec::Vec;

use posix_lex_core::conditions::Conditions;

use crate::act::{Derived, Host, Sight, Step, Texts};
use crate::split::Action;
use crate::{Error, Scanner, Source, Span};

/// A token type, with the rules that find its tokens in a source that lives for `'s`. Implement it
/// with `#[derive(Lexer)]`; it cannot be implemented by hand.
///
/// `Cause` is what the lexer's errors convert from. It is left out, except for a lexer with
/// `#[lexer(error(T, f))]` or `error = ()`, where it is the error type itself.
/// Generic code takes both kinds as [`AnyLexer`].
///
/// ```
/// use posix_lex::Lexer;
///
/// #[derive(Lexer, Debug, PartialEq)]
/// #[lexer(skip " +")]
/// enum Token<'s> {
///     #[regex("[a-z]+")]
///     Word(&'s str),
///     #[regex("[0-9]+")]
///     Number(u32),
/// }
///
/// assert!(Token::lexer("room 101").eq([Ok(Token::Word("room")), Ok(Token::Number(101))]));
/// ```
pub trait Lexer<'s, Cause = Error>: Derived<__Cause = Cause> {
    /// `str`, or `[u8]` with `#[lexer(utf8 = false)]`.
    type Source: Source + ?Sized;

    /// The type of [`Scanner::extras`]: `()`, or `T` with `#[lexer(extras = T)]`.
    type Extras;

    /// [`Error`], or `T` with `#[lexer(error = T)]` or `#[lexer(error(T, f))]`.
    type Error: From<Cause>;

    /// `()`, or with `#[lexer(modes(..))]` an enum of the modes, which the derive declares under the
    /// token type's name followed by `Mode`.
    type Mode: Copy + PartialEq + 'static;

    #[doc(hidden)]
    const __MODES: &'static [Self::Mode];

    /// Makes a variant that holds just its text.
    #[doc(hidden)]
    fn __text(host: &impl Host<'s, Source = Self::Source>, action: Action) -> Self;

    /// Runs an action that converts fields or changes the mode, and has no callback.
    #[doc(hidden)]
    fn __fill<H: Host<'s, Token = Self, Source = Self::Source>>(
        host: &mut H,
        action: Action,
    ) -> Step<Self, H::Error>;

    /// Runs such an action, or one with a callback.
    #[doc(hidden)]
    fn __act(scanner: &mut Scanner<'s, Self>, action: Action) -> Step<Self, Self::Error>;

    /// The conditions among `asked` that do not hold.
    #[doc(hidden)]
    #[inline(always)]
    fn __failed(_: &Self::Extras, _asked: Conditions) -> Conditions {
        Conditions::NONE
    }

    /// What the error for one of ours is converted from.
    #[doc(hidden)]
    fn __cause(error: Error, scanner: &mut Scanner<'s, Self>) -> Cause;

    /// Lexes `source`, committing to each longest match.
    ///
    /// ```
    /// # use posix_lex::Lexer;
    /// #[derive(Lexer, Debug, PartialEq)]
    /// enum Token {
    ///     #[token("=")]
    ///     Assign,
    ///     #[token("==")]
    ///     Equals,
    /// }
    ///
    /// assert!(Token::lexer("===").eq([Ok(Token::Equals), Ok(Token::Assign)]));
    /// ```
    #[inline]
    fn lexer(source: &'s Self::Source) -> Scanner<'s, Self>
    where
        Self::Extras: Default,
    {
        Scanner::new(source)
    }

    /// Like [`Self::lexer`], with the first value of [`Scanner::extras`].
    ///
    /// ```
    /// # use posix_lex::Lexer;
    /// #[derive(Lexer)]
    /// #[lexer(extras = u32)]
    /// enum Token {
    ///     #[token("+", |s| s.extras += 1)]
    ///     Plus,
    /// }
    ///
    /// let mut scanner = Token::lexer_with_extras("++", 40);
    /// assert_eq!((scanner.by_ref().count(), scanner.extras), (2, 42));
    /// ```
    #[inline]
    fn lexer_with_extras(source: &'s Self::Source, extras: Self::Extras) -> Scanner<'s, Self> {
        Scanner::with_extras(source, extras)
    }

    /// Splits all of `source` as the POSIX value of `(r1|…|rn)*` does: each token is the longest after
    /// which the rest still lexes. Callbacks run once, on the chosen split. With modes, or with both
    /// `when` and callbacks, this is plain longest match.
    ///
    /// # Errors
    ///
    /// The first error of a field or a callback; or, if there is no split, of [`Self::lexer`].
    ///
    /// ```
    /// # use posix_lex::Lexer;
    /// #[derive(Lexer, Debug, PartialEq)]
    /// enum Token {
    ///     #[token("ab")]
    ///     Ab,
    ///     #[token("a")]
    ///     A,
    ///     #[token("bc")]
    ///     Bc,
    /// }
    ///
    /// assert_eq!(Token::tokenize("abc"), Ok(vec![(Token::A, 0..1), (Token::Bc, 1..3)]));
    /// assert!(Token::lexer("abc").any(|item| item.is_err()));
    /// ```
    fn tokenize(source: &'s Self::Source) -> Result<Vec<(Self, Span)>, Self::Error>
    where
        Self::Extras: Default,
    {
        Self::tokenize_with_extras(source, Default::default())
    }

    /// Like [`Self::tokenize`], with the first value of [`Scanner::extras`].
    ///
    /// # Errors
    ///
    /// As for [`Self::tokenize`].
    ///
    /// ```
    /// # use posix_lex::Lexer;
    /// #[derive(Lexer, Debug, PartialEq)]
    /// #[lexer(extras = u32)]
    /// enum Token {
    ///     #[regex("[0-9a-z]+", |s| u32::from_str_radix(s.slice(), s.extras))]
    ///     Number(u32),
    /// }
    ///
    /// assert_eq!(Token::tokenize_with_extras("ff", 16), Ok(vec![(Token::Number(255), 0..2)]));
    /// ```
    fn tokenize_with_extras(
        source: &'s Self::Source,
        extras: Self::Extras,
    ) -> Result<Vec<(Self, Span)>, Self::Error> {
        crate::tokenize::tokenize(Scanner::with_extras(source, extras))
    }

    /// Lexes a stream, holding only the current token and its lookahead.
    ///
    /// ```
    /// # use posix_lex::Lexer;
    /// #[derive(Lexer, Debug, PartialEq)]
    /// #[lexer(skip r"\s+")]
    /// enum Token {
    ///     #[regex("[0-9]+")]
    ///     Number(u32),
    /// }
    ///
    /// assert!(Token::reader(&b"1 22"[..]).eq([Ok(Token::Number(1)), Ok(Token::Number(22))]));
    /// ```
    #[cfg(feature = "std")]
    fn reader<R: std::io::Read>(input: R) -> crate::Reader<R, Self>
    where
        Self: Streamable<Cause, StreamExtras: Default>,
    {
        crate::Reader::new(input, Default::default())
    }

    /// Like [`Self::reader`], with the first value of [`Scanner::extras`].
    ///
    /// ```
    /// # use posix_lex::Lexer;
    /// #[derive(Lexer)]
    /// #[lexer(extras = u32)]
    /// enum Token {
    ///     #[token("+", |s| s.extras += 1)]
    ///     Plus,
    /// }
    ///
    /// let mut reader = Token::reader_with_extras(&b"++"[..], 40);
    /// assert_eq!((reader.by_ref().count(), *reader.extras()), (2, 42));
    /// ```
    #[cfg(feature = "std")]
    fn reader_with_extras<R: std::io::Read>(
        input: R,
        extras: <Self as Streamable<Cause>>::StreamExtras,
    ) -> crate::Reader<R, Self>
    where
        Self: Streamable<Cause>,
    {
        crate::Reader::new(input, extras)
    }

    /// The rules, as a lexer that runs no callbacks. They are numbered in the order written, with the
    /// skips last. Those with `when` are on.
    ///
    /// ```
    /// # use posix_lex::Lexer;
    /// #[derive(Lexer)]
    /// #[lexer(skip " ")]
    /// enum Token {
    ///     #[regex("[a-z]+")]
    ///     Word,
    /// }
    ///
    /// assert!(Token::grammar().rule_names().eq(["Word", "skip"]));
    /// ```
    #[cfg(feature = "grammar")]
    fn grammar() -> posix_lex_patterns::Grammar {
        posix_lex_patterns::grammar::from_runner(Self::__PATTERNS().runner().clone())
    }

    /// The engine that the derive chose.
    ///
    /// ```
    /// # use posix_lex::{Engine, Lexer};
    /// #[derive(Lexer)]
    /// enum Token {
    ///     #[regex("[ab]*a[ab]{24}")]
    ///     Exponential,
    /// }
    ///
    /// assert_eq!(Token::engine(), Engine::Derivatives);
    /// ```
    fn engine() -> Engine {
        if Self::__HAS_TABLES {
            Engine::Automaton
        } else {
            Engine::Derivatives
        }
    }
}

/// How a derived lexer finds its tokens. The tokens and their fields are the same either way.
///
/// ```
/// # use posix_lex::{Engine, Lexer};
/// #[derive(Lexer)]
/// enum Token {
///     #[regex(r"\p{L}{1,10}")]
///     Word,
/// }
///
/// assert_eq!(Token::engine(), Engine::Automaton);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// An automaton built at compile time.
    Automaton,
    /// Derivatives taken at run time, in a bounded cache. The derive chooses this when the automaton
    /// is past its [budgets](crate::limits), or when asked with `#[lexer(engine = derivatives)]`.
    Derivatives,
}

/// A token type that can be lexed from a stream, whose buffer lives for a shorter time than the lexer.
///
/// The derive implements it unless the enum has a lifetime *and* another generic parameter, or its
/// lifetime appears in `extras` or `error`. `Cause` is as for [`Lexer`].
///
/// ```
/// # use posix_lex::{Lexer, Streamable};
/// #[derive(Lexer)]
/// enum Token<'s> {
///     #[regex("[a-z]+")]
///     Word(&'s str),
/// }
///
/// fn first<'a>(text: &'a str) -> Option<<Token<'static> as Streamable>::Token<'a>> {
///     Token::lexer(text).next()?.ok()
/// }
/// assert!(matches!(first("word"), Some(Token::Word("word"))));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be lexed from a stream",
    note = "a lexer for streams may have a lifetime or type parameters but not both, and its `extras` and `error` cannot borrow the input"
)]
pub trait Streamable<Cause = Error>: Derived<__Cause = Cause> {
    /// [`Lexer::Source`], for every lifetime.
    type StreamSource: Source + ?Sized;

    /// [`Lexer::Extras`], for every lifetime.
    type StreamExtras;

    /// [`Lexer::Error`], for every lifetime.
    type StreamError: From<Cause>;

    /// The token type, borrowing from a buffer that lives for `'a`.
    type Token<'a>: Lexer<
            'a,
            Cause,
            Source = Self::StreamSource,
            Extras = Self::StreamExtras,
            Error = Self::StreamError,
        >;

    /// What the callback of `action` may do. That of `error(T, f)` goes by [`Action::NONE`].
    #[doc(hidden)]
    fn __sight(_: Action) -> Sight {
        Sight::OWN_TOKEN
    }

    /// A copy of `extras`, if the derive could see that they are `Clone`.
    #[doc(hidden)]
    fn __save(_: &Self::StreamExtras) -> Option<Self::StreamExtras> {
        None
    }

    /// The same token with each text that it borrows exchanged by `texts`, if the derive could find them all.
    #[doc(hidden)]
    fn __carry<'b>(_: Self::Token<'_>, _texts: &mut Texts<'b>) -> Option<Self::Token<'b>> {
        None
    }
}

/// Any [`Lexer`], however it makes its errors. A bound `T: Lexer<'s>` promises `T::Error: From<Error>`,
/// which a lexer with `#[lexer(error(T, f))]` or `error = ()` need not have.
///
/// ```
/// # use posix_lex::{AnyLexer, Lexer};
/// #[derive(Lexer)]
/// #[lexer(error(usize, |_, s| s.slice().len()))]
/// enum Token {
///     #[token("a")]
///     A,
/// }
///
/// fn errors<'s, T: AnyLexer<'s, Source = str, Extras = ()>>(text: &'s str) -> Vec<T::Error> {
///     T::lexer(text).filter_map(Result::err).collect()
/// }
/// assert_eq!(errors::<Token>("!a??"), [1, 2]);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a lexer",
    note = "write `#[derive(Lexer)]` on the enum"
)]
pub trait AnyLexer<'s>: Lexer<'s, <Self as AnyLexer<'s>>::__LexerCause> {
    #[doc(hidden)]
    type __LexerCause;
}

#[diagnostic::do_not_recommend]
impl<'s, C, T: Derived<__Cause = C> + Lexer<'s, C>> AnyLexer<'s> for T {
    type __LexerCause = C;
}

/// Any [`Streamable`] lexer, as [`AnyLexer`] is any [`Lexer`].
pub trait AnyStreamable: Streamable<<Self as AnyStreamable>::__StreamCause> {
    #[doc(hidden)]
    type __StreamCause;
}

impl<C, T: Derived<__Cause = C> + Streamable<C>> AnyStreamable for T {
    type __StreamCause = C;
}
