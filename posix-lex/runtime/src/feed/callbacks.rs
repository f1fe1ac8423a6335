//! Running a job on a scanner, which lives only as long as the job does, since the buffer may move.

use alloc::collections::VecDeque;
use core::mem;

use super::caution::Try;
use super::lexing::{Item, Lexing, POISONED, Phase};
use super::plain::Job;
use super::position::Edge;
use super::wait::Need;
use crate::act::{Host, Next, Sight, Step};
use crate::scanner::Loan;
use crate::split::{Action, Cursor, Looks, Split};
use crate::{AnyStreamable, Error, Scanner};

/// What a job has yielded, apart from what it has queued.
pub(super) type Made<'a, T> = Option<Item<'a, T>>;

/// What came of a job.
pub(super) enum Outcome<'a, T: AnyStreamable> {
    Done(Made<'a, T>),
    /// It has not run, or was undone.
    PutOff(Need),
    /// It needed more input and cannot be undone. It stands only if there is no more.
    Doubtful(Made<'a, T>),
    /// It has missed an item that follows, and cannot be undone.
    Void,
}

/// How `extras` can be put back as they were.
enum Undo<X> {
    Needless,
    To(X),
    Impossible,
}

impl<T: AnyStreamable> Lexing<T> {
    /// Does `job` if the input in view, which is `source`, is enough for it. What it queues goes to `queued`.
    #[inline(always)]
    pub(super) fn attempt<'a>(
        &mut self,
        job: &Job,
        source: &'a T::StreamSource,
        queued: &mut VecDeque<Item<'a, T>>,
    ) -> Outcome<'a, T> {
        let action = match *job {
            Job::Settle(Split::Match(action)) => action,
            _ => Action::NONE,
        };
        let sight = T::__sight(action);
        if !sight.may_look || !self.position.cursor.is_partial() {
            return Outcome::Done(self.run(job, source, queued));
        }
        let undo = match self.prepare(action, sight) {
            Ok(undo) => undo,
            Err(need) => return Outcome::PutOff(need),
        };
        let (piece, modes) = (self.position.cursor.piece, self.position.modes.clone());
        let made = self.run(job, source, queued);
        let Some(looks) = self.position.cursor.take_looks().or_else(|| {
            // A peek that had all it needed leaves no note, but it has moved on.
            (self.position.cursor.piece.end > piece.end).then(Looks::default)
        }) else {
            return Outcome::Done(made);
        };
        self.caution.has_looked(action);
        let tried = Try {
            looks,
            can_be_undone: !matches!(undo, Undo::Impossible),
            has_failed: action != Action::NONE && matches!(made, Some((Err(_), _))),
        };
        let reached = mem::replace(&mut self.position.cursor.piece, piece);
        let undo = if self.caution.is_exceeded(&looks, &self.position) {
            Undo::Impossible
        } else {
            undo
        };
        let Some(need) = self.caution.judge(tried, T::__SPEC, &self.position) else {
            self.position.cursor.piece = reached;
            return Outcome::Done(made);
        };
        match undo {
            Undo::Needless => {}
            Undo::To(extras) => self.extras = Some(extras),
            Undo::Impossible if looks.is_starved => {
                queued.clear();
                return Outcome::Void;
            }
            Undo::Impossible => {
                self.position.cursor.piece = reached;
                return Outcome::Doubtful(made);
            }
        }
        queued.clear();
        self.position.modes = modes;
        self.position.cursor.window.clear();
        self.position.cursor.add_steps(self.position.held());
        Outcome::PutOff(need)
    }

    /// Gets ready to undo the callback of `action`, unless it had better wait.
    #[inline(always)]
    fn prepare(&mut self, action: Action, sight: Sight) -> Result<Undo<T::StreamExtras>, Need> {
        let (caution, position) = (&mut self.caution, &self.position);
        if caution.waits
            && let Some(missing) = caution.missing(position)
        {
            return Err(missing);
        }
        if !sight.may_change || size_of::<T::StreamExtras>() == 0 {
            return Ok(Undo::Needless);
        }
        let is_cheap = !mem::needs_drop::<T::StreamExtras>();
        if (is_cheap || caution.affords_clone(action, sight, position))
            && let Some(saved) = T::__save(self.extras.as_ref().expect(POISONED))
        {
            return Ok(Undo::To(saved));
        }
        match caution.missing(position) {
            Some(missing) if caution.is_known_to_look(action, sight) => Err(missing),
            _ => Ok(Undo::Impossible),
        }
    }

    /// Does `job`, with no regard to what may follow `source`.
    #[inline(never)]
    pub(super) fn run<'a>(
        &mut self,
        job: &Job,
        source: &'a T::StreamSource,
        queued: &mut VecDeque<Item<'a, T>>,
    ) -> Made<'a, T> {
        self.with_scanner(source, |scanner| {
            let next = match job {
                Job::Settle(Split::Match(action)) => Next::Act(*action),
                Job::Settle(split) => scanner.settle(*split),
                Job::Fail(error) => Next::Fail(scanner.error(Error::clone(error))),
            };
            let step = match next {
                Next::Act(action) => scanner.perform(action),
                Next::Fail(error) => Step::Fail(error),
                Next::End => Step::Skip,
            };
            let made = item(step).map(|item| (item, scanner.span()));
            scanner.drain(queued);
            made
        })
    }

    /// Does `job` if it is a callback that keeps to its token and emits none, and so needs none of the above.
    /// Any other becomes due.
    #[inline(never)]
    pub(super) fn run_if_simple<'a>(
        &mut self,
        job: Job,
        source: &'a T::StreamSource,
    ) -> Option<Result<T::Token<'a>, T::StreamError>> {
        match job {
            Job::Settle(Split::Match(action)) if T::__sight(action).is_simple() => {
                item(self.with_scanner(
                    source,
                    #[inline(always)]
                    |scanner| scanner.act(action),
                ))
            }
            _ => {
                self.phase = Phase::Due(job);
                None
            }
        }
    }

    #[inline(always)]
    fn with_scanner<'a, R>(
        &mut self,
        source: &'a T::StreamSource,
        work: impl FnOnce(&mut Scanner<'a, T::Token<'a>>) -> R,
    ) -> R {
        let position = &mut self.position;
        let loan = Loan {
            extras: self.extras.take().expect(POISONED),
            cursor: mem::replace(&mut position.cursor, Cursor::new(0)),
            modes: mem::take(&mut position.modes),
            is_finished: self.is_finished,
        };
        let is_interrupted = position.edge == Edge::Invalid;
        let mut scanner = Scanner::borrow(loan, source, position.view.start, is_interrupted);
        let result = work(&mut scanner);
        let loan = scanner.give_back();
        // The stand-ins own nothing, which the optimiser cannot see after a callback.
        mem::forget(mem::replace(&mut position.cursor, loan.cursor));
        mem::forget(mem::replace(&mut position.modes, loan.modes));
        (self.extras, self.is_finished) = (Some(loan.extras), loan.is_finished);
        result
    }
}

#[inline(always)]
fn item<T, E>(step: Step<T, E>) -> Option<Result<T, E>> {
    match step {
        Step::Emit(token) => Some(Ok(token)),
        Step::Fail(error) => Some(Err(error)),
        Step::Skip => None,
    }
}
