//! Finds the named groups of a token by bitcoded derivatives that were taken at compile time.
//!
//! As at run time, a scan notes edges and a walk back follows the winning thread through them. But most
//! edges leave every thread as it was, and those are not noted. Nor does the scan look at the inside of a run
//! of letters, or of whatever else is inert.

use alloc::vec::{IntoIter, Vec};
use core::iter::Rev;

use crate::automaton::{Classifier, Packed};
use crate::error::Span;

/// The edges that a scan notes before it starts a new stretch. Only the start of a full stretch is kept, and
/// the walk scans it again.
const STRETCH: usize = 32;

/// The layout of a state's row. First come its endings, then a column for the bytes that continue a
/// character, then the symbols.
pub enum Columns {}

impl Columns {
    /// In place of a column: the character that starts with this byte has to be classified.
    pub const WIDE: u8 = u8::MAX;

    /// How many endings a state has: one for each kind of next symbol, if that matters.
    pub const fn endings(has_assertions: bool) -> usize {
        if has_assertions {
            crate::symbol::Kind::ALL.len()
        } else {
            1
        }
    }
}

/// The derivatives of one rule, as tables that the derive emits. A state is the index of its row.
#[derive(Clone, Copy, Debug)]
pub struct Staged<'a> {
    /// The alphabet of the grammar.
    pub classifier: &'a Classifier<'a>,
    /// The column of each byte.
    pub bytes: &'a [u8; 256],
    /// The column of each class, if any byte needs it.
    pub classes: &'a [u8],
    /// Whether the symbols around the token matter.
    pub has_assertions: bool,
    /// The first state, for each kind of symbol before the token.
    pub starts: Packed<'a>,
    /// For each state and column, two numbers: the next state, and where in `origins` its threads start. That
    /// is 0 if each thread continues the one of its own number, with no mark.
    pub edges: Packed<'a>,
    /// For a thread, the one that it continues and the list of marks in between.
    pub origins: &'a [[u8; 2]],
}

/// A list of marks on the way of the winning thread.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Marked {
    /// Its number.
    pub list: u8,
    /// Where its marks lie.
    pub at: usize,
}

/// A position of the scan.
#[derive(Clone, Copy)]
struct Place {
    at: usize,
    state: usize,
}

/// The edges of one stretch, each as its position above 16 bits for its origins.
struct Trace {
    edges: [u64; STRETCH],
    len: usize,
}

/// Gives a bit for each byte of a block that a scan may pass over.
pub trait Passing: Fn(&[u8; 64]) -> u64 + Copy {}

impl<F: Fn(&[u8; 64]) -> u64 + Copy> Passing for F {}

/// The text of a scan.
#[derive(Clone, Copy)]
struct Text<'a, P> {
    input: &'a [u8],
    /// Where the token ends.
    end: usize,
    passing: P,
}

impl Staged<'_> {
    /// One more than the position of each list of marks in `input[span]`, or 0 for a list that is not there.
    /// No group may repeat.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn places<const LISTS: usize>(
        &self,
        input: &[u8],
        span: Span,
        passing: impl Passing,
    ) -> [usize; LISTS] {
        let mut places = [0; LISTS];
        self.walk(input, span, passing, |Marked { list, at }| {
            places[usize::from(list)] = at + 1
        });
        places
    }

    /// The lists of marks in `input[span]`, from left to right.
    pub fn marks(&self, input: &[u8], span: Span, passing: impl Passing) -> Rev<IntoIter<Marked>> {
        let mut all = Vec::with_capacity(STRETCH);
        self.walk(input, span, passing, |marked| {
            if marked.list != 0 {
                all.push(marked);
            }
        });
        all.into_iter().rev()
    }

    /// Reports the lists of marks in `input[span]`, which the rule matches, last first.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn walk(
        &self,
        input: &[u8],
        span: Span,
        passing: impl Passing,
        mut report: impl FnMut(Marked),
    ) {
        let (mut before, mut after) = (0, 0);
        if self.has_assertions {
            let classifier = self.classifier;
            before = classifier.kind_before(input, span.start) as usize;
            after = classifier.kind(classifier.at(input, span.end).class) as usize;
        }
        let text = Text {
            input,
            end: span.end,
            passing,
        };
        let first = Place {
            at: span.start,
            state: self.starts.get(before).into(),
        };
        let mut trace = Trace {
            edges: [0; STRETCH],
            len: 0,
        };
        let end = self.scan(text, first, &mut trace);
        if end.at < text.end {
            return self.walk_stretches(text, first, after, &mut report);
        }
        let thread = self.end(end, after, &mut report);
        self.back(&trace, thread, &mut report);
    }

    #[inline(never)]
    fn walk_stretches(
        &self,
        text: Text<'_, impl Passing>,
        mut place: Place,
        after: usize,
        report: &mut dyn FnMut(Marked),
    ) {
        let mut trace = Trace {
            edges: [0; STRETCH],
            len: 0,
        };
        let mut starts = Vec::new();
        while place.at < text.end {
            starts.push(place);
            place = self.scan(text, place, &mut trace);
        }
        let mut thread = self.end(place, after, report);
        for &start in starts.iter().rev() {
            self.scan(text, start, &mut trace);
            thread = self.back(&trace, thread, report);
        }
    }

    /// Scans until the token ends or `trace` is full. Nothing here branches on a byte in ASCII.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scan(&self, text: Text<'_, impl Passing>, from: Place, trace: &mut Trace) -> Place {
        let (edges, mut state, mut len) = (self.edges.0.as_chunks().0, from.state, 0);
        let mut start = from.at;
        while start < text.end {
            let passed = text.input[start..].first_chunk().map_or(0, text.passing);
            let inside = u64::MAX >> 64_usize.saturating_sub(text.end - start);
            // A run that the token cuts short has a last byte too.
            let mut visits = inside & !(passed & (inside >> 1));
            while visits != 0 {
                let at = start + visits.trailing_zeros() as usize;
                visits &= visits - 1;
                if len >= STRETCH {
                    trace.len = len;
                    return Place { at, state };
                }
                let mut column = self.bytes[usize::from(text.input[at])];
                if !self.classes.is_empty() && column == Columns::WIDE {
                    column = self.classes[self.classifier.wide(&text.input[at..]).class.index()];
                }
                let [next, origins] = edges[state + usize::from(column)];
                let origins = u16::from_le_bytes(origins);
                trace.edges[len] = (at as u64) << 16 | u64::from(origins);
                len += usize::from(origins != 0);
                state = u16::from_le_bytes(next).into();
            }
            start += 64;
        }
        trace.len = len;
        Place {
            at: text.end,
            state,
        }
    }

    /// Reports the marks at the `end` of the token, and returns the thread that wins.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end(&self, end: Place, after: usize, report: &mut (impl FnMut(Marked) + ?Sized)) -> u8 {
        let origin = self.edges.get(2 * (end.state + after) + 1);
        let [thread, list] = self.origins[usize::from(origin)];
        report(Marked { list, at: end.at });
        thread
    }

    /// Follows `thread` back to the start of a stretch, and returns its number there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn back(
        &self,
        trace: &Trace,
        mut thread: u8,
        report: &mut (impl FnMut(Marked) + ?Sized),
    ) -> u8 {
        for &edge in trace.edges[..trace.len].iter().rev() {
            let (origins, at) = (usize::from(edge as u16), (edge >> 16) as usize);
            let list;
            [thread, list] = self.origins[origins + usize::from(thread)];
            report(Marked { list, at });
        }
        thread
    }
}
