//! Longest-match scanning on any [`Machine`], in time linear in the input.
//!
//! This is the simple path. It handles every case, and the direct path of the runtime falls back to it.

mod again;
mod attempt;
mod batch;
mod memo;
mod modes;
mod open;
mod split;

use alloc::borrow::Cow;

use self::again::{Search, rules_of};
pub use self::batch::{Batch, Collector, Found, Sweeper, Swept};
pub use self::memo::{Memo, SHORT_OVERSHOOT};
use self::memo::{Outcome, Visit};
pub use self::modes::{Effect, ModeStack};
pub use self::open::{OpenScan, Question};
pub use self::split::Splitter;
use crate::automaton::{Entry, Machine, Sprint, Verdict};
use crate::error::{Error, ErrorKind, Span};
use crate::support::id::{ListId, ModeId, RuleId, StateId};
use crate::symbol::Kind;

/// How many symbols are read to find the rule that an error left unfinished.
const DIAGNOSIS: usize = 64;

/// A match that starts at a known position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match {
    /// The rule that wins.
    pub rule: RuleId,
    /// Where the match ends.
    pub end: usize,
}

/// A run of symbols at none of which a token starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gap {
    /// Where the run ends.
    pub end: usize,
    /// The rule that was begun at its first symbol, if any was.
    pub unfinished: Option<RuleId>,
}

impl Gap {
    /// The error for this run, which lies at `span`. `name` names a rule.
    pub fn error(self, span: Span, name: impl FnOnce(RuleId) -> Cow<'static, str>) -> Error {
        match self.unfinished {
            Some(rule) => Error::new(ErrorKind::Unfinished, span).with_detail(name(rule)),
            None => Error::new(ErrorKind::Unexpected, span),
        }
    }
}

/// Scans of one input.
#[derive(Debug)]
pub struct Scan<'a> {
    input: &'a [u8],
    memo: &'a mut Memo,
    /// Whether more input may follow.
    partial: bool,
    /// The text up to here may have been taken as a token before.
    given_back: usize,
    /// Whether a scan needed more than a partial input. Its result, and all later ones, are then void.
    pub starved: bool,
    /// If it has starved: a scan whose answer it cannot do without, if there is one.
    pub open: Option<OpenScan>,
    /// The bytes that automata have been stepped over, counting each scan's end as one.
    pub steps: usize,
    /// The last position at which a symbol was read.
    pub furthest: usize,
}

impl<'a> Scan<'a> {
    /// Scans `input`, to which all of `memo` refers.
    #[inline]
    pub fn new(input: &'a [u8], memo: &'a mut Memo) -> Self {
        Self {
            input,
            memo,
            partial: false,
            given_back: 0,
            starved: false,
            open: None,
            steps: 0,
            furthest: 0,
        }
    }

    /// Says whether more input may follow.
    #[inline]
    pub fn partial(self, partial: bool) -> Self {
        Self { partial, ..self }
    }

    /// The token at `start`, which is not the end of the input, or else the run that holds none.
    ///
    /// # Errors
    ///
    /// If no token starts there.
    pub fn token<M: Machine>(
        &mut self,
        machine: &mut M,
        mode: ModeId,
        start: usize,
    ) -> Result<Match, Gap> {
        if let Some(found) = self.longest(machine, mode, start) {
            return Ok(found);
        }
        let (entry, mut end) = (Entry::Mode(mode), start);
        let mut checkpoint = self.memo.checkpoint_after(start);
        while !self.starved {
            end += machine.classify(self.input, end).len;
            if (checkpoint..self.given_back).contains(&end) {
                checkpoint = self.memo.checkpoint_after(end);
                if let Some(known) = self.recall(end, Search::Gap.name(rules_of(machine, entry))) {
                    end = known.end;
                    break;
                }
            }
            if end == self.input.len() {
                if self.partial {
                    self.starve(Some(OpenScan::new(Question::GapEnd, entry, end)));
                }
                break;
            }
            if (self.run(machine, entry, end, Stop::First, &mut |_| true)).is_some() {
                break;
            }
        }
        self.remember_end(end);
        Err(Gap {
            end,
            unfinished: self.unfinished(machine, mode, start),
        })
    }

    fn starve(&mut self, open: Option<OpenScan>) {
        (self.starved, self.open) = (true, open);
    }

    /// The longest match at `start`.
    #[inline(always)]
    pub fn longest<M: Machine>(
        &mut self,
        machine: &mut M,
        mode: ModeId,
        start: usize,
    ) -> Option<Match> {
        if start >= self.given_back.max(self.memo.sprinted)
            && let Some(Sprint { answer, read }) =
                machine.sprint(self.input, mode, start, self.partial)
        {
            self.steps += read - start + 1;
            self.furthest = self.furthest.max(read);
            if read - answer.flatten().map_or(start, |found| found.end) > SHORT_OVERSHOOT {
                self.memo.sprinted = read;
            }
            if let Some(found) = answer {
                return found;
            }
        }
        self.run(machine, Entry::Mode(mode), start, Stop::Last, &mut |_| true)
    }

    /// Runs `machine` from `start` and returns the first or last match that passes `allowed`. Once
    /// that has refused a match, it must refuse it in every later scan with this memo.
    fn run<M: Machine>(
        &mut self,
        machine: &mut M,
        entry: Entry,
        start: usize,
        stop: Stop,
        allowed: &mut impl FnMut(Match) -> bool,
    ) -> Option<Match> {
        let mut state = machine.start(entry, machine.classifier().kind_before(self.input, start));
        let floor = self.memo.trail.len();
        let mut checkpoint = self.memo.checkpoint_after(start);
        let (mut at, mut best) = (start, None::<Match>);
        let (mut joined, mut runs_on) = (false, false);
        // A lookahead that is not decided yet, and that no later match has made void.
        let mut doubt = None;
        while state.0 != StateId::DEAD.0 {
            if at >= checkpoint {
                checkpoint = self.memo.checkpoint_after(at);
                if at < self.given_back
                    && stop == Stop::Last
                    && let Some(last) = self.recall(at, machine.fingerprint(state))
                    && allowed(last)
                {
                    (best, doubt) = (Some(last), None);
                    self.memo.trail.truncate(floor);
                    break;
                }
                match self.visit(machine, state, at, best.map_or(start, |best| best.end)) {
                    Some(Outcome::Matches) if stop == Stop::Last => {}
                    Some(Outcome::Starves) => {
                        runs_on = true;
                        break;
                    }
                    Some(outcome) => {
                        best = if outcome == Outcome::Matches {
                            Some(Match {
                                rule: RuleId(0),
                                end: at,
                            })
                        } else {
                            best
                        };
                        joined = true;
                        break;
                    }
                    None => {}
                }
            }
            let symbol = machine.classify(self.input, at);
            if symbol.len == 0 && self.partial && !open::is_decided(machine, state, stop) {
                runs_on = true;
                break;
            }
            let edge = machine.edge(state, symbol.class);
            let rule = match edge.verdict {
                Verdict::None => None,
                Verdict::Rule(rule) => {
                    doubt = None;
                    Some(rule)
                }
                Verdict::Check(list) => self.check(machine, list, at, &mut doubt),
            };
            if let Some(rule) = rule
                && allowed(Match { rule, end: at })
            {
                best = Some(Match { rule, end: at });
                if stop == Stop::First {
                    break;
                }
                self.memo.trail.truncate(floor);
            }
            state = edge.next;
            if state.0 != StateId::DEAD.0 {
                at += symbol.len;
            }
        }
        self.steps += at - start + 1;
        self.furthest = self.furthest.max(at);
        if stop == Stop::First && best.is_some() {
            doubt = None;
        }
        if runs_on || doubt.is_some() {
            self.give_up(entry, start, stop, runs_on, doubt);
            self.memo.record_starved(floor, entry, self.input.len());
        } else if self.memo.trail.len() > floor {
            let matched = stop == Stop::First && best.is_some();
            if !joined && !matched {
                self.memo.barrier = Some(at);
            }
            let outcome = if matched {
                Outcome::Matches
            } else {
                Outcome::Fails
            };
            self.memo.record(floor, outcome, self.input.len());
        }
        if stop == Stop::Last {
            self.remember(best);
        }
        best
    }

    /// Notes that the scan from `start` has no answer, since it `runs_on` past the input or is in `doubt`.
    #[cold]
    fn give_up(&mut self, entry: Entry, start: usize, stop: Stop, runs_on: bool, doubt: Doubt) {
        let own = |question| Some(OpenScan::new(question, entry, start));
        let lookahead = |(rule, at)| OpenScan::new(Question::Lookahead, Entry::Follow(rule), at);
        self.starve(match (stop, entry) {
            (Stop::Last, _) if runs_on => own(Question::Token),
            (Stop::Last, _) => doubt.map(lookahead),
            (Stop::First, Entry::Follow(_)) => own(Question::Lookahead),
            // Any of several scans could end the gap.
            (Stop::First, Entry::Mode(_)) if doubt.is_some() => None,
            (Stop::First, Entry::Mode(_)) => own(Question::GapEnd),
        });
    }

    /// Notes that a scan whose last match ended at `matched` is at a checkpoint, and returns whether
    /// it will match again, if that is known.
    fn visit<M: Machine>(
        &mut self,
        machine: &mut M,
        state: StateId,
        at: usize,
        matched: usize,
    ) -> Option<Outcome> {
        // Long counted repetitions never join an earlier scan, but they do run into the same obstacle.
        if let Some(barrier) = self.memo.barrier
            && at <= barrier
            && !(self.partial && barrier == self.input.len())
            && machine.is_blocked(
                state,
                machine.classify(self.input, barrier).class,
                barrier - at,
            )
        {
            return Some(Outcome::Fails);
        }
        let is_long = at - matched > SHORT_OVERSHOOT;
        if !is_long && at > self.memo.horizon {
            return None;
        }
        let visit = Visit {
            at,
            state: machine.fingerprint(state),
        };
        let known = if at <= self.memo.horizon {
            self.memo
                .outcome(&visit, self.partial.then_some(self.input.len()))
        } else {
            None
        };
        if is_long && known.is_none() {
            self.memo.note(visit);
        }
        known
    }

    /// The first rule of `list` whose lookahead is known to hold at `at`. One in front of it that is not
    /// decided becomes the `doubt`.
    fn check<M: Machine>(
        &mut self,
        machine: &mut M,
        list: ListId,
        at: usize,
        doubt: &mut Doubt,
    ) -> Option<RuleId> {
        let (mut index, mut undecided) = (0, None);
        while let Some(rule) = machine.candidate(list, index) {
            let (probe, entry) = (machine.probe(), Entry::Follow(rule));
            let allowed = &mut (always as fn(Match) -> bool);
            if probe.start(entry, Kind::Edge) == StateId::DEAD
                || self.run(probe, entry, at, Stop::First, allowed).is_some()
            {
                *doubt = undecided;
                return Some(rule);
            }
            if core::mem::take(&mut self.starved) {
                undecided = undecided.or(Some((rule, at)));
            }
            index += 1;
        }
        *doubt = undecided.or(*doubt);
        None
    }

    /// The rule that gets furthest from `start`, where none matches. The memo plays no part, so the
    /// answer does not depend on what was scanned before.
    fn unfinished<M: Machine>(
        &mut self,
        machine: &mut M,
        mode: ModeId,
        start: usize,
    ) -> Option<RuleId> {
        let mut state = machine.start(
            Entry::Mode(mode),
            machine.classifier().kind_before(self.input, start),
        );
        let (mut at, mut pending) = (start, None);
        for _ in 0..DIAGNOSIS {
            let symbol = machine.classify(self.input, at);
            self.starved |= self.partial && symbol.len == 0;
            self.steps += symbol.len;
            self.furthest = self.furthest.max(at);
            state = machine.edge(state, symbol.class).next;
            if state == StateId::DEAD {
                break;
            }
            pending = Some(machine.pending(state));
            at += symbol.len;
        }
        pending
    }
}

/// A rule, and the position at which its lookahead depends on input that has not arrived.
type Doubt = Option<(RuleId, usize)>;

/// Which match a scan wants.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stop {
    /// Any. Only whether there is one is meaningful.
    First,
    /// The longest.
    Last,
}

/// A function, not a closure, so that the recursion through [`Scan::check`] has finitely many types.
fn always(_: Match) -> bool {
    true
}
