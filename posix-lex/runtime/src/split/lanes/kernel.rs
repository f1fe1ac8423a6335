//! The kernels that turn the rows of a lane into a flat list. None has a branch on the text.

use super::table::{Labels, MARKED, Row};
use super::{GROUP, LANE};
use crate::split::vector::{add_words, bits_of_words};

/// Room for a lane's marks, and for one more store of a whole group.
const ROOM: usize = LANE + 2 * GROUP;

/// The places in a lane at which a token starts.
#[repr(align(64))]
pub(super) struct List {
    /// Each counts from the start of the lane.
    pub marks: [u16; ROOM],
    /// The label of the piece that ends at each.
    pub labels: [u16; ROOM],
}

impl List {
    pub const EMPTY: Self = Self {
        marks: [0; ROOM],
        labels: [0; ROOM],
    };
}

/// Room for `N` items of `list` after the first `count`, which are fewer than a lane has bytes.
#[inline(always)]
pub(super) fn room<const N: usize>(list: &mut [u16; ROOM], count: usize) -> &mut [u16; N] {
    let room = list[count % LANE..].first_chunk_mut();
    room.expect("a list has room for a group more")
}

/// What a kernel works on.
#[derive(Clone, Copy)]
pub(super) struct Job<'a> {
    /// The row in front of each byte of the lane, and the one after its last.
    pub rows: &'a [Row; LANE + 1],
    /// The first and the end of the groups to be listed.
    pub groups: [usize; 2],
    pub labels: &'a Labels,
}

impl<'a> Job<'a> {
    /// Where the first group starts.
    #[inline(always)]
    pub fn start(self) -> u16 {
        (self.groups[0] * GROUP) as u16
    }

    /// The rows in front of each byte of the groups, and those after each, `N` at a time.
    #[inline(always)]
    pub fn vectors<const N: usize>(self) -> impl Iterator<Item = (&'a [Row; N], &'a [Row; N])> {
        let [start, end] = self.groups.map(|group| group * GROUP);
        let [befores, afters] = [0, 1].map(|by| self.rows[start + by..end + by].as_chunks().0);
        befores.iter().zip(afters)
    }
}

/// For each mask of 8 bits, the places of its ones.
pub(super) static PLACES: [[u16; 8]; 256] = {
    let (mut places, mut mask) = ([[0; 8]; 256], 0);
    while mask < 256 {
        let (mut left, mut count) = (mask as u8, 0);
        while left != 0 {
            places[mask][count] = left.trailing_zeros() as u16;
            (left, count) = (left & (left - 1), count + 1);
        }
        mask += 1;
    }
    places
};

/// For each, how many those are. The first processors with SSE2 have no instruction for it.
static COUNTS: [u8; 256] = {
    let (mut counts, mut mask) = ([0; 256], 0);
    while mask < 256 {
        counts[mask] = mask.count_ones() as u8;
        mask += 1;
    }
    counts
};

/// A way to list the marks of a lane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kernel {
    /// A byte at a time, for testing the others.
    Plain,
    /// SSE2 or NEON, whichever the target has.
    Vectors,
    /// With the feature `simd`.
    Avx2,
    /// With the feature `simd`.
    Avx512,
}

impl Kernel {
    /// Those that this build can run on this processor, the quickest last.
    pub fn available() -> impl Iterator<Item = Self> {
        let all = [Self::Plain, Self::Vectors, Self::Avx2, Self::Avx512];
        all.into_iter().filter(|kernel| kernel.is_available())
    }

    fn is_available(self) -> bool {
        #[cfg(all(feature = "simd", any(target_arch = "x86", target_arch = "x86_64")))]
        if super::x86::has(self) {
            return true;
        }
        matches!(self, Self::Plain | Self::Vectors)
    }

    /// Fills `list`, and returns how long it is.
    #[inline]
    pub(super) fn run(self, job: Job<'_>, list: &mut List) -> usize {
        #[cfg(all(feature = "simd", any(target_arch = "x86", target_arch = "x86_64")))]
        if let Some(count) = super::x86::run(self, job, list) {
            return count;
        }
        match self {
            Self::Plain => plain(job, list),
            _ => vectors(job, list),
        }
    }
}

fn plain(job: Job<'_>, list: &mut List) -> usize {
    let mut count = 0;
    for (at, (&[before], &[after])) in (job.start()..).zip(job.vectors()) {
        if after & MARKED != 0 {
            (list.marks[count], list.labels[count]) = (at, job.labels.of(before));
            count += 1;
        }
    }
    count
}

#[inline(never)]
fn vectors(job: Job<'_>, list: &mut List) -> usize {
    let (mut count, mut at) = (0, [job.start(); 8]);
    for (_, rows) in job.vectors::<16>() {
        let marked = bits_of_words(rows, MARKED.trailing_zeros());
        for mask in marked.to_le_bytes().map(usize::from) {
            *room(&mut list.marks, count) = add_words(PLACES[mask], at);
            count += usize::from(COUNTS[mask]);
            at = add_words(at, [8; 8]);
        }
    }
    for (&mark, label) in list.marks[..count].iter().zip(&mut list.labels) {
        *label = job.labels.of(job.rows[usize::from(mark) % LANE]);
    }
    count
}
