//! Finds the bytes that a staged scan need not look at: in a run of letters, say, all but the first and last.

use alloc::{vec, vec::Vec};

use posix_lex_core::support::id::StateId;

use crate::tree::ByteSet;

/// Bytes that change nothing, in any state, once `settled` of them have come in a row.
#[derive(Clone, Copy, Debug)]
pub struct Inert {
    /// The bytes, which are ASCII.
    pub bytes: ByteSet,
    /// 1 or 2.
    pub settled: u32,
    /// Whether the last of a run matters too. In `(?<a>x*)(?<b>x*)` each `x` starts `b` anew, which undoes what
    /// the one before did.
    pub needs_last: bool,
}

/// What an edge does.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub next: StateId,
    /// The threads that it continues.
    pub sources: ByteSet,
    /// The threads that go on as they were.
    pub steady: ByteSet,
    /// Whether all of them do.
    pub is_quiet: bool,
}

/// Only so many columns are tried, those with the most bytes first.
const TRIED: usize = 8;

/// Each set costs a vector test, so there are at most so many: enough for letters and digits.
const SETS: usize = 2;

impl Inert {
    /// Such sets, around the largest columns. `moves` has a row for each live state, and `columns` are the bytes
    /// of each column.
    pub(super) fn find(moves: &[Move], columns: &[ByteSet]) -> Vec<Self> {
        let rows = Vec::from_iter(moves.chunks(columns.len()));
        // A column that ends every match would only make a set dearer to test.
        let is_used = |column: usize| rows.iter().any(|row| row[column].next != StateId::DEAD);
        let mut left = Vec::from_iter((0..columns.len()).filter(|&it| is_used(it)));
        let (mut found, mut candidates) = (Vec::new(), Vec::new());
        while let Some(index) = (0..left.len()).max_by_key(|&it| columns[left[it]].count())
            && candidates.len() < TRIED
        {
            candidates.push(left.remove(index));
        }
        while found.len() < SETS
            && candidates
                .first()
                .is_some_and(|&it| columns[it].count() > 1)
        {
            let mut chosen = vec![candidates.remove(0)];
            // The fewer bytes of a run the scan has to look at, the better.
            let ways = [(1, false), (2, false), (1, true), (2, true)];
            let fits = |chosen: &[usize], (steps, last)| settles(&rows, chosen, steps, last);
            let Some(way) = ways.into_iter().find(|&way| fits(&chosen, way)) else {
                continue;
            };
            candidates.retain(|&column| {
                chosen.push(column);
                !fits(&chosen, way) && chosen.pop().is_some()
            });
            let ((settled, needs_last), bytes) = (way, chosen.iter().map(|&it| columns[it]));
            found.push(Self {
                bytes: bytes.fold(ByteSet::default(), ByteSet::or),
                settled,
                needs_last,
            });
        }
        found
    }
}

/// Whether after `steps` of the `columns` from any state, another changes nothing or cannot come. With
/// `needs_last` it may change threads that the next one drops.
fn settles(rows: &[&[Move]], columns: &[usize], steps: u32, needs_last: bool) -> bool {
    let mut reached = vec![true; rows.len() + 1];
    for _ in 0..steps {
        let from = core::mem::replace(&mut reached, vec![false; rows.len() + 1]);
        for state in (1..=rows.len()).filter(|&state| from[state]) {
            for &column in columns {
                reached[rows[state - 1][column].next.index()] = true;
            }
        }
    }
    (1..=rows.len())
        .filter(|&state| reached[state])
        .all(|state| {
            let (mut sources, mut steady) = (ByteSet::default(), ByteSet::ALL);
            let moves = columns.iter().map(|&column| rows[state - 1][column]);
            for it in moves.filter(|it| it.next != StateId::DEAD) {
                if it.next.index() != state || !(it.is_quiet || needs_last) {
                    return false;
                }
                (sources, steady) = (sources.or(it.sources), steady.and(it.steady));
            }
            !sources.meets(steady.complement())
        })
}
