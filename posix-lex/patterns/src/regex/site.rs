//! Where in a pattern its landmark stands: at an end of the input, at the start of a match, or after a part of any
//! length, as the `@` of an address. The places in front of it are then ruled out by the bytes that such a part can hold.

use alloc::vec::Vec;
use core::ops::Range;

use posix_lex_core::symbol::Kind;
use posix_lex_derivatives::tree::{Context, Contexts, Node, NodeId, Tree};

use super::cost::Cost;
use super::landmark::{Landmark, Progress};
use super::needles::NEEDLE_COST;
use super::outline::{Bytes, DEPTH, Outline, share_of_set};

/// How many items of a pattern are tried as the start of the landmark.
const ITEMS: usize = 8;

/// A place at which a landmark further on is found costs so many times as much as one at the start.
const INNER_COST: f32 = 4.0;

/// Such a landmark must also save this much.
const INNER_TOLL: f32 = 0.0002;

/// A walk back over bytes that are expected at a smaller share of all places soon stops.
const SPARSE: f32 = 0.5;

/// A landmark, and how the start of a match lies to it.
#[derive(Debug)]
pub(super) struct Site {
    landmark: Landmark,
    /// The bytes that a match can hold in front of the landmark.
    before: Bytes,
    /// Whether the landmark starts with the last of those. ` x` is rarer than the `x` of ` +x`.
    overlaps: bool,
    /// Whether the landmark is the end of a line, so that the end of the input does as well.
    ends_line: bool,
}

impl Site {
    /// The one that is guessed to be cheapest for the sequence `items`.
    pub fn new(tree: &Tree, items: &[NodeId], outline: &mut Outline<'_>) -> Self {
        if needs(tree, items[0], |context| context.before == Kind::Edge) {
            return Self::at_start(Landmark::Start);
        }
        let last = items.len() - 1;
        let at_end = needs(tree, items[last], |context| context.after == Kind::Edge)
            .then(|| outline.anywhere(items))
            .flatten();
        if let Some(before) = at_end.filter(|before| share_of_set(before) < SPARSE) {
            return Self::at_end(before);
        }
        let (mut best, mut least) = (Self::at_start(Landmark::None), 1.0);
        let ends_line = needs(tree, items[last], |context| {
            matches!(context.after, Kind::Edge | Kind::Lf | Kind::Cr)
        });
        for index in 0..=last {
            let ends_line = ends_line && index == last;
            if (index < ITEMS || ends_line)
                && least > NEEDLE_COST + INNER_TOLL
                && let Some((site, cost)) = Self::at(outline, items, index, ends_line)
            {
                let cost = match index {
                    0 => cost.total(),
                    _ => cost.search + cost.share * INNER_COST + INNER_TOLL,
                };
                if cost < least {
                    (best, least) = (site, cost);
                }
            }
        }
        if let Some(landmark) = Landmark::of_branches(tree, items, least) {
            best = Self::at_start(landmark);
        }
        match at_end {
            Some(before) if matches!(best.landmark, Landmark::None) || best.ends_line => {
                Self::at_end(before)
            }
            _ => best,
        }
    }

    fn at_end(before: Bytes) -> Self {
        Self {
            before,
            ..Self::at_start(Landmark::End)
        }
    }

    fn at_start(landmark: Landmark) -> Self {
        Self {
            landmark,
            before: [false; 256],
            overlaps: false,
            ends_line: false,
        }
    }

    /// The one at the item `index`, which is the end of a line if `ends_line`.
    fn at(
        outline: &mut Outline<'_>,
        items: &[NodeId],
        index: usize,
        ends_line: bool,
    ) -> Option<(Self, Cost)> {
        let (before, in_front) = (
            outline.anywhere(&items[..index])?,
            &items[index.saturating_sub(1)..index],
        );
        let (mut sets, overlaps) = (Vec::new(), !outline.leading(in_front)?.is_empty());
        if overlaps {
            sets.push(outline.anywhere(in_front)?);
        }
        if !ends_line {
            sets.extend(
                outline
                    .leading(&items[index..])
                    .filter(|own| !own.is_empty())?,
            );
        } else if overlaps || share_of_set(&before) < SPARSE {
            sets.push(core::array::from_fn(|byte| {
                matches!(byte as u8, b'\n' | b'\r')
            }));
        } else {
            // It would only have each line read twice.
            return None;
        }
        sets.truncate(DEPTH);
        let (landmark, cost) = Landmark::of_sequence(&sets)?;
        Some((
            Self {
                landmark,
                before,
                overlaps,
                ends_line,
            },
            cost,
        ))
    }

    /// The next stretch of places from `from` on, in front of which no match starts. It may be empty.
    #[inline]
    pub fn stretch(
        &self,
        input: &[u8],
        from: usize,
        progress: &mut Progress,
    ) -> Option<Range<usize>> {
        if let Landmark::None = self.landmark {
            return Some(from..input.len());
        }
        let found = self.landmark.search(input, from, progress);
        let found = found.or(self.ends_line.then_some(input.len()))?;
        let end = input.len().min(found + 1);
        let part = &input[from..if self.overlaps { end } else { found }];
        let outside = part
            .iter()
            .rposition(|&byte| !self.before[usize::from(byte)]);
        Some(from + outside.map_or(0, |at| at + 1)..end)
    }
}

/// Whether `item` is an assertion that holds only in contexts that pass `test`.
fn needs(tree: &Tree, item: NodeId, test: fn(Context) -> bool) -> bool {
    let others = Contexts::such_that(|context| !test(context));
    matches!(*tree.node(item), Node::Assert(holds) if !holds.and(others).any())
}
