//! The part of a stream that is in memory, and the search for the next piece in it.
//!
//! A scan that reaches the end of the window is void, and is run again after more has been read. So
//! the pieces do not depend on how the reads were cut.

use alloc::{string::ToString, vec::Vec};
use std::io::{self, Read};

use crate::cursor::{Cursor, Direct, Next};
use crate::emitted::{Action, Found, Spec};
use crate::{Error, ErrorKind, Source};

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
    /// Room for one read. `undecoded` is the part that has been read but is not in `text`.
    chunk: Vec<u8>,
    undecoded: core::ops::Range<usize>,
    has_ended: bool,
    obstacle: Option<Obstacle>,
    /// The piece at which the cursor stands, if it was found but not dealt with.
    pub put_back: Option<Next>,
    pub io_error: Option<io::Error>,
    pub limit: usize,
    pub lookahead: usize,
}

impl<R: Read, S: Source + ?Sized> Window<R, S> {
    pub fn new(input: R, limit: usize, lookahead: usize) -> Self {
        Self {
            input,
            text: Default::default(),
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

    /// Whether the text may go on past the window.
    pub fn is_partial(&self) -> bool {
        !matches!(self.obstacle, Some(Obstacle::End | Obstacle::Invalid(_)))
    }

    /// Moves `cursor` to the next piece, reading as much as that takes.
    pub fn next(&mut self, cursor: &mut Cursor, spec: &'static Spec, direct: Direct) -> Next {
        let mut rescanned = 0usize;
        loop {
            let at = cursor.token.end;
            let found = match self.obstacle {
                _ if self.put_back.is_some() => self.put_back.take(),
                Some(Obstacle::Stopped) => return Next::End,
                Some(Obstacle::Invalid(len)) if at == self.bytes().len() => {
                    return self.pass_invalid(cursor, len);
                }
                _ => cursor.next_piece(spec, self.bytes(), self.is_partial(), direct),
            };
            if let Some(next) = found {
                if matches!(next, Next::Act(action) if action.0 >= spec.first_callback.0) {
                    let wanted = cursor.local_span().len().saturating_add(self.lookahead);
                    self.fill(cursor, wanted);
                }
                return next;
            }
            let held = self.bytes().len() - cursor.token.start;
            rescanned = if cursor.token.start == at {
                rescanned.saturating_add(held)
            } else {
                0
            };
            if self.obstacle.is_some() || held >= self.limit {
                return Next::Fail(self.stop(cursor, "`buffer_limit`"));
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
        self.fill(cursor, cursor.local_span().len() + 1);
        if self.is_partial() || cursor.token.end < self.bytes().len() {
            return Err(self.stop(cursor, "`lookahead`"));
        }
        Ok(())
    }

    /// Ends the lexing at the current piece, which takes in all that has been read, and says why.
    fn stop(&mut self, cursor: &mut Cursor, setting: &'static str) -> Error {
        cursor.token = Found {
            action: Action::NONE,
            end: self.bytes().len(),
            ..cursor.token
        };
        self.obstacle = Some(Obstacle::Stopped);
        match &self.io_error {
            Some(error) => {
                let offset = cursor.span().end + self.undecoded.len();
                Error::new(ErrorKind::Io, offset..offset).with_detail(error.to_string())
            }
            None => Error::new(ErrorKind::BufferLimit, cursor.span()).with_detail(setting),
        }
    }

    /// Makes `len` invalid bytes the current piece. In the window they stand as `?`, to keep the offsets.
    fn pass_invalid(&mut self, cursor: &mut Cursor, len: usize) -> Next {
        let start = self.bytes().len();
        S::append(&mut self.text, &b"???"[..len]);
        self.undecoded.start += len;
        self.obstacle = None;
        cursor.token = Found {
            action: Action::NONE,
            start,
            end: start + len,
        };
        cursor.forget();
        Next::Fail(Error::new(ErrorKind::InvalidUtf8, cursor.span()))
    }

    /// Reads until the window holds `wanted` bytes from the start of the current piece, if it can.
    fn fill(&mut self, cursor: &mut Cursor, wanted: usize) {
        while self.obstacle.is_none()
            && let held = self.bytes().len() - cursor.token.start
            && held < wanted.min(self.limit)
        {
            if cursor.token.start >= held.max(CHUNK) {
                self.discard(cursor);
            }
            if self.decode() == 0 && self.obstacle.is_none() {
                self.read(self.limit - held);
                self.decode();
            }
        }
    }

    /// Drops the text in front of the current piece.
    fn discard(&mut self, cursor: &mut Cursor) {
        let counted = cursor.counted.get_mut();
        counted.seek(self.bytes(), cursor.token.start, S::IS_TEXT);
        let keep = (0..=cursor.token.start - BEHIND)
            .rfind(|&at| self.text.is_boundary(at))
            .unwrap_or(0);
        S::discard(&mut self.text, keep);
        cursor.discard(keep);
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
