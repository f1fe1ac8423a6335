//! Finds the places at which a match may start, faster than the automaton could rule out the others.
//!
//! It looks for a *landmark*: an end of the input, or a few bytes that every match holds.

use alloc::boxed::Box;
use core::ops::Range;

use posix_lex_derivatives::rules::Pattern;
use posix_lex_derivatives::tree::{Node, NodeId, Tree};

use super::landmark::Progress;
use super::outline::{Bytes, Outline, Texts};
use super::plain::Plain;
use super::site::Site;

/// What a search keeps from place to place, so that no text is searched twice.
#[derive(Default)]
pub(super) struct Searched {
    /// Where the last stretch ends.
    open: usize,
    pub progress: Progress,
}

/// How the matches of a pattern are found.
#[derive(Debug)]
pub(super) enum Search {
    Plain(Plain),
    /// By a scan from each place that is let through.
    Scans(Box<Prefilter>),
}

impl Search {
    pub fn new(tree: &Tree, pattern: Pattern) -> Self {
        let items = tree.items(tree.ungrouped(pattern.language));
        let mut outline = Outline::new(tree, Texts::All);
        let sets = outline.leading(&items).unwrap_or_default();
        if pattern.follow.is_none()
            && let Some(plain) = Plain::new(tree, &items, sets)
        {
            return Self::Plain(plain);
        }
        let known = sets.first();
        let (mut firsts, may_be_empty) = (*known.unwrap_or(&[true; 256]), known.is_none());
        // A byte that continues a character starts none, whatever the estimate says.
        firsts[0x80..0xC0].fill(false);
        Self::Scans(Box::new(Prefilter {
            firsts,
            may_be_empty,
            site: Site::new(tree, &items, &mut outline),
            repeated: repeated(tree, items[0]),
        }))
    }
}

/// What is known of the places at which a pattern can match.
#[derive(Debug)]
pub(super) struct Prefilter {
    /// The bytes that a match can start at.
    firsts: Bytes,
    /// Whether a match may be empty, and so start at the end of the input.
    may_be_empty: bool,
    site: Site,
    /// The ASCII members of the class that the pattern starts by repeating without limit, if it does.
    repeated: Bytes,
}

impl Prefilter {
    /// The first place from the boundary `from` on at which a match may start.
    #[inline]
    pub fn next(&self, input: &[u8], mut from: usize, searched: &mut Searched) -> Option<usize> {
        let Searched { open, progress } = searched;
        while from < input.len() {
            if from >= *open {
                Range {
                    start: from,
                    end: *open,
                } = self.site.stretch(input, from, progress)?;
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
