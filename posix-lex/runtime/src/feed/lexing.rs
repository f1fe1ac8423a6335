//! From one item to the next, where the plain host has halted.
//!
//! Items borrow from the buffer, so nothing here changes it.

use alloc::collections::VecDeque;

use posix_lex_core::conditions::Conditions;

use super::buffer::{Buffer, Ending};
use super::callbacks::Outcome;
use super::caution::Caution;
use super::kept::{Entry, Kept};
use super::plain::{Job, Plain};
use super::position::{Edge, Position};
use super::wait::{Need, Spent, Wait};
use crate::scanner::Detour;
use crate::split::bom::{BOM, matches_at_start};
use crate::split::{Piece, Split, Task};
use crate::{AnyStreamable, Error, ErrorKind, Lexer, Span, Streamable, act};

pub(super) const POISONED: &str = "a callback of this stream has panicked";

pub(super) type Token<'a, T> = <T as Streamable<<T as AnyStreamable>::__StreamCause>>::Token<'a>;
type Failure<T> = <T as Streamable<<T as AnyStreamable>::__StreamCause>>::StreamError;
pub(super) type Item<'a, T> = (Result<Token<'a, T>, Failure<T>>, Span);

/// What a feed does next, once nothing is kept.
pub(super) enum Phase {
    /// It looks for a byte order mark that is skipped in any case.
    Starting,
    /// It goes on after the current piece.
    Lexing,
    /// It goes on from this position in the stream.
    Resuming(usize),
    /// It does this job.
    Due(Job),
    /// It waits, to do this job or else to scan the current piece again.
    Waiting(Wait, Option<Job>),
    /// It holds back what is kept, which stands only if the input ends with the view. This is the piece whose
    /// callback has made it, and where that has left off.
    Doubting(Span, usize),
    /// It yields this error, at this span, as the last item.
    Stopping(Error, Span),
    Over,
}

pub(super) struct Lexing<T: AnyStreamable> {
    pub position: Position,
    pub phase: Phase,
    pub kept: Kept<T>,
    pub caution: Caution,
    /// `None` only while a callback runs, or after one has panicked.
    pub extras: Option<T::StreamExtras>,
    /// Whether the `#[eof]` token has been made.
    pub is_finished: bool,
    /// From a call of `relex` until its item is made. Meanwhile the plain host must not run.
    pub detour: Option<Detour>,
    spent: Spent,
}

impl<T: AnyStreamable> Lexing<T> {
    pub fn new(position: Position, extras: T::StreamExtras) -> Self {
        Self {
            position,
            phase: if T::__SPEC.skips_bom {
                Phase::Starting
            } else {
                Phase::Lexing
            },
            kept: Kept::new(),
            caution: Caution::default(),
            extras: Some(extras),
            is_finished: false,
            detour: None,
            spent: Spent::default(),
        }
    }

    /// The next item, if one is certain. Those that come of the same job go to `queued`, which is empty, and
    /// must be yielded or [kept](Self::keep) before the next call.
    #[inline(always)]
    pub fn advance<'a>(
        &mut self,
        buffer: &'a Buffer<T::StreamSource>,
        queued: &mut VecDeque<Item<'a, T>>,
    ) -> Option<Item<'a, T>> {
        loop {
            let job = match core::mem::replace(&mut self.phase, Phase::Lexing) {
                Phase::Due(job) => job,
                Phase::Lexing if self.detour.is_some() => self.split_on_detour(buffer),
                Phase::Lexing => {
                    let mut host = Plain {
                        source: buffer.part(self.position.view.clone()),
                        lexing: self,
                    };
                    match act::next(&mut host)? {
                        Ok(token) => return Some((Ok(token), self.position.span())),
                        Err(job) => job,
                    }
                }
                Phase::Stopping(error, span) => return self.stop(error, span, buffer, queued),
                other => {
                    self.phase = other;
                    self.resume(buffer)?;
                    continue;
                }
            };
            let job = match job {
                Job::Settle(Split::Match(_)) | Job::Fail(_) => job,
                Job::Settle(split) => match self.examine(split, buffer) {
                    Some(job) => job,
                    None => continue,
                },
            };
            let (source, span) = (
                buffer.part(self.position.view.clone()),
                self.position.span(),
            );
            match self.attempt(&job, source, queued) {
                Outcome::Done(made) => {
                    if let Some(item) = made.or_else(|| queued.pop_front()) {
                        if !queued.is_empty() || item.1 != self.position.span() {
                            self.phase = Phase::Resuming(self.position.span().end);
                            self.position.set_span(item.1.clone());
                        }
                        self.detour = None;
                        return Some(item);
                    }
                    // As in a scanner, an empty skip ends it too.
                    self.detour.take_if(|_| span.is_empty());
                }
                Outcome::PutOff(need) => self.wait(need, Some(job)),
                Outcome::Void => self.refuse(span),
                Outcome::Doubtful(made) => {
                    self.phase = Phase::Doubting(span.clone(), self.position.span().end);
                    self.position.set_span(span.clone());
                    self.keep(made.into_iter().chain(queued.drain(..)));
                    self.detour
                        .take_if(|_| !self.kept.is_empty() || span.is_empty());
                    if !matches!(self.phase, Phase::Doubting(..)) {
                        self.refuse(span);
                    }
                }
            }
        }
    }

    /// The first item of `queued`, or else as [`Self::advance`]. Its span becomes the current one.
    #[inline(never)]
    pub fn next_unkept<'a>(
        &mut self,
        buffer: &'a Buffer<T::StreamSource>,
        queued: &mut VecDeque<Item<'a, T>>,
    ) -> Option<Result<Token<'a, T>, Failure<T>>> {
        if let Some((item, span)) = queued.pop_front() {
            self.position.set_span(span);
            return Some(item);
        }
        Some(self.advance(buffer, queued)?.0)
    }

    /// The job for the next piece. It takes the simple path, since a copy of the direct one would cost every feed.
    #[cold]
    fn split_on_detour(&mut self, buffer: &Buffer<T::StreamSource>) -> Job {
        let (task, cursor) = (self.task(buffer), &mut self.position.cursor);
        cursor.piece.start = cursor.piece.end;
        Job::Settle(cursor.split_again(&task))
    }

    /// Whether the plain host can go on after the current piece, with all of `buffer` in view.
    #[inline]
    pub fn is_plain(&self, buffer: &Buffer<T::StreamSource>) -> bool {
        matches!(self.phase, Phase::Lexing) && self.position.view == buffer.span()
    }

    /// The first item that is kept, unless it is held back.
    #[inline]
    pub fn take_kept(&mut self) -> Option<Entry<T>> {
        match self.phase {
            Phase::Doubting(..) => None,
            _ => self.kept.pop_front(),
        }
    }

    /// Keeps `items` for later calls.
    #[cold]
    pub fn keep<'a>(&mut self, items: impl Iterator<Item = Item<'a, T>>) {
        for item in items {
            match Entry::new(item) {
                Ok(entry) => self.kept.push_back(entry),
                Err(span) => {
                    let error = Error::new(ErrorKind::QueueLimit, span.clone());
                    self.phase = Phase::Stopping(error, span);
                    return;
                }
            }
        }
    }

    fn wait(&mut self, need: Need, job: Option<Job>) {
        let wait = Wait::new(need, &self.position, self.failed(Conditions::ALL));
        self.phase = Phase::Waiting(wait, job);
    }

    /// The conditions among `asked` that do not hold.
    #[inline(always)]
    pub fn failed(&self, asked: Conditions) -> Conditions {
        let failed = |extras| Token::<'_, T>::__failed(extras, asked);
        self.extras.as_ref().map_or(Conditions::NONE, failed)
    }

    /// The job for a piece that is no match, unless it is dealt with here.
    #[cold]
    fn examine(&mut self, mut split: Split, buffer: &Buffer<T::StreamSource>) -> Option<Job> {
        let looks = self.position.cursor.take_looks();
        let (position, span) = (&self.position, self.position.span());
        if span.start == 0 && !matches!(split, Split::End) {
            let (task, is_partial) = (self.task(buffer), position.cursor.is_partial());
            if task.input.starts_with(BOM) && matches_at_start(&task, is_partial) == Some(false) {
                self.position.pass_bom(buffer);
                return None;
            }
            if is_partial && task.input.len() < BOM.len() && BOM.starts_with(task.input) {
                (split, self.position.cursor.piece) = (Split::Starved, Piece::empty(0));
            }
        }
        match split {
            Split::Starved => {
                let need = Need {
                    until: self.position.view.end + 1,
                    scan: looks.and_then(|looks| looks.open_scan(T::__SPEC)),
                    is_strict: true,
                };
                self.wait(need, None);
                None
            }
            Split::End if self.position.edge == Edge::Invalid => self.pass_invalid(buffer),
            Split::End
                if !self.position.modes.is_pushed() && (self.is_finished || !T::__SPEC.has_eof) =>
            {
                self.phase = Phase::Over;
                None
            }
            _ => Some(Job::Settle(split)),
        }
    }

    /// Makes the bytes at the end of the view, which are not UTF-8, the current piece.
    fn pass_invalid(&mut self, buffer: &Buffer<T::StreamSource>) -> Option<Job> {
        let span = buffer.invalid_from(self.position.view.end)?;
        let error = Error::new(ErrorKind::InvalidUtf8, span.clone());
        self.position.view.end = span.end;
        self.position.set_span(span.clone());
        self.position.widen(buffer);
        if buffer.is_utf16 {
            self.phase = Phase::Stopping(error.with_detail("UTF-16"), span);
            return None;
        }
        Some(Job::Fail(error))
    }

    /// Leaves a phase in which nothing is lexed, or returns `None` if it is not time to.
    #[cold]
    fn resume(&mut self, buffer: &Buffer<T::StreamSource>) -> Option<()> {
        let failed = self.failed(Conditions::ALL);
        let position = &mut self.position;
        match &mut self.phase {
            Phase::Starting => {
                let first = buffer.text().as_ref();
                if first.starts_with(BOM) {
                    position.pass_bom(buffer);
                } else if BOM.starts_with(first) && buffer.ending.is_none() {
                    return None;
                }
                self.phase = Phase::Lexing;
            }
            &mut Phase::Resuming(at) => {
                position.set_span(at..at);
                self.phase = Phase::Lexing;
            }
            Phase::Waiting(wait, job) => {
                if wait.revise(failed) && matches!(job, Some(Job::Settle(_))) {
                    // Nothing has come of the piece yet, and other rules may cut another.
                    let start = position.span().start;
                    position.set_span(start..start);
                    *job = None;
                }
                position.widen(buffer);
                let input = buffer.part(position.view.clone()).as_ref();
                if position.edge == Edge::Open
                    && !wait.is_over::<T>(input, position, &mut self.spent)
                {
                    return None;
                }
                if wait.is_hopeless(position) {
                    self.give_up(buffer);
                } else {
                    self.phase = job.take().map_or(Phase::Lexing, Phase::Due);
                }
            }
            Phase::Doubting(..) => {
                self.resolve_doubt(buffer);
                return matches!(self.phase, Phase::Stopping(..)).then_some(());
            }
            Phase::Over => return None,
            Phase::Lexing | Phase::Due(_) | Phase::Stopping(..) => {}
        }
        Some(())
    }

    /// Releases or drops what is held back, if it is known by now whether the input ends with the view.
    pub fn resolve_doubt(&mut self, buffer: &Buffer<T::StreamSource>) {
        let Phase::Doubting(span, at) = &self.phase else {
            return;
        };
        match &buffer.ending {
            _ if buffer.received() > self.position.view.end => self.refuse(span.clone()),
            Some(Ending::Finished) => self.phase = Phase::Resuming(*at),
            Some(Ending::Broken(_)) => {
                self.kept.clear();
                self.position.edge = Edge::Broken;
                self.give_up(buffer);
            }
            None => {}
        }
    }

    /// Stops at the piece at `span`, whose callback has run on too little input.
    fn refuse(&mut self, span: Span) {
        let span = span.start..self.position.view.end;
        let error = Error::new(ErrorKind::BufferLimit, span.clone()).with_detail("`lookahead`");
        self.kept.clear();
        self.phase = Phase::Stopping(error, span);
    }

    /// Stops at the current piece, which needs more than it will ever have in view.
    fn give_up(&mut self, buffer: &Buffer<T::StreamSource>) {
        let span = self.position.span().start..self.position.view.end;
        let error = match (&buffer.ending, self.position.edge) {
            (Some(Ending::Broken(error)), Edge::Broken) => error.clone(),
            _ => Error::new(ErrorKind::BufferLimit, span.clone()).with_detail("`buffer_limit`"),
        };
        self.phase = Phase::Stopping(error, span);
    }

    /// Makes the last item.
    #[cold]
    fn stop<'a>(
        &mut self,
        error: Error,
        span: Span,
        buffer: &'a Buffer<T::StreamSource>,
        queued: &mut VecDeque<Item<'a, T>>,
    ) -> Option<Item<'a, T>> {
        self.phase = Phase::Over;
        self.position.set_span(span.clone());
        let source = buffer.part(self.position.view.clone());
        let made = self.run(&Job::Fail(error), source, queued);
        queued.clear();
        self.position.set_span(span.clone());
        made.map(|(item, _)| (item, span))
    }

    /// The text in view, and the rules for the next piece.
    pub fn task<'a>(&self, buffer: &'a Buffer<T::StreamSource>) -> Task<'a> {
        let current = self.position.modes.current();
        Task {
            spec: T::__SPEC,
            mode: self.detour.map_or(current, |detour| detour.mode(current)),
            failed: self.failed(Conditions::ALL),
            input: buffer.part(self.position.view.clone()).as_ref(),
        }
    }
}
