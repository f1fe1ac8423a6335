//! Where a feed stands, and its *view*: the part of the buffer that is being lexed.
//!
//! The view starts after a byte order mark that was skipped. It ends at bytes that are not UTF-8 and at the
//! buffer limit, so that the items do not depend on how much has arrived beyond.

use posix_lex_core::scan::ModeStack;

use super::buffer::{Buffer, Ending};
use crate::split::bom::BOM;
use crate::split::{Action, Cursor, Piece};
use crate::{Source, Span};

/// What lies at the end of the view.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Edge {
    /// Input that is yet to arrive.
    Open,
    /// The end of the input.
    End,
    /// Bytes that are not UTF-8.
    Invalid,
    /// Input past the buffer limit.
    Limit,
    /// Input that will never arrive.
    Broken,
}

pub(super) struct Position {
    /// It counts from the start of the view.
    pub cursor: Cursor,
    pub modes: ModeStack,
    /// Where the view lies in the stream.
    pub view: Span,
    pub edge: Edge,
    pub limit: usize,
}

impl Position {
    pub fn new(start: usize, limit: usize) -> Self {
        let mut cursor = Cursor::new(0);
        cursor.set_partial(true);
        Self {
            cursor,
            modes: ModeStack::default(),
            view: start..start,
            edge: Edge::Open,
            limit,
        }
    }

    /// Where the current piece lies in the stream.
    #[inline(always)]
    pub fn span(&self) -> Span {
        let (start, piece) = (self.view.start, self.cursor.piece);
        start + piece.start..start + piece.end
    }

    /// Makes `span` of the stream the current piece.
    pub fn set_span(&mut self, span: Span) {
        self.cursor.piece = Piece {
            action: Action::NONE,
            start: span.start - self.view.start,
            end: span.end - self.view.start,
        };
        self.cursor.window.clear();
    }

    /// The bytes in view from the start of the current piece.
    #[inline]
    pub fn held(&self) -> usize {
        self.view.end - self.span().start
    }

    /// The bytes in view after the current piece.
    #[inline]
    pub fn ahead(&self) -> usize {
        self.view.end - self.span().end
    }

    /// Whether the current piece will never have more in view.
    pub fn is_at_its_last(&self) -> bool {
        match self.edge {
            Edge::Open => false,
            Edge::Limit => self.held() >= self.limit,
            Edge::End | Edge::Invalid | Edge::Broken => true,
        }
    }

    /// Takes into view all of `buffer` that the current piece may see.
    pub fn widen<S: Source + ?Sized>(&mut self, buffer: &Buffer<S>) {
        let invalid = buffer.invalid_from(self.view.end);
        let (mut end, mut edge) = match (invalid, &buffer.ending) {
            (Some(invalid), _) => (invalid.start, Edge::Invalid),
            (None, None) => (buffer.span().end, Edge::Open),
            (None, Some(Ending::Finished)) => (buffer.span().end, Edge::End),
            (None, Some(Ending::Broken(_))) => (buffer.span().end, Edge::Broken),
        };
        let furthest = (self.span().start.saturating_add(self.limit)).max(self.view.end);
        if let Some(boundary) = (furthest..end).find(|&at| buffer.is_boundary(at)) {
            (end, edge) = (boundary, Edge::Limit);
        }
        (self.view.end, self.edge) = (end, edge);
        (self.cursor).set_partial(!matches!(edge, Edge::End | Edge::Invalid));
    }

    /// Starts afresh after the byte order mark with which `buffer` begins.
    pub fn pass_bom<S: Source + ?Sized>(&mut self, buffer: &Buffer<S>) {
        self.view = BOM.len()..self.view.end.max(BOM.len());
        self.cursor = Cursor::new(0);
        self.widen(buffer);
    }

    /// Drops the text in front of the current piece, if that frees enough to pay for moving the rest. Returns
    /// by how much the start of the view has moved.
    pub fn discard<S: Source + ?Sized>(&mut self, buffer: &mut Buffer<S>) -> usize {
        /// The bytes kept in front of a token, so that assertions can see the character before it.
        const BEHIND: usize = 4;
        /// Less text is not worth all that a discard forgets.
        const LEAST: usize = 1 << 10;
        let (all, start) = (buffer.span(), self.span().start);
        let kept = start.saturating_sub(BEHIND).max(self.view.start);
        let (freed, moved) = (kept - all.start, all.end - kept);
        // The first case keeps the view whole, which is quicker to lex.
        let has_bom = all.start < self.view.start;
        let quarter = self.limit / 4;
        let is_due = freed >= (moved / 2).max(LEAST) || freed > quarter && moved / 8 <= freed;
        if !has_bom && !is_due {
            return 0;
        }
        let boundary = (self.view.start..=kept).rfind(|&at| buffer.is_boundary(at));
        let kept = boundary.unwrap_or(self.view.start);
        let len = kept - self.view.start;
        (self.cursor).discard(buffer.part(self.view.start..all.end), len);
        buffer.discard(kept);
        self.view.start = kept;
        len
    }
}

#[cfg(test)]
mod tests {
    use posix_lex_macros::Lexer;

    use crate::{ErrorKind, Feed};

    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(crate = crate, skip " ")]
    enum Token {
        #[regex("a+")]
        Word,
        #[token("#", |s| s.bump(100))]
        Frame,
    }

    #[test]
    fn a_stream_ends_in_an_error_where_its_offsets_would_overflow() {
        let start = usize::MAX - 7;
        for input in ["aa aaaaaaaa", "aa #aaaaaaa"] {
            let mut feed = Feed::<Token>::starting_at(start, ());
            feed.push(input);
            assert_eq!(feed.next_token(), Some((Ok(Token::Word), start..start + 2)));
            let error = feed.next_token().unwrap().0.unwrap_err();
            assert_eq!(error.kind(), ErrorKind::OffsetLimit);
            assert_eq!(error.span(), usize::MAX - 1..usize::MAX - 1);
            assert!(feed.next_token().is_none() && feed.is_over());
        }
    }
}
