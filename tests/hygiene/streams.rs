//! Lexers with callbacks, whose types a stream might like to copy but may ask nothing of.

use alloc::borrow::Cow;
use alloc::{boxed::Box, vec::Vec};
use core::cell::Cell;
use core::marker::PhantomData;

use posix_lex::{Lexer, Scanner};

/// Names the lifetime, and has no use for it.
pub type Forever<'s> = &'static str;

/// Hides a lifetime.
pub type Name = &'static str;

/// Cannot be cloned.
#[derive(Debug, Default, PartialEq)]
pub struct Unique(pub Box<u8>);

/// Is `Clone` only for some lifetimes.
#[derive(Debug, Default)]
pub struct Lasting<T>(pub PhantomData<T>);

impl<T: 'static> Clone for Lasting<T> {
    fn clone(&self) -> Self {
        Self(PhantomData)
    }
}

macro_rules! text {
    ($lifetime:lifetime) => { &$lifetime str };
}

/// Fields of every sort, in an enum that they cannot be moved out of.
#[derive(Lexer, Debug, PartialEq)]
#[lexer(extras = Unique)]
pub enum Fields<'__to> {
    /// An alias that drops the lifetime.
    #[token("a", |_| "a")]
    Forever(Forever<'__to>),
    /// A borrowed text beside one that lasts.
    #[token("b", |s| (s.slice(), "b"))]
    Mixed((&'__to str, Name)),
    /// Invariant in the lifetime.
    #[token("c", |s| Cell::new(s.slice()))]
    Invariant(Cell<&'__to str>),
    /// Not `Clone`.
    #[token("d", |_| Unique::default())]
    Unique(Unique),
    /// Holds the enum.
    #[token("e", |_| Vec::new())]
    Nested(Vec<Self>),
    /// Written by a macro.
    #[token("f", |s| s.slice())]
    Hidden(text!('__to)),
    /// Named fields that can be copied.
    #[regex("g(?<one>g)?(?<many>h)*(?<cow>i)")]
    Named {
        /// An `Option`.
        one: Option<&'__to str>,
        /// A `Vec`.
        many: Vec<&'__to [u8]>,
        /// A `Cow`.
        cow: Cow<'__to, str>,
    },
    /// A reference to something else.
    #[token("j", |_| &7)]
    Other(&'__to u8),
}

impl Drop for Fields<'_> {
    fn drop(&mut self) {}
}

/// Extras that are `Clone` only if the parameter is `'static`.
#[derive(Lexer, Debug, PartialEq)]
#[lexer(extras = Lasting<T>)]
pub enum Generic<T: Default> {
    /// Has a callback of which nothing is known.
    #[token("a", generic)]
    A(T),
}

fn generic<T: Default>(_: &mut Scanner<'_, Generic<T>>) -> T {
    T::default()
}

/// Types that only have the names of those that a stream can copy.
pub mod lookalikes {
    use posix_lex::Lexer;

    /// Not the one of `alloc`.
    #[derive(Debug, PartialEq)]
    pub struct Vec<T>(pub T);

    /// Drops the lifetime.
    pub type Cow<'s, T> = alloc::borrow::Cow<'static, T>;

    /// Not the one of `core`.
    pub type Option<T> = alloc::vec::Vec<T>;

    /// Has them as fields.
    #[derive(Lexer, Debug, PartialEq)]
    pub enum Token<'s> {
        /// A `Vec`.
        #[token("a", |s| Vec(s.slice()))]
        A(Vec<&'s str>),
        /// A `Cow`.
        #[token("b", |_| Cow::Borrowed("b"))]
        B(Cow<'s, str>),
        /// An `Option`.
        #[token("c", |s| alloc::vec![s.slice()])]
        C(Option<&'s str>),
    }
}

#[test]
fn each_can_be_lexed_from_a_stream() {
    macro_rules! assert_fed {
        ($token:ty, $text:literal) => {{
            let mut feed = posix_lex::Feed::<$token>::new();
            feed.push($text);
            feed.finish();
            let lexed = <$token>::tokenize($text).unwrap();
            for (token, span) in lexed {
                let expected = alloc::format!("{:?}", Some((Ok::<_, ()>(token), span)));
                assert_eq!(alloc::format!("{:?}", feed.next_token()), expected);
            }
        }};
    }
    assert_fed!(Fields<'_>, "abcdefgghij");
    assert_fed!(Generic<&str>, "a");
    assert_fed!(lookalikes::Token<'_>, "abc");
}
