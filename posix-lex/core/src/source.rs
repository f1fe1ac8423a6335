//! The two types of input.

use core::{fmt, ops::Index};

use crate::error::Span;

/// What a lexer reads: `str`, or `[u8]` with `#[lexer(utf8 = false)]`. No other type can implement it.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// fn size<S: posix_lex::Source + ?Sized>(source: &S) -> usize {
///     source.as_ref().len()
/// }
/// assert_eq!(size("é") + size(&b"ab"[..]), 4);
/// ```
pub trait Source:
    sealed::Sealed + AsRef<[u8]> + Index<Span, Output = Self> + fmt::Debug + 'static
{
}

impl Source for str {}
impl Source for [u8] {}

/// What the runtime needs of an input.
pub mod sealed {
    use alloc::{string::String, vec::Vec};
    use core::ops::Deref;

    /// A check of UTF-8.
    pub type AsText<E> = fn(&[u8]) -> Result<&str, E>;

    /// The operations behind [`Source`](super::Source).
    pub trait Sealed {
        /// Whether the input is text.
        const IS_TEXT: bool;

        /// The part of a stream that is at hand.
        type Buffer: Deref<Target = Self> + Default;

        /// Whether a symbol starts at `at`, or the input ends there.
        fn is_boundary(&self, at: usize) -> bool;

        /// Appends `bytes`, unless they must be text and `as_text` fails on them.
        fn append<E>(buffer: &mut Self::Buffer, bytes: &[u8], as_text: AsText<E>) -> Result<(), E>;

        /// Makes room for `len` bytes in all. It doubles the room, but not past `most`.
        fn reserve(buffer: &mut Self::Buffer, len: usize, most: usize);

        /// Removes everything before the boundary `at`.
        fn discard(buffer: &mut Self::Buffer, at: usize);
    }

    /// The capacity that follows `capacity` if `len` bytes are to be held.
    fn grown(capacity: usize, len: usize, most: usize) -> usize {
        match capacity.saturating_mul(2) {
            _ if len <= capacity => capacity,
            doubled if len <= most => doubled.clamp(len, most),
            doubled => doubled.max(len),
        }
    }

    impl Sealed for str {
        const IS_TEXT: bool = true;
        type Buffer = String;

        #[inline]
        fn is_boundary(&self, at: usize) -> bool {
            self.is_char_boundary(at)
        }

        #[inline]
        fn append<E>(buffer: &mut String, bytes: &[u8], as_text: AsText<E>) -> Result<(), E> {
            as_text(bytes).map(|text| buffer.push_str(text))
        }

        fn reserve(buffer: &mut String, len: usize, most: usize) {
            buffer.reserve_exact(grown(buffer.capacity(), len, most) - buffer.len());
        }

        fn discard(buffer: &mut String, at: usize) {
            buffer.drain(..at);
        }
    }

    impl Sealed for [u8] {
        const IS_TEXT: bool = false;
        type Buffer = Vec<u8>;

        #[inline]
        fn is_boundary(&self, at: usize) -> bool {
            at <= self.len()
        }

        fn append<E>(buffer: &mut Vec<u8>, bytes: &[u8], _: AsText<E>) -> Result<(), E> {
            buffer.extend_from_slice(bytes);
            Ok(())
        }

        fn reserve(buffer: &mut Vec<u8>, len: usize, most: usize) {
            buffer.reserve_exact(grown(buffer.capacity(), len, most) - buffer.len());
        }

        fn discard(buffer: &mut Vec<u8>, at: usize) {
            buffer.drain(..at);
        }
    }
}
