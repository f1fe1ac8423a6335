//! Turning the text of a group into the value of a field.
//!
//! A type may offer several ways, as `String` has both `FromStr` and `From<&str>`. Method lookup picks one: it
//! takes the method of a probe if its bounds hold, and else that of what the probe dereferences to.

use alloc::borrow::Cow;
use core::{marker::PhantomData, ops::Deref, str::FromStr};

use super::Text;
use crate::Span;

/// An occurrence of a group.
#[derive(Debug)]
pub struct Group<'s, S: ?Sized> {
    pub(super) source: &'s S,
    /// Where it lies in `source`.
    pub(super) span: Span,
    /// Where it lies in the stream.
    pub(super) place: Span,
}

impl<'s, S: Text + ?Sized> Group<'s, S> {
    #[inline]
    fn part(self) -> &'s S {
        self.source.part(self.span)
    }
}

/// A type that a group's text converts to, in the way `W`.
#[diagnostic::on_unimplemented(
    message = "a pattern cannot fill a field of type `{Self}`",
    label = "this field",
    note = "a field is `&[u8]`, `Cow<[u8]>`, `Span`, a type that implements `FromStr` or `From<&str>`, or an `Option`, `Vec` or tuple of those",
    note = "write an `Option`, `Vec` or tuple out, without an alias; for a type of your own, implement `FromStr` or `From<&str>`; or give the rule a callback"
)]
pub trait Field<'s, S: ?Sized, W>: Sized {
    /// The value of `group`.
    fn convert(group: Group<'s, S>) -> Option<Self>;
}

/// What a type parameter has to be, if it fills a field and the enum says no more about it. At a call of
/// `lexer`, the compiler shows only its name.
#[diagnostic::on_unimplemented(
    message = "a pattern cannot fill a type parameter with `{Self}`, which does not implement `FromStr`",
    note = "for `&str`, write `#[lexer(type T = &str)]`; for any type that is made from the text, bound the parameter: `T: From<&'s str>`"
)]
pub trait FromStrOrGivenByTheTypeOption: FromStr {}

#[diagnostic::do_not_recommend]
impl<T: FromStr> FromStrOrGivenByTheTypeOption for T {}

/// Implements [`Field`] for each type, in a way of its own.
macro_rules! fields {
    ($($way:ident: impl[$($generics:tt)*] $type:ty => |$group:ident| $convert:expr;)*) => {$(
        pub enum $way {}

        #[diagnostic::do_not_recommend]
        impl<$($generics)*, S: Text + ?Sized> Field<'s, S, $way> for $type {
            #[inline]
            fn convert($group: Group<'s, S>) -> Option<Self> {
                $convert
            }
        }
    )*};
}

fields! {
    Parsed: impl['s, T: FromStr] T => |group| group.part().text()?.parse().ok();
    Made: impl['s, T: From<&'s str>] T => |group| group.part().text().map(T::from);
    Bytes: impl['a, 's: 'a] &'a [u8] => |group| Some(group.part().as_ref());
    CowBytes: impl['a, 's: 'a] Cow<'a, [u8]> => |group| Some(Cow::Borrowed(group.part().as_ref()));
    Place: impl['s] Span => |group| Some(group.place);
}

/// The way of an integer whose group is known to hold from one to `MOST` ASCII digits.
pub enum Digits<const MOST: u8> {}

/// A type whose `FromStr` reads digits as a decimal number.
pub trait Integer: FromStr + TryFrom<u32> {}

macro_rules! integers {
    ($($type:ty)*) => {$(impl Integer for $type {})*};
}

integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

#[diagnostic::do_not_recommend]
impl<'s, T: Integer, S: Text + ?Sized, const MOST: u8> Field<'s, S, Digits<MOST>> for T {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn convert(group: Group<'s, S>) -> Option<Self> {
        let Span { start, end } = group.span;
        match decimal::<MOST>(group.source.as_ref(), start, end.wrapping_sub(start)) {
            Some(value) => value.try_into().ok(),
            None => parse_apart(group.part()),
        }
    }
}

#[inline(never)]
fn parse_apart<T: FromStr, S: Text + ?Sized>(digits: &S) -> Option<T> {
    digits.text()?.parse().ok()
}

/// The value of `len` digits, with no loop: they are moved to the high end of a word, and
/// neighbours are joined in pairs. `None` if they are more than a word holds, or the input ends within it.
#[cfg_attr(not(debug_assertions), inline(always))]
fn decimal<const MOST: u8>(input: &[u8], start: usize, len: usize) -> Option<u32> {
    // No slice is longer, and knowing that lets the optimiser check the bounds with one comparison.
    let start = start & isize::MAX as usize;
    if MOST <= 4 || len <= 4 {
        let word = u32::from_le_bytes(*input.get(start..start + 4)?.first_chunk()?);
        let digits = (word << (32 - 8 * len)) & 0x0F0F_0F0F;
        let pairs = digits.wrapping_mul(10 << 8 | 1) >> 8;
        return Some(match MOST {
            ..=2 => pairs >> 16,
            _ => (pairs & 0x00FF_00FF).wrapping_mul(100 << 16 | 1) >> 16,
        });
    }
    if len > 8 {
        return None;
    }
    let word = u64::from_le_bytes(*input.get(start..start + 8)?.first_chunk()?);
    let digits = (word << (64 - 8 * len)) & 0x0F0F_0F0F_0F0F_0F0F;
    let pairs = digits * 10 + (digits >> 8);
    // Each product weighs two of the four pairs, and neither waits for the other.
    let weigh =
        |two: u64, high: u64, low: u64| (two & 0xFF_0000_00FF).wrapping_mul(high << 32 | low);
    Some((weigh(pairs, 1_000_000, 100).wrapping_add(weigh(pairs >> 16, 10_000, 1)) >> 32) as u32)
}

/// Finds the way of `T`, by `__posix_lex_way`.
pub struct Probe<T>(PhantomData<T>);

/// The same for a group of up to `MOST` digits.
pub struct DigitProbe<T, const MOST: u8>(Probe<T>);

/// Leaves the way to inference. Without `FromStr`, a type has one at most.
pub struct Unparsed;

impl<T, const MOST: u8> DigitProbe<T, MOST> {
    /// The probe.
    pub const NEW: Self = Self(Probe::NEW);
}

impl<T> Probe<T> {
    /// The probe.
    pub const NEW: Self = Self(PhantomData);
}

impl<T: Integer, const MOST: u8> DigitProbe<T, MOST> {
    /// The way for integers, which checks no digit.
    #[inline(always)]
    pub fn __posix_lex_way(&self) -> PhantomData<Digits<MOST>> {
        PhantomData
    }
}

impl<T: FromStr> Probe<T> {
    /// The way of `FromStr`.
    #[inline(always)]
    pub fn __posix_lex_way(&self) -> PhantomData<Parsed> {
        PhantomData
    }
}

impl Unparsed {
    #[inline(always)]
    pub fn __posix_lex_way<W>(&self) -> PhantomData<W> {
        PhantomData
    }
}

impl<T, const MOST: u8> Deref for DigitProbe<T, MOST> {
    type Target = Probe<T>;

    #[inline(always)]
    fn deref(&self) -> &Probe<T> {
        &self.0
    }
}

impl<T> Deref for Probe<T> {
    type Target = Unparsed;

    #[inline(always)]
    fn deref(&self) -> &Unparsed {
        &Unparsed
    }
}

#[cfg(test)]
mod tests {
    use alloc::{format, string::String};
    use core::fmt::Debug;

    use super::*;

    fn assert_parses<T: Integer + PartialEq + Debug, const MOST: u8>(source: &str, span: Span) {
        if span.len() <= MOST.into() {
            let (expected, place) = (source[span.clone()].parse::<T>().ok(), span.clone());
            let group = Group {
                source,
                span,
                place,
            };
            let found = <T as Field<str, Digits<MOST>>>::convert(group);
            assert_eq!(found, expected, "{source:?}");
        }
    }

    #[test]
    fn digits_give_what_from_str_gives_whatever_lies_around_them() {
        let mut rng = fastrand::Rng::with_seed(3);
        for _ in 0..20_000 {
            let (zeros, most) = (rng.usize(..3) / 2 * rng.usize(..9), rng.usize(1..22));
            let mut digits = "0".repeat(zeros);
            digits.extend((0..rng.usize(1..=most)).map(|_| rng.digit(10)));
            let after: String = (0..rng.usize(..9)).map(|_| rng.char(..'ÿ')).collect();
            let (source, span) = (format!("9{digits}{after}"), 1..1 + digits.len());
            assert_parses::<u8, 1>(&source, span.clone());
            assert_parses::<i8, 2>(&source, span.clone());
            assert_parses::<i8, 3>(&source, span.clone());
            assert_parses::<u16, 4>(&source, span.clone());
            assert_parses::<u16, 5>(&source, span.clone());
            assert_parses::<i32, 255>(&source, span.clone());
            assert_parses::<u64, 255>(&source, span);
        }
    }
}
