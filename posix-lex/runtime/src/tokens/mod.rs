//! A whole text as flat arrays of kinds and offsets.
//!
//! A [`pass`] has the [`fill`] driver write [`chunk`]s, and [`edit`] makes another over those that it must.

mod busy;
mod change;
mod chunk;
mod edit;
mod fill;
mod iter;
mod kind;
mod pace;
mod pass;
mod writer;

use alloc::{sync::Arc, vec::Vec};
use core::fmt;

use posix_lex_core::source::sealed::Sealed;

pub use self::change::{Change, EditError};
use self::chunk::{Chunks, Opening};
pub use self::iter::Pieces;
use self::kind::{Extras, Failure, Text, Token};
pub use self::kind::{Piece, TokenKind};
pub use self::pace::Tuning;
use self::pass::{Origin, Pass, scanner_at};
use crate::Span;
use crate::act::Derived;
use crate::split::bom::BOM;

/// The pieces of a whole text, in about 4 bytes each, which can be [kept up to date](Self::edit). They tile the
/// text, and borrow nothing.
///
/// The split is that of [`Lexer::lexer`](crate::Lexer::lexer), and callbacks run as they do there. Fields without
/// a callback are not converted until [`Self::token`] is asked for them.
///
/// ```
/// use posix_lex::{Lexer, Piece, Tokens};
///
/// #[derive(Lexer, Debug, PartialEq)]
/// #[lexer(kind = Kind, skip " +")]
/// enum Token {
///     #[regex("[0-9]+")]
///     Number(u32),
/// }
///
/// let text = "12 ?";
/// let tokens = Tokens::<Kind>::new(text);
/// assert!(tokens.iter().eq([(Piece::Token(Kind::Number), 0..2), (Piece::Skip, 2..3), (Piece::Error, 3..4)]));
/// assert_eq!((tokens.len(), tokens.index_at(2)), (3, Some(1)));
/// assert_eq!(tokens.get(2), Some((Piece::Error, 3..4)));
/// assert_eq!(tokens.token(text, 0), Some(Ok(Token::Number(12))));
/// ```
pub struct Tokens<K: TokenKind> {
    /// There is at least one.
    chunks: Chunks<Extras<K>>,
    /// What [`Chunks::far_seeing`] gives, so that an edit need not look at every chunk.
    far_seeing: Vec<usize>,
    origin: Origin<Extras<K>>,
    tuning: Tuning,
}

/// As [`Tokens::new`], for tests and benchmarks.
pub fn tuned<K: TokenKind>(text: &Text<K>, tuning: Tuning) -> Tokens<K>
where
    Extras<K>: Default,
{
    Tokens::lex(text, Origin::Made(Default::default), tuning)
}

impl<K: TokenKind> Tokens<K> {
    /// Lexes all of `text`, which is a `str`, or with `utf8 = false` bytes.
    pub fn new<S: AsRef<Text<K>> + ?Sized>(text: &S) -> Self
    where
        Extras<K>: Default,
    {
        tuned(text.as_ref(), Tuning::default())
    }

    /// Like [`Self::new`], with the first value of [`Scanner::extras`](crate::Scanner::extras).
    ///
    /// ```
    /// # use posix_lex::{Lexer, Piece, Tokens};
    /// #[derive(Lexer)]
    /// #[lexer(kind = Kind, extras = u32)]
    /// enum Token {
    ///     #[regex("[0-9]", |s| u32::from_str_radix(s.slice(), s.extras))]
    ///     Digit(u32),
    /// }
    ///
    /// let tokens = Tokens::<Kind>::with_extras("78", 8);
    /// assert!(tokens.iter().eq([(Piece::Token(Kind::Digit), 0..1), (Piece::Error, 1..2)]));
    /// ```
    pub fn with_extras<S: AsRef<Text<K>> + ?Sized>(text: &S, extras: Extras<K>) -> Self
    where
        Extras<K>: Clone,
    {
        Self::lex(
            text.as_ref(),
            Origin::Cloned(Arc::new(extras), Clone::clone),
            Tuning::default(),
        )
    }

    fn lex(text: &Text<K>, origin: Origin<Extras<K>>, tuning: Tuning) -> Self {
        let mut pass = Pass::<K>::new(text, &origin, Opening::first(), tuning);
        pass.go_to(usize::MAX);
        let (chunks, _) = pass.finish();
        Self {
            far_seeing: chunks.far_seeing(),
            chunks,
            origin,
            tuning,
        }
    }

    /// How many pieces there are.
    pub fn len(&self) -> usize {
        self.chunks.end().index
    }

    /// Whether there is no piece.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    fn text_len(&self) -> usize {
        self.chunks.end().offset
    }

    /// Each piece with its span, in order.
    pub fn iter(&self) -> Pieces<'_, K> {
        Pieces::new(&self.chunks, 0..self.chunks.list.len())
    }

    /// The piece at `index`, with its span.
    pub fn get(&self, index: usize) -> Option<(Piece<K>, Span)> {
        self.iter().nth(index)
    }

    /// The index of the piece that holds the byte at `offset`. There is none from the end of the text on.
    pub fn index_at(&self, offset: usize) -> Option<usize> {
        let chunk = self.chunks.holding(offset);
        let (entries, place) = (
            &self.chunks.list.get(chunk)?.entries,
            self.chunks.places[chunk],
        );
        let begun =
            entries.partition_point(|entry| usize::from(entry.start) <= offset - place.offset);
        Some(place.index + begun - 1)
    }

    /// The item that [`Lexer::lexer`](crate::Lexer::lexer) gives for the piece at `index`, with its fields. There is
    /// none for a skip, or if `text` turns out not to be the one that was lexed.
    ///
    /// With modes or callbacks this lexes some kilobytes in front of the piece again, as an edit there would.
    pub fn token<'s>(
        &self,
        text: &'s Text<K>,
        index: usize,
    ) -> Option<Result<Token<'s, K>, Failure<K>>> {
        let (piece, span) = self.get(index).filter(|(piece, _)| *piece != Piece::Skip)?;
        // The error for a mode that is still open names the place where it was pushed.
        let is_unclosed = piece == Piece::Error && span.is_empty();
        let own = self.chunks.owning(index);
        let from = (self.chunks).opening(if is_unclosed {
            0
        } else {
            self.chunks.resumable(own)
        });
        let offset = from.state.as_ref().map_or(0, |state| state.offset);
        let has_bom =
            text.as_ref().starts_with(BOM) && (offset > 0 || Token::<K>::__SPEC.skips_bom);
        let fits = text.as_ref().len() == self.text_len()
            && [offset, from.place.offset, span.start]
                .iter()
                .all(|&at| text.is_boundary(at))
            && (from.state.is_none() || has_bom == (offset > 0));
        let mut scanner = fits.then(|| scanner_at::<K>(text, &self.origin, &from))?;
        let spec = Token::<K>::__SPEC;
        if spec.modes.len() <= 1 && !spec.has_callbacks {
            if from.state.is_none() {
                scanner.pass_unmatched_bom();
            }
            scanner.cursor.piece =
                crate::split::Piece::empty(span.start.checked_sub(scanner.offset)?);
        }
        // Pieces with no text can share their start.
        let earlier = (from.place.index..index)
            .rev()
            .filter_map(|index| self.get(index));
        let twins = earlier
            .take_while(|(_, other)| other.start == span.start)
            .count();
        let mut items = scanner
            .spanned()
            .skip_while(|(_, other)| other.start < span.start);
        let (item, found) = items.nth(twins)?;
        (found == span).then_some(item)
    }
}

impl<'a, K: TokenKind> IntoIterator for &'a Tokens<K> {
    type Item = (Piece<K>, Span);
    type IntoIter = Pieces<'a, K>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<K: TokenKind> Clone for Tokens<K> {
    fn clone(&self) -> Self {
        Self {
            chunks: self.chunks.clone(),
            far_seeing: self.far_seeing.clone(),
            origin: self.origin.clone(),
            tuning: self.tuning,
        }
    }
}

/// They are equal if their pieces and spans are.
impl<K: TokenKind> PartialEq for Tokens<K> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().eq(other)
    }
}

impl<K: TokenKind> Eq for Tokens<K> {}

impl<K: TokenKind> fmt::Debug for Tokens<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().fmt(f)
    }
}
