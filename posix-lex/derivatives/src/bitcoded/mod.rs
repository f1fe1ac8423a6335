//! POSIX values at the speed of an automaton.
//!
//! A forward scan follows cached bitcoded derivatives and notes each edge. At the end `bmkeps` names
//! the winning thread, and a walk back along the edges collects its bits. Both passes are linear.
//!
//! A long text is cut into segments, each short enough for its edges to fit the cache. Only the state
//! at the start of each is saved, and the walk scans each segment again just before it needs it.

mod bder;
mod cache;
mod decode;
mod empty;
mod inert;
mod spine;
mod stage;

use alloc::{sync::Arc, vec::Vec};

use posix_lex_core::error::Span;
use posix_lex_core::support::id::{RuleId, StateId};

use self::cache::{Cache, Origins, Saved};
pub(crate) use self::decode::value;
use self::empty::{EmptyMatch, Pending};
pub use self::inert::Inert;
pub use self::spine::Mark;
use self::spine::{Bits, Note};
pub use self::stage::{Stager, Staging};
use crate::automaton::Program;
use crate::tree::{Context, Facts, NodeId};

/// The most symbols in a segment.
const SEGMENT: usize = 1 << 16;

/// Which marks a walk reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    /// The bit code.
    Code,
    /// What `regexec` needs: all groups, and the iterations around them. A repetition with no
    /// iterations counts as having one empty one, if its body allows that.
    Captures,
    /// The named groups.
    Fields,
}

impl Detail {
    fn bit(self, mark: Mark) -> Option<Mark> {
        (self == Self::Code).then_some(mark)
    }

    fn choice(self, index: usize, branches: usize) -> Option<Mark> {
        self.bit(if index + 1 == branches {
            Mark::Last(index as u32)
        } else {
            Mark::Branch(index as u32)
        })
    }

    fn iteration(self, rep: NodeId, facts: &Facts) -> Option<Mark> {
        if self == Self::Captures && self.wants_any_of(facts) {
            Some(Mark::Iterate(rep))
        } else {
            self.bit(Mark::Z)
        }
    }

    fn wants_group(self, named: bool) -> bool {
        self == Self::Captures || (self == Self::Fields && named)
    }

    fn wants_any_of(self, facts: &Facts) -> bool {
        match self {
            Self::Code => true,
            Self::Captures => !facts.groups.is_empty(),
            Self::Fields => facts.has_names,
        }
    }
}

/// A piece of the input that a rule has matched.
#[derive(Clone, Debug)]
pub struct Matched<'a> {
    /// The rule.
    pub rule: RuleId,
    /// All the input, which assertions can see.
    pub input: &'a [u8],
    /// The piece.
    pub span: Span,
}

/// An edge that the forward scan took.
#[derive(Clone, Copy, Debug)]
struct Taken {
    origins: Origins,
    /// Where its symbol starts, from the start of the segment.
    offset: u32,
}

/// A part of the text whose edges are no longer at hand.
struct Segment {
    span: Span,
    /// The state at its start, unless it is the first.
    state: Option<Saved>,
}

/// Finds how matches came about.
#[derive(Debug)]
pub struct Walker {
    cache: Cache,
    budget: usize,
    trace: Vec<Taken>,
    pending: Vec<Pending>,
    /// The edges that have been followed, forward or back, for tests of linear time.
    pub steps: usize,
}

impl Walker {
    /// A walker whose cache is cleared whenever it holds more than `budget` bytes.
    pub fn new(program: Arc<Program>, detail: Detail, budget: usize) -> Self {
        Self {
            cache: Cache::new(program, detail),
            budget: budget.min(u32::MAX as usize),
            trace: Vec::new(),
            pending: Vec::new(),
            steps: 0,
        }
    }

    /// Reports the marks of the POSIX value of `matched` with their positions, **last first**. Returns
    /// `None`, having reported nothing, if the rule's pattern does not match that text.
    pub fn walk(
        &mut self,
        matched: &Matched<'_>,
        mut report: impl FnMut(Mark, usize),
    ) -> Option<()> {
        let Matched {
            rule,
            input,
            ref span,
        } = *matched;
        let program = &self.cache.program;
        let classifier = program.alphabet.classifier();
        let (before, after) = (
            classifier.kind_before(input, span.start),
            classifier.kind(classifier.at(input, span.end).class),
        );
        let body = program.rules.get(rule).pattern.body;
        self.make_room();
        let mut state = self.cache.start(rule, body, before);

        let mut earlier = Vec::new();
        let (mut start, mut saved) = (span.start, None);
        loop {
            let mut end = start;
            state = self.forward(state, input, &mut end, span.end, self.budget)?;
            if end >= span.end {
                break;
            }
            let next = self.cache.save(state);
            self.make_room();
            state = self.cache.restore(&next);
            earlier.push(Segment {
                span: start..end,
                state: saved.replace(next),
            });
            start = end;
        }

        let ending = self.cache.ending(state, after)?;
        let mut thread = self.unwind(ending, input, span.end, &mut report);
        loop {
            for index in (0..self.trace.len()).rev() {
                let Taken { origins, offset } = self.trace[index];
                thread = match self.cache.origin(origins, thread) {
                    Bits::Thread(thread) => thread,
                    bits => self.unwind(bits, input, start + offset as usize, &mut report),
                };
            }
            self.steps += self.trace.len();
            let Some(segment) = earlier.pop() else {
                return Some(());
            };
            self.make_room();
            let state = match &segment.state {
                Some(saved) => self.cache.restore(saved),
                None => self.cache.start(rule, body, before),
            };
            start = segment.span.start;
            self.forward(state, input, &mut { start }, segment.span.end, usize::MAX)?;
        }
    }

    #[inline]
    fn make_room(&mut self) {
        if self.cache.bytes() > self.budget {
            self.cache.clear();
        }
    }

    /// Scans one segment from `at`, up to `end` at most, and leaves its edges in `self.trace`.
    fn forward(
        &mut self,
        mut state: StateId,
        input: &[u8],
        at: &mut usize,
        mut end: usize,
        budget: usize,
    ) -> Option<StateId> {
        self.trace.clear();
        let start = *at;
        end = end.min(start + SEGMENT);
        while *at < end {
            let symbol = self.cache.program.alphabet.classifier().at(input, *at);
            let edge = self
                .cache
                .known_edge(state, symbol.class)
                .unwrap_or_else(|| {
                    let edge = self.cache.learn_edge(state, symbol.class);
                    if self.cache.bytes() > budget {
                        end = *at;
                    }
                    edge
                });
            if edge.next.0 == StateId::DEAD.0 {
                return None;
            }
            self.trace.push(Taken {
                origins: edge.origins,
                offset: (*at - start) as u32,
            });
            state = edge.next;
            *at += symbol.len;
        }
        self.steps += self.trace.len();
        Some(state)
    }

    /// Reports the notes of `bits`, which all lie at `at`, and returns the thread they continue.
    #[inline]
    fn unwind(
        &mut self,
        mut bits: Bits,
        input: &[u8],
        at: usize,
        report: &mut impl FnMut(Mark, usize),
    ) -> u32 {
        loop {
            let link = match bits {
                Bits::Thread(thread) => return thread,
                Bits::Link(link) => self.cache.links[link as usize],
            };
            match link.note {
                Note::Mark(mark) => report(mark, at),
                Note::Empty { node, done } => {
                    self.unwind_empty(node, done, input, at, &mut |mark| report(mark, at))
                }
            }
            bits = link.before;
        }
    }

    /// Reports `bmkeps` of a node, last mark first.
    fn unwind_empty(
        &mut self,
        node: NodeId,
        done: u32,
        input: &[u8],
        at: usize,
        report: &mut dyn FnMut(Mark),
    ) {
        let Cache {
            program, detail, ..
        } = &self.cache;
        let classifier = program.alphabet.classifier();
        let context = Context {
            before: classifier.kind_before(input, at),
            after: classifier.kind(classifier.at(input, at).class),
        };
        EmptyMatch {
            tree: &program.rules.tree,
            detail: *detail,
            context,
            pending: &mut self.pending,
        }
        .report(node, done, report);
    }
}
