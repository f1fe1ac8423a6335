//! The types of input: `str`, `[u8]`, and whatever dereferences to one.

use core::fmt::Debug;
use core::ops::{Deref, Range};

/// An input, as a sequence of bytes that can be cut at some of its positions.
///
/// ```
/// use posix_lex_logos::Source;
///
/// let text = String::from("né");
/// assert_eq!((text.slice(1..3), text.slice(1..2)), (Some("é"), None));
/// assert_eq!((text.read(0), text.read::<&[u8; 4]>(0)), (Some(b'n'), None));
/// assert_eq!((text.is_boundary(2), text.find_boundary(2)), (false, 3));
/// ```
#[expect(
    clippy::len_without_is_empty,
    reason = "it would clash with users' own traits"
)]
pub trait Source {
    /// A part of the input.
    type Slice<'a>: PartialEq + Eq + Debug
    where
        Self: 'a;

    /// The length in bytes.
    fn len(&self) -> usize;

    /// The byte or the array of bytes at `offset`, unless the input ends before it does.
    fn read<'a, Chunk>(&'a self, offset: usize) -> Option<Chunk>
    where
        Chunk: self::Chunk<'a>;

    /// The part at `range`, if that runs from one boundary to another.
    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>>;

    /// The part at `range`. Unlike that of logos, this method does check, and so is safe.
    ///
    /// # Panics
    ///
    /// If [`Self::slice`] gives nothing.
    #[inline]
    fn slice_unchecked(&self, range: Range<usize>) -> Self::Slice<'_> {
        self.slice(range)
            .expect("a range from one boundary of the source to another")
    }

    /// Whether the input can be cut at `index`, which is then at most its length.
    fn is_boundary(&self, index: usize) -> bool;

    /// The first position from `index` on that is not inside a character.
    #[inline]
    fn find_boundary(&self, index: usize) -> usize {
        index
    }
}

impl Source for str {
    type Slice<'a> = &'a str;

    #[inline]
    fn len(&self) -> usize {
        str::len(self)
    }

    #[inline]
    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
        Source::read(self.as_bytes(), offset)
    }

    #[inline]
    fn slice(&self, range: Range<usize>) -> Option<&str> {
        self.get(range)
    }

    #[inline]
    fn is_boundary(&self, index: usize) -> bool {
        self.is_char_boundary(index)
    }

    #[inline]
    fn find_boundary(&self, index: usize) -> usize {
        (index..=self.len())
            .find(|&at| self.is_char_boundary(at))
            .unwrap_or(index)
    }
}

impl Source for [u8] {
    type Slice<'a> = &'a [u8];

    #[inline]
    fn len(&self) -> usize {
        <[u8]>::len(self)
    }

    #[inline]
    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
        C::from_slice(self.get(offset..)?)
    }

    #[inline]
    fn slice(&self, range: Range<usize>) -> Option<&[u8]> {
        self.get(range)
    }

    #[inline]
    fn is_boundary(&self, index: usize) -> bool {
        index <= self.len()
    }
}

impl<T: Deref<Target: Source>> Source for T {
    type Slice<'a>
        = <T::Target as Source>::Slice<'a>
    where
        T: 'a;

    #[inline]
    fn len(&self) -> usize {
        T::Target::len(self)
    }

    #[inline]
    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
        T::Target::read(self, offset)
    }

    #[inline]
    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>> {
        T::Target::slice(self, range)
    }

    #[inline]
    fn is_boundary(&self, index: usize) -> bool {
        T::Target::is_boundary(self, index)
    }

    #[inline]
    fn find_boundary(&self, index: usize) -> usize {
        T::Target::find_boundary(self, index)
    }
}

/// What [`Source::read`] gives: a byte, or a reference to an array of them.
pub trait Chunk<'source>: Sized + Copy + PartialEq + Eq {
    /// How many bytes it takes.
    const SIZE: usize;

    /// The chunk at the start of `s`, if that is long enough.
    fn from_slice(s: &'source [u8]) -> Option<Self>;
}

impl<'source> Chunk<'source> for u8 {
    const SIZE: usize = 1;

    #[inline]
    fn from_slice(s: &'source [u8]) -> Option<Self> {
        s.first().copied()
    }
}

impl<'source, const N: usize> Chunk<'source> for &'source [u8; N] {
    const SIZE: usize = N;

    #[inline]
    fn from_slice(s: &'source [u8]) -> Option<Self> {
        s.first_chunk()
    }
}
