//! The part of a stream that is in memory, and the search for the next piece in it.
//!
//! A scan that reaches the end of the window is void, and is run again after more has been read. So
//! the pieces do not depend on how the reads were cut.

use alloc::{string::ToString, vec::Vec};
use std::io::{self, Read};

use posix_lex_core::id::ModeId;

use crate::act::Derived;
use crate::split::{Action, Cursor, Piece, Split, Task};
use crate::{Error, ErrorKind, Source, Span};

/// The most that one read asks for.
const CHUNK: usize = 64 << 10;

/// The bytes kept in front of a token, so that assertions can see the character before it.
const BEHIND: usize = 4;

/// A piece is scanned again after every read, until its scans add up to this many times its length, or
/// times [`CHUNK`] if that is more. From then on only when the text has doubled, to stay linear.
const RESCANS: usize = 8;

/// Why nothing more can be added to the window.
#[derive(Debug)]
enum Obstacle {
    /// So many bytes that are not UTF-8 come next.
    Invalid(usize),
    /// The stream has ended.
    End,
    /// A read failed.
    Io,
    /// An error that ends the lexing has been reported.
    Stopped,
}

pub(super) struct Window<R, S: Source + ?Sized> {
    input: R,
    pub text: S::Buffer,
    /// The offset of `text` in the stream.
    pub offset: usize,
    /// Room for one read. `undecoded` is the part that has been read but is not in `text`.
    chunk: Vec<u8>,
    undecoded: core::ops::Range<usize>,
    has_ended: bool,
    obstacle: Option<Obstacle>,
    /// The piece at which the cursor stands, if it was found but not dealt with.
    pub put_back: Option<Split>,
    pub io_error: Option<io::Error>,
    pub limit: usize,
    pub lookahead: usize,
}

impl<R: Read, S: Source + ?Sized> Window<R, S> {
    pub fn new(input: R, limit: usize, lookahead: usize) -> Self {
        Self {
            input,
            text: Default::default(),
            offset: 0,
            chunk: Vec::new(),
            undecoded: 0..0,
            has_ended: false,
            obstacle: None,
            put_back: None,
            io_error: None,
            limit,
            lookahead,
        }
    }

    pub fn bytes(&self) -> &[u8] {
        (*self.text).as_ref()
    }

    fn span(&self, cursor: &Cursor) -> Span {
        self.offset + cursor.piece.start..self.offset + cursor.piece.end
    }

    /// Whether the text may go on past the window.
    pub fn is_partial(&self) -> bool {
        !matches!(self.obstacle, Some(Obstacle::End | Obstacle::Invalid(_)))
    }

    /// Moves `cursor` to the next piece, reading as much as that takes.
    pub fn next<T: Derived>(
        &mut self,
        cursor: &mut Cursor,
        mode: ModeId,
    ) -> Option<Result<Split, Error>> {
        let spec = T::__SPEC;
        let mut rescanned = 0usize;
        loop {
            let at = cursor.piece.end;
            let found = match (self.put_back.take(), &self.obstacle) {
                (Some(split), _) => split,
                (_, Some(Obstacle::Stopped)) => return None,
                (_, &Some(Obstacle::Invalid(len))) if at == self.bytes().len() => {
                    return Some(Err(self.pass_invalid(cursor, len)));
                }
                _ => {
                    cursor.set_partial(self.is_partial());
                    let input = self.bytes();
                    cursor.split::<T>(&Task { spec, mode, input })
                }
            };
            if matches!(found, Split::Match(action) if action >= spec.first_callback) {
                let wanted = cursor.piece.span().len().saturating_add(self.lookahead);
                self.fill(cursor, wanted);
            }
            if !matches!(found, Split::Starved) {
                return Some(Ok(found));
            }
            let held = self.bytes().len() - cursor.piece.start;
            rescanned = if cursor.piece.start == at {
                rescanned.saturating_add(held)
            } else {
                0
            };
            if self.obstacle.is_some() || held >= self.limit {
                return Some(Err(self.stop(cursor, "`buffer_limit`")));
            }
            self.fill(
                cursor,
                if rescanned / RESCANS > held.max(CHUNK) {
                    2 * held
                } else {
                    held + 1
                },
            );
        }
    }

    /// Fails unless the text ends with the window, to whose end a callback has bumped `cursor`.
    pub fn check_end(&mut self, cursor: &mut Cursor) -> Result<(), Error> {
        self.fill(cursor, cursor.piece.span().len() + 1);
        if self.is_partial() || cursor.piece.end < self.bytes().len() {
            return Err(self.stop(cursor, "`lookahead`"));
        }
        Ok(())
    }

    /// Ends the lexing at the current piece, which takes in all that has been read, and says why.
    fn stop(&mut self, cursor: &mut Cursor, setting: &'static str) -> Error {
        cursor.piece = Piece {
            action: Action::NONE,
            end: self.bytes().len(),
            ..cursor.piece
        };
        self.obstacle = Some(Obstacle::Stopped);
        match &self.io_error {
            Some(error) => {
                let offset = self.span(cursor).end + self.undecoded.len();
                Error::new(ErrorKind::Io, offset..offset).with_detail(error.to_string())
            }
            None => Error::new(ErrorKind::BufferLimit, self.span(cursor)).with_detail(setting),
        }
    }

    /// Makes `len` invalid bytes the current piece. In the window they stand as `?`, to keep the offsets.
    fn pass_invalid(&mut self, cursor: &mut Cursor, len: usize) -> Error {
        let start = self.bytes().len();
        S::append(&mut self.text, &b"???"[..len]);
        self.undecoded.start += len;
        self.obstacle = None;
        cursor.piece = Piece {
            action: Action::NONE,
            start,
            end: start + len,
        };
        cursor.discard(&*self.text, 0);
        Error::new(ErrorKind::InvalidUtf8, self.span(cursor))
    }

    /// Reads until the window holds `wanted` bytes from the start of the current piece, if it can.
    fn fill(&mut self, cursor: &mut Cursor, wanted: usize) {
        while self.obstacle.is_none()
            && let held = self.bytes().len() - cursor.piece.start
            && held < wanted.min(self.limit)
        {
            if cursor.piece.start >= held.max(CHUNK) {
                self.discard(cursor);
            }
            if self.decode() == 0 && self.obstacle.is_none() {
                self.read(self.limit - held);
                self.decode();
            }
            cursor.window.clear();
        }
    }

    /// Drops the text in front of the current piece.
    fn discard(&mut self, cursor: &mut Cursor) {
        let keep = (0..=cursor.piece.start - BEHIND)
            .rfind(|&at| self.text.is_boundary(at))
            .unwrap_or(0);
        cursor.discard(&*self.text, keep);
        S::discard(&mut self.text, keep);
        self.offset += keep;
    }

    /// Moves what it can from the chunk into the text, and returns how many bytes that was.
    fn decode(&mut self) -> usize {
        let (valid, invalid) = S::append(&mut self.text, &self.chunk[self.undecoded.clone()]);
        self.undecoded.start += valid;
        if let Some(len) = invalid {
            self.obstacle = Some(Obstacle::Invalid(len));
        } else if self.has_ended {
            self.obstacle = Some(if self.undecoded.is_empty() {
                Obstacle::End
            } else {
                Obstacle::Invalid(self.undecoded.len())
            });
        }
        valid
    }

    /// Reads once, `most` bytes at most.
    fn read(&mut self, most: usize) {
        let kept = self.undecoded.len();
        let room = kept + most.min(CHUNK);
        self.chunk.copy_within(self.undecoded.clone(), 0);
        self.chunk.resize(room.max(self.chunk.len()), 0);
        self.undecoded = 0..kept;
        match self.input.read(&mut self.chunk[kept..room]) {
            Ok(0) => self.has_ended = true,
            Ok(len) => self.undecoded.end = room.min(kept.saturating_add(len)),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => (self.io_error, self.obstacle) = (Some(error), Some(Obstacle::Io)),
        }
    }
}
