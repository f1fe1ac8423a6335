//! What goes into a lexer and what comes out: the text, and the two things done with its tokens.
//! A `Digest` is cheap enough to time, and a `Recording` shows where two lexers differ.

use std::ops::Range;

/// Pieces of source, each of which gets a lexer of its own. Two NULs follow every piece, outside
/// it, because re2c and flex need them; so all lexers read the very same memory.
#[derive(Clone, Default)]
pub struct Text {
    buffer: String,
    pieces: Vec<Range<usize>>,
}

impl Text {
    const SENTINEL: &str = "\0\0";

    pub fn pieces(&self) -> impl Iterator<Item = &str> {
        self.pieces.iter().map(|piece| &self.buffer[piece.clone()])
    }

    /// The number of bytes to lex.
    pub fn bytes(&self) -> usize {
        self.buffer.len() - Self::SENTINEL.len() * self.pieces.len()
    }

    /// Calls `scan` with the address and length of each piece. It must leave the bytes as they were.
    pub fn each_in_place(&mut self, mut scan: impl FnMut(*mut u8, usize)) {
        let buffer = self.buffer.as_mut_ptr();
        for piece in &self.pieces {
            scan(buffer.wrapping_add(piece.start), piece.len());
        }
    }
}

impl<S: AsRef<str>> FromIterator<S> for Text {
    fn from_iter<I: IntoIterator<Item = S>>(pieces: I) -> Self {
        let mut text = Self::default();
        for piece in pieces {
            let start = text.buffer.len();
            text.buffer += piece.as_ref();
            text.pieces.push(start..text.buffer.len());
            text.buffer += Self::SENTINEL;
        }
        text
    }
}

/// What a consumer reads of a token, besides its span.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Seen {
    /// The index of its rule.
    pub kind: u32,
    /// A number made from its field, or 0.
    pub payload: u64,
}

impl Seen {
    pub const ERROR: Self = Self::new(u32::MAX, 0);

    #[inline(always)]
    pub const fn new(kind: u32, payload: u64) -> Self {
        Self { kind, payload }
    }

    #[inline(always)]
    pub fn of<E>(item: Result<impl Observe, E>) -> Self {
        // `map_or` would be inlined for some lexers and not for others.
        match item {
            Ok(token) => token.observe(),
            Err(_) => Self::ERROR,
        }
    }

    /// With `more` added to the payload.
    #[inline(always)]
    pub fn plus(self, more: u64) -> Self {
        Self::new(self.kind, self.payload.wrapping_add(more))
    }
}

/// A token of a generated enum.
pub trait Observe {
    fn observe(self) -> Seen;
}

/// Takes tokens in order.
pub trait Sink: Default {
    fn push(&mut self, seen: Seen, span: Range<usize>);
}

/// Gives `sink` the tokens of a whole piece, or one error if it has none.
#[inline]
pub fn push_all(tokens: Option<Vec<(impl Observe, Range<usize>)>>, sink: &mut impl Sink) {
    let Some(tokens) = std::hint::black_box(tokens) else {
        return sink.push(Seen::ERROR, 0..0);
    };
    for (token, span) in tokens {
        sink.push(token.observe(), span);
    }
}

/// A checksum of tokens and their order. `scan.h` computes the same one.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Digest(pub u64);

impl Sink for Digest {
    #[inline(always)]
    fn push(&mut self, seen: Seen, span: Range<usize>) {
        let token = (u64::from(seen.kind) + span.start as u64) ^ span.end as u64;
        self.0 = self.0.rotate_left(1).wrapping_add(token ^ seen.payload);
    }
}

/// A token, and its place in its piece.
#[derive(Debug, PartialEq)]
pub struct Lexeme {
    pub seen: Seen,
    pub span: Range<usize>,
}

/// Every token.
#[derive(Default)]
pub struct Recording(pub Vec<Lexeme>);

impl Sink for Recording {
    fn push(&mut self, seen: Seen, span: Range<usize>) {
        self.0.push(Lexeme { seen, span });
    }
}
