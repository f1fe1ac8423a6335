//! Ways to cut an input, and to see what a stream makes of the pieces.

use std::fmt::Debug;
use std::io::{self, Read};

use posix_lex::{AnyLexer, AnyStreamable, Feed, Scanner, Span};

/// An item as it prints, since it may borrow from the stream.
pub fn show(item: impl Debug, span: Span) -> String {
    format!("{item:?} at {span:?}")
}

pub fn lexed<'s, T: AnyLexer<'s, Error: Debug> + Debug>(scanner: Scanner<'s, T>) -> Vec<String> {
    let items = scanner.spanned();
    items.map(|(item, span)| show(item, span)).collect()
}

/// A feed whose items print.
pub trait Shown {
    /// All that is certain.
    fn drain(&mut self) -> Vec<String>;

    /// What is certain after `piece`.
    fn after(&mut self, piece: impl AsRef<[u8]>) -> Vec<String>;

    /// All items, if the rest of the input is `pieces`.
    fn all(&mut self, pieces: impl IntoIterator<Item: AsRef<[u8]>>) -> Vec<String>;
}

impl<T: AnyStreamable<StreamError: Debug>> Shown for Feed<T>
where
    for<'a> T::Token<'a>: Debug,
{
    fn drain(&mut self) -> Vec<String> {
        std::iter::from_fn(|| self.next_token().map(|(item, span)| show(item, span))).collect()
    }

    fn after(&mut self, piece: impl AsRef<[u8]>) -> Vec<String> {
        self.push(piece);
        self.drain()
    }

    fn all(&mut self, pieces: impl IntoIterator<Item: AsRef<[u8]>>) -> Vec<String> {
        let mut items = Vec::from_iter(pieces.into_iter().flat_map(|piece| self.after(piece)));
        self.finish();
        items.extend(self.drain());
        assert!(self.is_over() && self.is_complete());
        items
    }
}

/// Every way to cut `input` into pieces.
pub fn every_cut(input: &[u8]) -> impl Iterator<Item = Vec<&[u8]>> {
    (0..1u32 << input.len().saturating_sub(1)).map(move |mut cuts| {
        let is_joined = move |_: &u8, _: &u8| {
            let bit = cuts & 1;
            cuts >>= 1;
            bit == 0
        };
        input.chunk_by(is_joined).collect()
    })
}

/// Gives pieces, and then the end or a panic: a socket would block there.
pub struct Pieces<'a> {
    rest: std::collections::VecDeque<&'a [u8]>,
    blocks: bool,
}

impl<'a> Pieces<'a> {
    pub fn ending(pieces: impl IntoIterator<Item = &'a [u8]>) -> Self {
        Self {
            rest: pieces
                .into_iter()
                .filter(|piece| !piece.is_empty())
                .collect(),
            blocks: false,
        }
    }

    pub fn blocking(pieces: impl IntoIterator<Item = &'a [u8]>) -> Self {
        Self {
            blocks: true,
            ..Self::ending(pieces)
        }
    }
}

impl Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(mut piece) = self.rest.pop_front() else {
            assert!(!self.blocks, "this read would block for ever");
            return Ok(0);
        };
        let len = piece.read(buffer)?;
        if !piece.is_empty() {
            self.rest.push_front(piece);
        }
        Ok(len)
    }
}
