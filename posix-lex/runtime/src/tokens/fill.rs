//! The driver that writes pieces down: by the lanes where they pay, and by the direct path between them.

use posix_lex_core::automaton::ByteEdge;
use posix_lex_core::direct::label::Label;
use posix_lex_core::support::pool::{Lease, Pool};

use super::kind::{Extras, Token, TokenKind, label_of};
use super::pace::Pace;
use super::writer::Writer;
use crate::Scanner;
use crate::act::Derived;
use crate::split::{Action, BLOCK, Direct, Guess, Kernel, Lanes, Piece, Table, walk};

static LANES: Pool<Lanes> = Pool::new();

pub(super) struct Filler<'s, K: TokenKind> {
    /// Between calls, all that it has passed is written.
    pub scanner: Scanner<'s, Token<'s, K>>,
    pub writer: Writer<Extras<K>>,
    /// Whether the last piece is written.
    pub is_over: bool,
    pace: Pace,
    lanes: Option<Lease<'static, Lanes>>,
}

impl<'s, K: TokenKind> Filler<'s, K> {
    pub fn new(scanner: Scanner<'s, Token<'s, K>>, writer: Writer<Extras<K>>, pace: Pace) -> Self {
        Self {
            scanner,
            writer,
            is_over: false,
            pace,
            lanes: None,
        }
    }

    /// Where the cursor has come to.
    #[inline(always)]
    pub fn at(&self) -> usize {
        self.scanner.cursor.piece.end
    }

    /// Goes on until a piece ends at `limit` or later, which lies within 64 kB of the start of the open chunk. If
    /// that is the end of the input, it writes what follows there too.
    pub fn fill(&mut self, limit: usize) {
        let len = self.scanner.input().len();
        let limit = limit.min(len);
        self.writer.reserve(limit.saturating_sub(self.at()));
        while self.at() < limit && !self.is_over {
            let end = limit.min(self.at() + BLOCK);
            match self.table(end) {
                Some((table, kernel)) => self.by_lanes(table, kernel, end),
                // A mode that has no lanes may soon give way to one that has.
                None if self.pace.is_ready() && self.may_have_lanes_later() => {
                    self.directly(self.at() + 1);
                }
                None => self.directly(end),
            }
        }
        while self.at() == len && !self.is_over {
            self.scanner.cursor.piece = Piece::empty(len);
            self.act(Action::NONE);
        }
    }

    fn has_masks(&self) -> bool {
        let masked = Token::<K>::__MASKED_MODES;
        masked.unbounded_shr(self.scanner.modes.current().0) & 1 != 0
    }

    fn may_have_lanes_later(&self) -> bool {
        Token::<K>::__MASKED_MODES != 0 && !self.has_masks()
    }

    /// What to step the text up to `end` with, if that is worth it.
    fn table(&mut self, end: usize) -> Option<(&'static Table, Kernel)> {
        let (kernel, len) = self.pace.plan(self.has_masks(), end - self.at())?;
        let mode = self.scanner.modes.current();
        let table = K::__store().get(Token::<K>::__SPEC, label_of::<K>, mode, len)?;
        Some((table, kernel))
    }

    fn by_lanes(&mut self, table: &Table, kernel: Kernel, end: usize) {
        let mut lanes = (self.lanes.take()).unwrap_or_else(|| LANES.lease(Lanes::new));
        let (start, mode, mut served) = (self.at(), self.scanner.modes.current(), 0);
        lanes.step(table, self.scanner.input(), start..end);
        while self.at() < end && !self.is_over {
            let at = self.at();
            if self.scanner.modes.current() != mode {
                self.directly(at + 1);
                continue;
            }
            match lanes.guess(table, kernel, at) {
                Guess::Until(mark) => self.directly(mark),
                Guess::Run(run) => {
                    self.writer.extend(&run);
                    served += run.starts.len();
                    self.scanner.cursor.piece.set(run.then);
                    self.scanner.cursor.window.clear();
                    match run.then.action {
                        Action::NONE => self.directly(run.then.end + 1),
                        action => self.act(action),
                    }
                }
            }
        }
        self.pace.note(served, end - start);
        self.lanes = Some(lanes);
    }

    /// As [`Self::fill`], for a `limit` within the input.
    #[inline(never)]
    fn directly(&mut self, limit: usize) {
        let input = self.scanner.input();
        while self.at() < limit {
            let (from, mode) = (self.at(), self.scanner.modes.current());
            let cursor = &mut self.scanner.cursor;
            let mut action = cursor.glance::<Token<K>>(input, mode);
            let start = cursor.piece.start;
            if Token::<K>::__HAS_MASKS && start != from {
                let is_whole = Token::<K>::__BLANKS_ARE_WHOLE && input[start].is_ascii();
                if !is_whole || start >= limit {
                    self.write_blanks(from..start, limit);
                    if self.is_over {
                        return;
                    }
                    continue;
                }
                self.writer.push(Label::SKIP, from);
            }
            if action == Action::NONE {
                action = self.scanner.cursor.scan_each::<Token<K>>(input, mode);
            }
            let label = label_of::<K>(action);
            if label.is_busy() {
                self.act(action);
                if self.is_over {
                    return;
                }
            } else {
                self.writer.push(label, start);
            }
        }
    }

    /// Writes the matches that start in `blanks` and in front of `limit`. The masks pass blanks without saying
    /// where those end.
    #[inline(never)]
    fn write_blanks(&mut self, blanks: crate::Span, limit: usize) {
        let (spec, input) = (Token::<K>::__SPEC, self.scanner.input());
        let mode = self.scanner.modes.current();
        self.scanner.cursor.window.clear();
        self.scanner.cursor.piece = Piece::empty(blanks.start);
        while self.at() < blanks.end.min(limit) && !self.is_over {
            let empty = Piece::empty(self.at());
            let found = spec.tables().and_then(|tables| {
                let first = tables.classifier.at(input, empty.end);
                let ByteEdge::Go(state) = tables.first_edge(mode, first.class)? else {
                    return None;
                };
                Some(walk(
                    tables,
                    spec.action_of,
                    input,
                    empty,
                    empty.end + first.len,
                    state,
                ))
            });
            match found.filter(|found| found.action == Action::SKIP) {
                Some(found) => {
                    self.writer.push(Label::SKIP, found.start);
                    self.scanner.cursor.piece = found;
                }
                None => {
                    self.scanner.cursor.piece = empty;
                    self.act(Action::NONE);
                }
            }
        }
    }
}
