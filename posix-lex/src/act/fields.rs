//! Turning the groups of a token into its fields.
//!
//! Emitted code keeps a variable for each field, notes the spans of its groups there, and converts
//! them. It finds the spans by its plan, with a [`Fields`] cursor, or else asks the bitcoded engine.

use alloc::{borrow::Cow, vec::Vec};
use core::str::FromStr;

use posix_lex_core::bitcoded::Matched;
use posix_lex_core::engine::Occurrence;

use super::Host;
use crate::split::{Spec, search, width};
use crate::{Error, ErrorKind, Source, Span};

/// A type that a group's text converts to. The marker keeps the impls from overlapping.
#[diagnostic::on_unimplemented(
    message = "a pattern cannot fill a field of type `{Self}`",
    label = "this field",
    note = "a field is `&str`, `&[u8]`, `Cow`, `Span` or a type that implements `FromStr`, or an `Option` or `Vec` of those",
    note = "implement `FromStr` for the type, or give the rule a callback that returns the value"
)]
pub trait Field<'s, S: ?Sized, Marker>: Sized {
    /// The value of `text`, which lies at `span`.
    fn convert(text: &'s S, span: Span) -> Option<Self>;
}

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

/// Implements [`Field`] for each type, under a marker of its own.
macro_rules! fields {
    ($($marker:ident: impl[$($generics:tt)*] $type:ty => |$text:pat_param, $span:pat_param| $convert:expr;)*) => {$(
        pub enum $marker {}

        #[diagnostic::do_not_recommend]
        impl<$($generics)*, S: Text + ?Sized> Field<'s, S, $marker> for $type {
            #[inline]
            fn convert($text: &'s S, $span: Span) -> Option<Self> {
                $convert
            }
        }
    )*};
}

fields! {
    Str: impl['a, 's: 'a] &'a str => |text, _| text.text();
    Bytes: impl['a, 's: 'a] &'a [u8] => |text, _| Some(text.as_ref());
    CowStr: impl['a, 's: 'a] Cow<'a, str> => |text, _| text.text().map(Cow::Borrowed);
    CowBytes: impl['a, 's: 'a] Cow<'a, [u8]> => |text, _| Some(Cow::Borrowed(text.as_ref()));
    Place: impl['s] Span => |_, span| Some(span);
    Parsed: impl['s, T: FromStr] T => |text, _| text.text()?.parse().ok();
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
    pub fn until(&mut self, stops: impl Fn(&[u8; 16]) -> u32) {
        // A vector may read past the token, but the search must not run on from there.
        let input = self.input();
        self.at = search(&input[..input.len().min(self.end + 16)], self.at, stops).min(self.end);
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

    /// Reports each named group of the token, which rule number `rule` matched, by bitcoded derivatives.
    pub fn search(&self, spec: &Spec, rule: u32, report: &mut dyn FnMut(Occurrence)) {
        spec.engine().fields(
            &Matched {
                rule: posix_lex_core::id::RuleId(rule),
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
    pub fn convert<F: Field<'s, S, M>, M>(
        &self,
        span: Span,
        name: &'static str,
    ) -> Result<F, Error> {
        let place = self.offset + span.start..self.offset + span.end;
        F::convert(self.source.part(span), place.clone()).ok_or_else(|| invalid(place, name))
    }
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
