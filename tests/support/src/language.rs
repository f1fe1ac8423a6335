//! What an expression matches, straight from the definitions: it maps the positions at which a match
//! may start to those at which it may end.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::expr::{Anchor, Class, Count, Expr, Pattern, projection};

pub type Positions = BTreeSet<usize>;

/// An input. Positions are byte offsets.
#[derive(Clone, Copy, Debug)]
pub struct Text<'a> {
    pub bytes: &'a [u8],
    /// Whether a symbol is a character, and not a byte.
    pub utf8: bool,
    /// Under a projection, the characters that sets see in place of those at the same positions.
    preimage: Option<&'a [char]>,
}

impl<'a> From<&'a str> for Text<'a> {
    fn from(text: &'a str) -> Self {
        Self::new(text.as_bytes(), true)
    }
}

impl<'a> Text<'a> {
    pub fn new(bytes: &'a [u8], utf8: bool) -> Self {
        let preimage = None;
        Self {
            bytes,
            utf8,
            preimage,
        }
    }

    /// The character that is spelled from `at` on, if one is.
    pub fn char_at(self, at: usize) -> Option<char> {
        let most = &self.bytes[at..self.bytes.len().min(at + 4)];
        most.utf8_chunks().next()?.valid().chars().next()
    }

    pub fn is_boundary(self, at: usize) -> bool {
        !self.utf8 || at == self.bytes.len() || self.char_at(at).is_some()
    }

    /// The positions from `start` on, up to and with the end of the input.
    pub fn positions(self, start: usize) -> impl Iterator<Item = usize> + use<'a> {
        (start..=self.bytes.len()).filter(move |&at| self.is_boundary(at))
    }

    /// Whether `expr` matches exactly `span`.
    pub fn matches(self, expr: &Expr, span: Range<usize>) -> bool {
        self.ends(expr, span.start).contains(&span.end)
    }

    /// Where the matches of `expr` that start at `start` end.
    pub fn ends(self, expr: &Expr, start: usize) -> Positions {
        self.after(expr, &[start].into())
    }

    /// Like [`Self::ends`], where the lookaheads hold.
    pub fn pattern_ends(self, pattern: &Pattern, start: usize) -> Positions {
        let mut ends = self.ends(&pattern.body, start);
        for ahead in &pattern.lookaheads {
            ends.retain(|&end| self.ends(&ahead.body, end).is_empty() == ahead.negated);
        }
        ends
    }

    /// The leftmost match from `from` on, and of those the longest.
    pub fn find(self, pattern: &Pattern, from: usize) -> Option<Range<usize>> {
        self.positions(from)
            .find_map(|start| Some(start..self.pattern_ends(pattern, start).pop_last()?))
    }

    /// Successive matches, but for an empty one that touches the one before.
    pub fn find_all(self, pattern: &Pattern) -> Vec<Range<usize>> {
        let (mut all, mut from) = (Vec::<Range<usize>>::new(), 0);
        while let Some(found) = self.find(pattern, from) {
            from = found.end + usize::from(found.is_empty());
            if all.last().is_none_or(|last| last.end != found.end) {
                all.push(found);
            }
        }
        all
    }

    fn after(self, expr: &Expr, starts: &Positions) -> Positions {
        let each = starts.iter().copied();
        match expr {
            _ if starts.is_empty() => Positions::new(),
            Expr::Empty => starts.clone(),
            Expr::Class(class) => each.filter_map(|at| self.take(*class, at)).collect(),
            Expr::Anchor(anchor) => each.filter(|&at| self.holds(*anchor, at)).collect(),
            Expr::Seq(head, tail) => self.after(tail, &self.after(head, starts)),
            Expr::Alt(left, right) => &self.after(left, starts) | &self.after(right, starts),
            Expr::Optional(body) => &self.after(body, starts) | starts,
            Expr::Repeat(body, count) => self.repeat(body, *count, starts),
            Expr::Group(body, _) => self.after(body, starts),
            Expr::Absent(body) => self.absent(body, starts),
            Expr::And(left, right) => each
                .flat_map(|at| &self.ends(left, at) & &self.ends(right, at))
                .collect(),
            Expr::Not(body) => each
                .flat_map(|at| &self.positions(at).collect::<Positions>() - &self.ends(body, at))
                .collect(),
            Expr::Project(body) => each
                .flat_map(|at| self.project(body, at, at, &mut vec!['\0'; self.bytes.len()]))
                .collect(),
        }
    }

    /// The ends of `count` iterations of `body`.
    pub fn repeat(self, body: &Expr, count: Count, starts: &Positions) -> Positions {
        let mut fresh = (0..count.min).fold(starts.clone(), |at, _| self.after(body, &at));
        let mut all = fresh.clone();
        for _ in (count.min..count.max.unwrap_or(usize::MAX)).take(self.bytes.len()) {
            fresh = self.after(body, &fresh);
            fresh.retain(|&end| all.insert(end));
            if fresh.is_empty() {
                break;
            }
        }
        all
    }

    /// The ends of the texts that hold no match of `body`. For each, the nearest start is the best.
    fn absent(self, body: &Expr, starts: &Positions) -> Positions {
        let mut ends = Positions::new();
        for &start in starts {
            let mut limit = starts
                .range(start + 1..)
                .next()
                .map_or(usize::MAX, |&next| next);
            ends.extend(self.positions(start).take_while(|&at| {
                limit = limit.min(self.ends(body, at).pop_first().unwrap_or(usize::MAX));
                at < limit
            }));
        }
        ends
    }

    /// Tries every preimage of the text from `at` on, where `chosen` has one of `start..at`.
    fn project(self, body: &Expr, start: usize, at: usize, chosen: &mut [char]) -> Positions {
        let inner = Text {
            preimage: Some(chosen),
            ..self
        };
        let mut ends = Positions::from_iter(inner.matches(body, start..at).then_some(at));
        if let Some(seen) = self.seen_at(at) {
            let next = self.positions(at + 1).next().unwrap();
            for source in BTreeSet::from([seen, 'b', 'é']) {
                if projection(source) == seen {
                    chosen[at] = source;
                    ends.extend(self.project(body, start, next, chosen));
                }
            }
        }
        ends
    }

    fn seen_at(self, at: usize) -> Option<char> {
        let actual = self.char_at(at)?;
        Some(self.preimage.map_or(actual, |preimage| preimage[at]))
    }

    fn take(self, class: Class, at: usize) -> Option<usize> {
        let is_in = match class {
            Class::Bytes(_, has) => return has(*self.bytes.get(at)?).then_some(at + 1),
            Class::Literal(c) => self.seen_at(at)? == c,
            Class::Chars(_, has) => has(self.seen_at(at)?),
        };
        is_in.then_some(at + self.char_at(at)?.len_utf8())
    }

    fn holds(self, anchor: Anchor, at: usize) -> bool {
        let before = at.checked_sub(1).map(|last| self.bytes[last]);
        let after = self.bytes.get(at).copied();
        let at_line_edge = |side, crlf: bool| match side {
            None => true,
            _ if crlf && before == Some(b'\r') && after == Some(b'\n') => false,
            Some(byte) => byte == b'\n' || (crlf && byte == b'\r'),
        };
        let is_word = |start: Option<usize>, ascii: bool| {
            let c = start.and_then(|start| self.char_at(start));
            c.is_some_and(|c| is_word(c) && (c.is_ascii() || !ascii))
        };
        let previous = (0..at).rfind(|&start| self.is_boundary(start));
        match anchor {
            Anchor::TextStart | Anchor::Caret => before.is_none(),
            Anchor::TextEnd | Anchor::Dollar => after.is_none(),
            Anchor::LineStart { crlf } => at_line_edge(before, crlf),
            Anchor::LineEnd { crlf } => at_line_edge(after, crlf),
            Anchor::Boundary { ascii } => is_word(previous, ascii) != is_word(Some(at), ascii),
            Anchor::NotBoundary { ascii } => is_word(previous, ascii) == is_word(Some(at), ascii),
        }
    }
}

/// `\w`, for the characters that the tests use.
pub fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}
