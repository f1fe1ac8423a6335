//! Bit masks of the bytes that do something else than take one column.

use super::Location;
use super::runs::mask;
use super::vector::{VECTOR, Vector};

/// The bytes in a [`Block`]: as many as an atomic has bits on every target.
pub(super) const BLOCK: usize = usize::BITS as usize;

/// A bit for each of [`BLOCK`] bytes.
pub(super) struct Block {
    /// The last bytes of lines.
    pub ends: usize,
    /// The bytes outside ASCII that start no character.
    tails: usize,
    /// The first bytes of the characters that take two units of UTF-16.
    pairs: usize,
    is_ascii: bool,
}

impl Block {
    /// The block from `base`, which is at most the length of `input`.
    #[inline(always)]
    pub fn at(input: &[u8], base: usize) -> Self {
        let rest = &input[base..];
        let mut padded;
        let bytes = match rest.first_chunk::<BLOCK>() {
            Some(bytes) => bytes,
            None => {
                padded = [0; BLOCK];
                padded[..rest.len()].copy_from_slice(rest);
                &padded
            }
        };
        let vectors = bytes.as_chunks::<VECTOR>().0;
        let find = |range: [u8; 2]| {
            let masks = (vectors.iter()).map(|vector| mask::<false, false>(vector, &[range]));
            masks.rfold(0, |later, mask| later << VECTOR | mask as usize)
        };
        let mut block = Self {
            ends: find([b'\n'; 2]),
            tails: 0,
            pairs: 0,
            is_ascii: true,
        };
        let unusual = (vectors.iter().copied().map(Vector::new))
            .fold(Vector::splat(0), |all, bytes| {
                all.or(bytes).or(bytes.equals(Vector::splat(b'\r')))
            });
        if unusual.signs() != 0 {
            let last = usize::from(rest.get(BLOCK) == Some(&b'\n')) << (BLOCK - 1);
            block.ends |= find([b'\r'; 2]) & !(block.ends >> 1 | last);
            block.is_ascii = bytes.is_ascii();
            if !block.is_ascii {
                (block.tails, block.pairs) = (find([0x80, 0xBF]), find([0xF0, 0xFF]));
            }
        }
        block
    }

    #[inline(always)]
    pub fn is_ascii(&self) -> bool {
        self.is_ascii
    }

    /// The location `len` bytes into the block, which starts at `start`.
    #[inline(always)]
    pub fn advance(&self, start: Location, len: usize, is_text: bool) -> Location {
        let within = !usize::MAX.unbounded_shl(len as u32);
        let ends = self.ends & within;
        let line_start = BLOCK - ends.leading_zeros() as usize;
        // All ones if the line is the one on which the block starts.
        let same_line = usize::from(ends == 0).wrapping_neg();
        let on = |column: usize| ((column - 1) & same_line) + 1 + len - line_start;
        let mut location = Location {
            line: start.line + ends.count_ones() as usize,
            column: on(start.column),
            utf16_column: on(start.utf16_column),
        };
        if !self.is_ascii {
            let last_line = within & usize::MAX.unbounded_shl(line_start as u32);
            let [tails, pairs] =
                [self.tails, self.pairs].map(|bits| (bits & last_line).count_ones() as usize);
            location.column -= if is_text { tails } else { 0 };
            location.utf16_column = location.utf16_column - tails + pairs;
        }
        location
    }
}
