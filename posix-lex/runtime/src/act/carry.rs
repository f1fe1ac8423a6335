//! Copies that a stream needs, of types that are asked for no bound: of `extras`, to undo a callback, and of a
//! token that borrows from the buffer, to keep it until the next call.
//!
//! Method lookup takes the method of a wrapper if its bounds hold, and else that of what it dereferences to,
//! which gives `None`. So the emitted code compiles whatever the types are.

use alloc::borrow::{Cow, ToOwned};
use alloc::{boxed::Box, vec::Vec};
use core::{marker::PhantomData, ops::Deref, slice};

/// A text that a token borrowed.
pub(crate) enum Copied {
    Str(Box<str>),
    Bytes(Box<[u8]>),
}

/// What takes the place of each text that a token borrows, in the order of its fields.
#[derive(Default)]
pub struct Texts<'b> {
    lent: slice::Iter<'b, Copied>,
    /// Once nothing is left to lend, each text is copied to here, and an empty one takes its place.
    pub(crate) copies: Vec<Copied>,
}

impl<'b> Texts<'b> {
    /// Puts back what was copied from a token.
    pub(crate) fn lending(copies: &'b [Copied]) -> Self {
        Self {
            lent: copies.iter(),
            copies: Vec::new(),
        }
    }
}

/// The forms in which a field's type can be written. Lookup is blind to lifetimes, so it is the derive that
/// must say where the input's is.
pub mod shape {
    /// A type that does not name the lifetime.
    pub enum Plain {}
    /// A reference with that lifetime.
    pub enum Borrowed {}
    /// A `Cow` with that lifetime.
    pub enum Cow {}
    pub use alloc::vec::Vec;
    pub use core::option::Option;
}

/// A field whose type has the form `Shape`.
pub trait Carry<Shape> {
    /// The same type, for the lifetime `'b`.
    type To<'b>;

    /// The same value, with its texts exchanged.
    fn carry<'b>(&self, texts: &mut Texts<'b>) -> Self::To<'b>;
}

impl<T: Clone> Carry<shape::Plain> for T {
    type To<'b> = T;

    fn carry(&self, _: &mut Texts<'_>) -> T {
        self.clone()
    }
}

macro_rules! texts {
    ($($variant:ident: $text:ty;)*) => {$(
        impl Carry<shape::Borrowed> for &$text {
            type To<'b> = &'b $text;

            fn carry<'b>(&self, texts: &mut Texts<'b>) -> &'b $text {
                if let Some(Copied::$variant(text)) = texts.lent.next() {
                    return text;
                }
                texts.copies.push(Copied::$variant((*self).into()));
                Default::default()
            }
        }

        impl Carry<shape::Cow> for Cow<'_, $text> {
            type To<'b> = Cow<'static, $text>;

            fn carry(&self, _: &mut Texts<'_>) -> Cow<'static, $text> {
                Cow::Owned((**self).to_owned())
            }
        }
    )*};
}

texts! {
    Str: str;
    Bytes: [u8];
}

impl<S, T: Carry<S>> Carry<Option<S>> for Option<T> {
    type To<'b> = Option<T::To<'b>>;

    fn carry<'b>(&self, texts: &mut Texts<'b>) -> Self::To<'b> {
        self.as_ref().map(|value| value.carry(texts))
    }
}

impl<S, T: Carry<S>> Carry<Vec<S>> for Vec<T> {
    type To<'b> = Vec<T::To<'b>>;

    fn carry<'b>(&self, texts: &mut Texts<'b>) -> Self::To<'b> {
        self.iter().map(|value| value.carry(texts)).collect()
    }
}

macro_rules! tuples {
    ($(($($index:tt $member:ident $shape:ident),*))*) => {$(
        impl<$($shape, $member: Carry<$shape>),*> Carry<($($shape,)*)> for ($($member,)*) {
            type To<'b> = ($($member::To<'b>,)*);

            fn carry<'b>(&self, texts: &mut Texts<'b>) -> Self::To<'b> {
                ($(self.$index.carry(texts),)*)
            }
        }
    )*};
}

tuples! {
    (0 A U)
    (0 A U, 1 B V)
    (0 A U, 1 B V, 2 C W)
    (0 A U, 1 B V, 2 C W, 3 D X)
    (0 A U, 1 B V, 2 C W, 3 D X, 4 E Y)
    (0 A U, 1 B V, 2 C W, 3 D X, 4 E Y, 5 F Z)
    (0 A U, 1 B V, 2 C W, 3 D X, 4 E Y, 5 F Z, 6 G S)
    (0 A U, 1 B V, 2 C W, 3 D X, 4 E Y, 5 F Z, 6 G S, 7 H T)
}

/// Wraps a field, for `__posix_lex_carry`.
pub fn carried<S, T>(field: &T) -> Wrapped<'_, S, T> {
    Wrapped(field, PhantomData)
}

/// Wraps `extras`, for `__posix_lex_save` and `__posix_lex_equals`.
pub fn saved<X>(extras: &X) -> Wrapped<'_, shape::Plain, X> {
    carried(extras)
}

pub struct Wrapped<'a, S, T>(&'a T, PhantomData<S>);

pub struct Unable;

impl<S, T: Carry<S>> Wrapped<'_, S, T> {
    pub fn __posix_lex_carry<'b>(&self, texts: &mut Texts<'b>) -> Option<T::To<'b>> {
        Some(self.0.carry(texts))
    }
}

impl<S, X: Clone> Wrapped<'_, S, X> {
    #[inline]
    pub fn __posix_lex_save(&self) -> Option<X> {
        Some(self.0.clone())
    }
}

impl<S, X: PartialEq> Wrapped<'_, S, X> {
    pub fn __posix_lex_equals(&self, other: &X) -> bool {
        self.0 == other
    }
}

impl Unable {
    pub fn __posix_lex_equals<X>(&self, _: &X) -> bool {
        false
    }

    pub fn __posix_lex_carry<To>(&self, _: &mut Texts<'_>) -> Option<To> {
        None
    }

    #[inline]
    pub fn __posix_lex_save<X>(&self) -> Option<X> {
        None
    }
}

impl<S, T> Deref for Wrapped<'_, S, T> {
    type Target = Unable;

    fn deref(&self) -> &Unable {
        &Unable
    }
}
