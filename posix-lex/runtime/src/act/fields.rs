//! Finding the groups of a token, for its fields.
//!
//! Emitted code keeps a variable for each field, notes the spans of its groups there, and converts
//! them. It finds the spans by its plan, with a [`Fields`] cursor, or else by bitcoded derivatives.

use alloc::vec::Vec;
use core::marker::PhantomData;

use posix_lex_core::staged::{Marked, Passing, Staged};
use posix_lex_derivatives::bitcoded::Matched;
use posix_lex_derivatives::fields::Sieve;
use posix_lex_derivatives::runner::Occurrence;

use super::Host;
use super::convert::{Field, Group};
use crate::split::{Patterns, mask, search, width};
use crate::{Error, ErrorKind, Source, Span};

/// The bytes that are tested at once.
const VECTOR: usize = 16;

/// An input that may be read as text.
pub trait Text: Source {
    /// The text, unless these are bytes that are not UTF-8.
    fn text(&self) -> Option<&str>;

    /// A part that is known to lie on boundaries. Having no way to panic, it costs nothing if unused.
    fn part(&self, span: Span) -> &Self;
}

/// Stands where a part does not lie on boundaries, which never happens. Being cold, it costs no select.
#[cold]
fn nothing<T: Default>() -> T {
    T::default()
}

impl Text for str {
    #[inline]
    fn text(&self) -> Option<&str> {
        Some(self)
    }

    #[inline]
    fn part(&self, span: Span) -> &Self {
        self.get(span).unwrap_or_else(nothing)
    }
}

impl Text for [u8] {
    #[inline]
    fn text(&self) -> Option<&str> {
        str::from_utf8(self).ok()
    }

    #[inline]
    fn part(&self, span: Span) -> &Self {
        self.get(span).unwrap_or_else(nothing)
    }
}

/// The text of the current token.
#[inline]
pub fn borrowed<'s, H: Host<'s, Source: Text>>(host: &H) -> &'s H::Source {
    host.source().part(host.cursor().piece.span())
}

/// A cursor in the current token. Positions count from the start of the source.
#[derive(Debug)]
pub struct Fields<'s, S: ?Sized> {
    source: &'s S,
    /// The offset of `source` in its stream.
    offset: usize,
    start: usize,
    end: usize,
    /// Where the cursor is.
    pub at: usize,
}

impl<'s, S: Text + ?Sized> Fields<'s, S> {
    /// A cursor at the start of `host`'s token.
    #[inline]
    pub fn new(host: &impl Host<'s, Source = S>) -> Self {
        let Span { start, end } = host.cursor().piece.span();
        Self {
            source: host.source(),
            offset: host.offset(),
            start,
            end,
            at: start,
        }
    }

    /// The whole token.
    #[inline]
    pub fn whole(&self) -> Span {
        self.start..self.end
    }

    #[inline]
    fn input(&self) -> &'s [u8] {
        self.source.as_ref()
    }

    /// Whether the token is all ASCII.
    #[inline]
    pub fn is_ascii(&self) -> bool {
        self.input()[self.whole()].is_ascii()
    }

    /// The byte at the cursor, unless that is at the end of the token.
    #[inline]
    pub fn peek(&self) -> Option<u8> {
        (self.at < self.end).then(|| self.input()[self.at])
    }

    /// Moves to `bytes` before the end of the token.
    #[inline]
    pub fn before_end(&mut self, bytes: usize) {
        self.at = self.end - bytes;
    }

    /// Passes `count` characters.
    #[inline]
    pub fn chars(&mut self, count: usize) {
        for _ in 0..count {
            let lead = self.input()[self.at];
            self.at += if lead.is_ascii() { 1 } else { width(lead) };
        }
    }

    /// Moves to the next byte that `stops` gives a bit for, or to the end of the token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn until(&mut self, stops: impl Fn(&[u8; VECTOR]) -> u32) {
        let (input, left) = (self.input(), self.end - self.at);
        // No slice is longer, and knowing that lets the optimiser check the bounds with one comparison.
        let from = self.at & isize::MAX as usize;
        if let Some(chunk) = input.get(from..from + VECTOR).and_then(<[u8]>::first_chunk) {
            let passed = (stops(chunk) | 1 << left.min(VECTOR)).trailing_zeros() as usize;
            self.at += passed;
            if passed < VECTOR {
                return;
            }
        }
        // A vector may read past the token, but the search must not run on from there.
        let near = &input[..input.len().min(self.end + VECTOR)];
        self.at = search(near, self.at, stops).min(self.end);
    }

    /// The bits that `stops` gives for the token's first vector, with one for the token's end if that lies there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn first_stops(&self, stops: impl Fn(&[u8; VECTOR]) -> u32) -> u32 {
        let from = self.start & isize::MAX as usize;
        let first = self
            .input()
            .get(from..from + VECTOR)
            .and_then(<[u8]>::first_chunk);
        let end = (1 << (self.end - self.start).min(VECTOR + 1)) & 0x1_FFFF;
        first.map_or(0, |chunk| stops(chunk) | end)
    }

    /// [`Self::until`], where the byte is likely among the `first_stops`. So calls in a row need not wait for each
    /// other's loads.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn until_early(&mut self, first_stops: u32, stops: impl Fn(&[u8; VECTOR]) -> u32) {
        match first_stops >> (self.at - self.start).min(VECTOR + 1) {
            0 => self.until(stops),
            found => self.at += found.trailing_zeros() as usize,
        }
    }

    /// Moves to the last byte of the token that `stops` gives a bit for. There is one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn last(&mut self, stops: impl Fn(&[u8; VECTOR]) -> u32) {
        let mut before = &self.input()[..self.end];
        while let Some((rest, chunk)) = before.split_last_chunk() {
            if let Some(index) = stops(chunk).checked_ilog2() {
                self.at = rest.len() + index as usize;
                return;
            }
            before = rest;
        }
        let found = stops(&padded(before)) & ((1 << before.len()) - 1);
        self.at = found.checked_ilog2().map_or(self.at, |at| at as usize);
    }

    /// Moves to the last byte of the token that passes `test`. There is one.
    #[inline]
    pub fn last_byte(&mut self, test: impl Fn(u8) -> bool) {
        let rest = &self.input()[self.at..self.end];
        self.at += rest.iter().rposition(|&byte| test(byte)).unwrap_or(0);
    }

    /// Moves to the next byte that passes `test`, or to the end of the token.
    #[inline]
    pub fn until_byte(&mut self, test: impl Fn(u8) -> bool) {
        let rest = &self.input()[self.at..self.end];
        self.at += rest
            .iter()
            .position(|&byte| test(byte))
            .unwrap_or(rest.len());
    }

    /// The bytes from the start of the token on, if there are enough and the token suits a [`Sieve`]. Only with
    /// `HAS_OTHERS` can it be other than ASCII.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn window<const HAS_OTHERS: bool>(&self) -> Option<&'s [u8; 64]> {
        let len = Some(self.end - self.start).filter(|&len| len <= Sieve::LONGEST)?;
        let window = self.input().get(self.start..)?.first_chunk()?;
        let others = || sift(window, |chunk| mask::<true, false>(chunk, &[[0, 0x7F]]));
        (!HAS_OTHERS || others() & ((1 << len) - 1) == 0).then_some(window)
    }

    /// [`Staged::places`] for the token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn places<const LISTS: usize>(
        &self,
        staged: &Staged<'_>,
        passing: impl Passing,
    ) -> [usize; LISTS] {
        staged.places(self.input(), self.whole(), passing)
    }

    /// [`Staged::marks`] for the token.
    #[inline]
    pub fn marks<P: Passing>(
        &self,
        staged: &Staged<'_>,
        passing: P,
    ) -> impl Iterator<Item = Marked> + use<S, P> {
        staged.marks(self.input(), self.whole(), passing)
    }

    /// Reports each named group of the token, which rule number `rule` matched, by derivatives at run time.
    #[inline]
    pub fn search(&self, patterns: &Patterns, rule: u32, report: &mut dyn FnMut(Occurrence)) {
        patterns.runner().fields(
            &Matched {
                rule: posix_lex_core::support::id::RuleId(rule),
                input: self.input(),
                span: self.whole(),
            },
            report,
        );
    }

    /// The value of the text at `span`, for the field called `name`.
    ///
    /// # Errors
    ///
    /// If the text does not convert.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn convert<F: Field<'s, S, W>, W>(
        &self,
        _: PhantomData<W>,
        span: Span,
        name: &'static str,
    ) -> Result<F, Error> {
        let place = self.offset + span.start..self.offset + span.end;
        let group = Group {
            source: self.source,
            span,
            place: place.clone(),
        };
        F::convert(group).ok_or_else(|| invalid(place, name))
    }
}

/// The bits that `test` gives for the bytes of `window`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn sift(window: &[u8; 64], test: impl Fn(&[u8; VECTOR]) -> u32) -> u64 {
    let mut bits = 0;
    for (index, chunk) in window.as_chunks().0.iter().enumerate() {
        bits |= u64::from(test(chunk)) << (VECTOR * index);
    }
    bits
}

/// A vector that starts with `bytes`, which are fewer.
#[cold]
fn padded(bytes: &[u8]) -> [u8; VECTOR] {
    let mut padded = [0; VECTOR];
    padded[..bytes.len()].copy_from_slice(bytes);
    padded
}

#[cold]
fn invalid(place: Span, name: &'static str) -> Error {
    Error::new(ErrorKind::InvalidField, place).with_detail(name)
}

/// The values of a `Vec` field so far, or the first error.
#[derive(Debug)]
pub struct Many<F>(Result<Vec<F>, Error>);

impl<F> Default for Many<F> {
    fn default() -> Self {
        Self(Ok(Vec::new()))
    }
}

impl<F> Many<F> {
    /// Adds what one occurrence converted to.
    #[inline]
    pub fn push(&mut self, converted: Result<F, Error>) {
        match (&mut self.0, converted) {
            (Ok(values), Ok(value)) => values.push(value),
            (Ok(_), Err(error)) => self.0 = Err(error),
            (Err(_), _) => {}
        }
    }

    /// The field's value.
    ///
    /// # Errors
    ///
    /// If an occurrence did not convert.
    #[inline]
    pub fn finish(self) -> Result<Vec<F>, Error> {
        self.0
    }
}
