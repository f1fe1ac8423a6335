//! Finds the places at which a match may start, faster than the automaton could rule out the others.
//!
//! It looks for a *landmark*: an end of the input, or a few bytes that every match holds, at its start or after a
//! part of any length, as the `@` of an address. Each other place is then ruled out by the bytes that such a
//! part can hold.

use core::ops::Range;

use posix_lex_core::symbol::Kind;
use posix_lex_derivatives::tree::{Context, Contexts, Node, NodeId, Tree};

use super::branches::Cleared;
use super::landmark::Landmark;
use super::outline::{Bytes, Outline, Texts, share_of_set};
use super::probes::{PROBES, RARE};

/// How many items of a pattern are tried as the start of the landmark.
const ITEMS: usize = 8;

/// How many times rarer a landmark must be to be taken for one at the start.
const INNER_COST: f32 = 4.0;

/// A walk back from the end over bytes that are expected at a smaller share of all places soon stops.
const SPARSE: f32 = 0.5;

/// What a search keeps from place to place, so that no text is searched twice.
#[derive(Default)]
pub(super) struct Searched {
    /// Where the last stretch ends.
    open: usize,
    cleared: Cleared,
}

/// What is known of the places at which a pattern can match.
#[derive(Debug)]
pub(super) struct Prefilter {
    /// The bytes that a match can start at.
    firsts: Bytes,
    /// Whether a match may be empty, and so start at the end of the input.
    may_be_empty: bool,
    landmark: Landmark,
    /// The bytes that a match can hold in front of the landmark.
    before: Bytes,
    /// The ASCII members of the class that the pattern starts by repeating without limit, if it does.
    repeated: Bytes,
}

impl Prefilter {
    pub fn new(tree: &Tree, root: NodeId) -> Self {
        let items = tree.items(tree.ungrouped(root));
        let mut filter = Self {
            firsts: [true; 256],
            may_be_empty: true,
            landmark: Landmark::None,
            before: [false; 256],
            repeated: repeated(tree, items[0]),
        };
        let (mut outline, mut least) = (Outline::new(tree, Texts::All), 1.0);
        for index in 0..items.len().min(ITEMS) {
            let Some(before) = outline.anywhere(&items[..index]) else {
                break;
            };
            let Some(sets @ [firsts, ..]) = outline.leading(&items[index..]) else {
                break;
            };
            let (landmark, mut share) = Landmark::new(sets);
            if index == 0 {
                (filter.firsts, filter.may_be_empty) = (*firsts, false);
            } else if !filter.repeated[usize::from(b' ')] {
                // A start of blanks gets no such advantage: their runs are far more common than is guessed.
                share *= INNER_COST;
            }
            if share < least {
                (filter.landmark, filter.before, least) = (landmark, before, share);
            }
            // A rare literal at the start is as good as any further on.
            let is_rare = least < RARE && matches!(filter.landmark, Landmark::Literal(_));
            if index == 0 && sets.len() >= PROBES && is_rare {
                break;
            }
        }
        // A byte that continues a character starts none, whatever the estimate says.
        filter.firsts[0x80..0xC0].fill(false);
        if let Some(landmark) = filter.landmark.better_by_branches(least, tree, &items) {
            (filter.landmark, filter.before) = (landmark, [false; 256]);
        }
        if needs_edge(tree, items[0], |context| context.before) {
            filter.landmark = Landmark::Start;
        } else if needs_edge(tree, items[items.len() - 1], |context| context.after)
            && let Some(all) = outline.anywhere(&items)
            && (matches!(filter.landmark, Landmark::None) || share_of_set(&all) < SPARSE)
        {
            (filter.landmark, filter.before) = (Landmark::End, all);
        }
        filter
    }

    /// The next stretch of places from `from` on, in front of which no match starts.
    #[inline]
    fn stretch(&self, input: &[u8], from: usize, cleared: &mut Cleared) -> Option<Range<usize>> {
        if let Landmark::None = self.landmark {
            return Some(from..input.len());
        }
        let found = self.landmark.search(input, from, cleared)?;
        let part = input[from..found].iter().rev();
        let len = part
            .take_while(|&&byte| self.before[usize::from(byte)])
            .count();
        Some(found - len..input.len().min(found + 1))
    }

    /// The first place from the boundary `from` on at which a match may start.
    #[inline]
    pub fn next(&self, input: &[u8], mut from: usize, searched: &mut Searched) -> Option<usize> {
        let Searched { open, cleared } = searched;
        while from < input.len() {
            if from >= *open {
                Range {
                    start: from,
                    end: *open,
                } = self.stretch(input, from, cleared)?;
            }
            match input[from..*open]
                .iter()
                .position(|&byte| self.firsts[usize::from(byte)])
            {
                Some(len) => return Some(from + len),
                None => from = *open,
            }
        }
        self.may_be_empty.then_some(input.len())
    }

    /// How many bytes at the start of `rest` start no match, given that none starts at the first. One that starts
    /// further on in a run of the repeated class would reach back to there.
    #[inline]
    pub fn failing_too(&self, rest: &[u8]) -> usize {
        let run = rest
            .iter()
            .take_while(|&&byte| self.repeated[usize::from(byte)]);
        run.count()
    }
}

/// The ASCII members of the class that `item` repeats without limit. Empty if it is anything else.
fn repeated(tree: &Tree, item: NodeId) -> Bytes {
    let mut members = [false; 256];
    if let Node::Rep(body, count) = *tree.node(tree.ungrouped(item))
        && count.max.is_none()
        && let Node::Set(set) = *tree.node(tree.ungrouped(body))
    {
        for (byte, is_member) in (0..0x80).zip(&mut members) {
            *is_member = tree.set(set).contains(byte);
        }
    }
    members
}

/// Whether `item` is an assertion that holds only if the input ends on that `side` of it.
fn needs_edge(tree: &Tree, item: NodeId, side: fn(Context) -> Kind) -> bool {
    let inside = Contexts::such_that(|context| side(context) != Kind::Edge);
    matches!(*tree.node(item), Node::Assert(holds) if !holds.and(inside).any())
}
