//! The text that has arrived and is not done with. Positions here count from the start of the stream.

use alloc::{collections::VecDeque, vec::Vec};

use simdutf8::compat::from_utf8;

use crate::{Error, ErrorKind, Source, Span};

/// The most bytes in a stream. Lines and columns count from 1, and must fit too.
const MAX_LEN: usize = usize::MAX - 1;

/// U+FEFF in either byte order.
const UTF16_MARKS: [[u8; 2]; 2] = [[0xFF, 0xFE], [0xFE, 0xFF]];

/// Why no more will arrive.
pub(super) enum Ending {
    Finished,
    /// The input goes on, but cannot be had.
    Broken(Error),
}

pub(super) struct Buffer<S: Source + ?Sized> {
    /// Each byte that is not UTF-8 stands here as `?`, to keep the offsets.
    text: S::Buffer,
    /// Where `text` starts.
    start: usize,
    /// Where those bytes are, in order.
    invalid: VecDeque<Span>,
    /// The start of a character, whose rest has not arrived.
    undecoded: Vec<u8>,
    pub ending: Option<Ending>,
    /// Whether the first bytes, which are then all that is kept, are the byte order mark of UTF-16.
    pub is_utf16: bool,
}

impl<S: Source + ?Sized> Buffer<S> {
    /// An empty buffer, `start` bytes into a stream.
    pub fn new(start: usize) -> Self {
        Self {
            text: Default::default(),
            start,
            invalid: VecDeque::new(),
            undecoded: Vec::new(),
            ending: None,
            is_utf16: false,
        }
    }

    #[inline(always)]
    pub fn text(&self) -> &S {
        &self.text
    }

    /// Where the text lies.
    #[inline]
    pub fn span(&self) -> Span {
        self.start..self.start + self.text().as_ref().len()
    }

    #[inline]
    pub fn part(&self, span: Span) -> &S {
        &self.text[span.start - self.start..span.end - self.start]
    }

    /// How many bytes have arrived.
    pub fn received(&self) -> usize {
        self.span().end + self.undecoded.len()
    }

    pub fn is_boundary(&self, at: usize) -> bool {
        self.text.is_boundary(at - self.start)
    }

    /// The first bytes from `at` on that are not UTF-8.
    pub fn invalid_from(&self, at: usize) -> Option<Span> {
        let index = self.invalid.partition_point(|span| span.start < at);
        self.invalid.get(index).cloned()
    }

    /// Adds `bytes`. The room for them is not doubled past `most`.
    pub fn push(&mut self, bytes: &[u8], most: usize) {
        if self.ending.is_some() {
            return;
        }
        let room = MAX_LEN - self.received();
        let mut rest = &bytes[..bytes.len().min(room)];
        let len = self.received() - self.start + rest.len();
        S::reserve(&mut self.text, len, most);
        if S::IS_TEXT && self.span().end == 0 && self.holds_back_for_utf16(rest) {
            return;
        }
        while !self.undecoded.is_empty()
            && let Some(&byte) = rest.split_off_first()
        {
            let mut begun = core::mem::take(&mut self.undecoded);
            begun.push(byte);
            self.decode(&begun);
        }
        self.decode(rest);
        if bytes.len() > room {
            self.break_off(Error::new(ErrorKind::OffsetLimit, MAX_LEN..MAX_LEN));
        }
    }

    /// Takes the first `bytes` of the stream, if they are the byte order mark of UTF-16 or may yet be.
    fn holds_back_for_utf16(&mut self, bytes: &[u8]) -> bool {
        let mut first = self.undecoded.iter().chain(bytes).copied();
        match (first.next(), first.next()) {
            (Some(byte), None) if UTF16_MARKS[0].contains(&byte) => self.undecoded = [byte].into(),
            (Some(byte), Some(next)) if UTF16_MARKS.contains(&[byte, next]) => {
                (self.undecoded, self.is_utf16) = ([byte, next].into(), true);
                self.finish();
            }
            _ => return false,
        }
        true
    }

    fn decode(&mut self, mut bytes: &[u8]) {
        while let Err(error) = S::append(&mut self.text, bytes, from_utf8) {
            let valid = error.valid_up_to();
            self.append_valid(&bytes[..valid]);
            let Some(len) = error.error_len() else {
                return self.undecoded.extend(&bytes[valid..]);
            };
            self.add_invalid(len);
            bytes = &bytes[valid + len..];
        }
    }

    fn add_invalid(&mut self, len: usize) {
        let start = self.span().end;
        self.append_valid(&b"???"[..len]);
        self.invalid.push_back(start..start + len);
    }

    fn append_valid(&mut self, bytes: &[u8]) {
        S::append(&mut self.text, bytes, from_utf8).expect("these bytes are UTF-8");
    }

    pub fn finish(&mut self) {
        if self.ending.is_none() {
            self.ending = Some(Ending::Finished);
            match core::mem::take(&mut self.undecoded).len() {
                0 => {}
                len => self.add_invalid(len),
            }
        }
    }

    /// Ends the stream with `error`, in what may be the middle of a token.
    pub fn break_off(&mut self, error: Error) {
        self.ending.get_or_insert(Ending::Broken(error));
    }

    /// Drops the text in front of the boundary `at`.
    pub fn discard(&mut self, at: usize) {
        S::discard(&mut self.text, at - self.start);
        self.start = at;
        let passed = self.invalid.partition_point(|span| span.start < at);
        self.invalid.drain(..passed);
    }
}
