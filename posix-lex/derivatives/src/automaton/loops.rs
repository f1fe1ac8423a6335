//! The loops over the flat table. None knows the memo, so each says how far it has read.

use posix_lex_core::automaton::Sprint;
use posix_lex_core::scan::{Collector, Match, SHORT_OVERSHOOT, Sweeper};
use posix_lex_core::support::id::ModeId;

use super::Lazy;
use super::flat::{Cell, Flat, Mark};

/// The bytes that are stepped over between two looks for a run.
const BLOCK: usize = u64::BITS as usize;

/// A block may end in a run if no token has ended in so many of its last bytes.
const QUIET: u32 = 16;

/// The marks of a block.
type Marks = [Mark; BLOCK];

/// How far [`Flat::steps`] has got.
struct Stepped {
    row: u32,
    len: usize,
    /// A bit for each byte in front of which a token ends.
    ends: u64,
}

impl Flat {
    /// Steps from `row` over `block`, up to a cell that leads to no row.
    #[inline(always)]
    fn steps(&self, row: u32, block: &[u8], marks: &mut Marks) -> Stepped {
        let (cells, columns) = (&*self.cells, &*self.columns);
        let (mut row, mut len, mut ends) = (row as usize, 0, 0u64);
        // With the column taken first, one load is all that waits for the last.
        while len < block.len().min(BLOCK)
            && let Some(column) = cells.get(columns[usize::from(block[len])] as usize..)
            && let Some(cell) = column.get(row)
            && cell.next < Cell::DEAD
        {
            ends = 2 * ends + u64::from(cell.mark.ends_token());
            marks[len] = cell.mark;
            (row, len) = (cell.next as usize, len + 1);
        }
        Stepped {
            row: row as u32,
            len,
            // Adding was cheaper than a shift by the length, but has put the last byte lowest.
            ends: ends.reverse_bits().unbounded_shr((BLOCK - len) as u32),
        }
    }

    /// The same over `input[at..]` with a branch at each turn, so that in a run no load waits for another. It stops
    /// when `tokens` is full, and returns the row and the position.
    #[inline(never)]
    fn turns(
        &self,
        mut row: u32,
        input: &[u8],
        mut at: usize,
        tokens: &mut Collector<'_>,
    ) -> (u32, usize) {
        let (cells, columns, mut own) = (&*self.cells, &*self.columns, tokens.lend());
        'input: while at < input.len() {
            let line = &cells[row as usize..];
            let mut cell = &line[columns[usize::from(input[at])] as usize];
            while cell.next == row {
                at += 1;
                if at >= input.len() {
                    break 'input;
                }
                cell = &line[columns[usize::from(input[at])] as usize];
            }
            if cell.next >= Cell::DEAD || cell.mark.ends_token() && !own.push(cell.mark.rule(), at)
            {
                break;
            }
            (row, at) = (cell.next, at + 1);
        }
        tokens.progress = own.progress;
        (row, at)
    }

    /// The cell of `row` for the byte at `at`, if it leads back to `row` inside a token.
    #[inline(always)]
    fn staying(&self, row: u32, input: &[u8], at: usize) -> Option<Cell> {
        let cell = self.cells[row as usize + self.columns[usize::from(*input.get(at)?)] as usize];
        (cell.next == row).then_some(cell)
    }
}

impl Sweeper for Lazy {
    #[inline]
    fn can_sweep(&self) -> bool {
        !self.runs_threads()
    }

    fn sweep(
        &mut self,
        input: &[u8],
        mode: ModeId,
        start: usize,
        limit: usize,
        tokens: &mut Collector<'_>,
    ) -> usize {
        let (row, limit) = (self.first_row(input, mode, start), limit.min(input.len()));
        if self.has_names(mode) {
            self.sweep_by_steps(row, input, start, limit, tokens)
        } else {
            self.sweep_by_turns(row, input, start, limit, tokens)
        }
    }
}

impl Lazy {
    /// For source code, in which a branch on the text would be mispredicted at every token.
    fn sweep_by_steps(
        &mut self,
        mut row: u32,
        input: &[u8],
        mut at: usize,
        limit: usize,
        tokens: &mut Collector<'_>,
    ) -> usize {
        let (mut marks, start) = ([Mark::NONE; BLOCK], at);
        while at < limit || at < input.len() && tokens.end() == start {
            let block = &input[at..input.len().min(at + BLOCK)];
            let block = &block[..block
                .len()
                .min(limit.saturating_sub(at).max(SHORT_OVERSHOOT))];
            let stepped = self.flat.steps(row, block, &mut marks);
            let (mut own, mut ends) = (tokens.lend(), stepped.ends);
            while ends != 0 {
                let offset = ends.trailing_zeros() as usize;
                if !own.push(marks[offset].rule(), at + offset) {
                    break;
                }
                ends &= ends - 1;
            }
            tokens.progress = own.progress;
            (row, at) = (stepped.row, at + stepped.len);
            if ends != 0 {
                break;
            } else if stepped.len < block.len() {
                let Some((next, len)) = self.step_apart(row, input, at, tokens) else {
                    break;
                };
                (row, at) = (next, at + len);
            } else if stepped.ends.leading_zeros() >= QUIET
                && let Some(cell) = self.flat.staying(row, input, at)
            {
                let end = if tokens.end() == start {
                    input.len()
                } else {
                    limit.max(at)
                };
                at = self.pass_run(row, cell, &input[..end], at);
            }
        }
        at
    }

    /// The step at which a loop has stopped: the next row and the length of the symbol, if the sweep goes on.
    fn step_apart(
        &mut self,
        row: u32,
        input: &[u8],
        at: usize,
        tokens: &mut Collector<'_>,
    ) -> Option<(u32, usize)> {
        let (cell, len) = self.cell_at(row, input, at)?;
        let has_room = !cell.mark.ends_token() || tokens.push(cell.mark.rule(), at);
        (has_room && cell.next != Cell::DEAD).then_some((cell.next, len))
    }

    /// For data formats, which are regular enough for branches to pay.
    fn sweep_by_turns(
        &mut self,
        mut row: u32,
        input: &[u8],
        start: usize,
        limit: usize,
        tokens: &mut Collector<'_>,
    ) -> usize {
        let mut at = start;
        while at < limit || at < input.len() && tokens.end() == start {
            let end = limit.max(input.len().min(at + SHORT_OVERSHOOT));
            (row, at) = self.flat.turns(row, &input[..end], at, tokens);
            if at < end {
                let Some((next, len)) = self.step_apart(row, input, at, tokens) else {
                    break;
                };
                (row, at) = (next, at + len);
            }
        }
        at
    }

    /// [`Machine::sprint`](super::Machine::sprint) on the flat table.
    #[inline(always)]
    pub(super) fn sprint_flat(
        &mut self,
        input: &[u8],
        mode: ModeId,
        start: usize,
        partial: bool,
    ) -> Sprint {
        let (mut row, mut at) = (self.first_row(input, mode, start), start);
        let (mut mark, mut end) = (Mark::NONE, start);
        'token: loop {
            let (cells, columns) = (&*self.flat.cells, &*self.flat.columns);
            let block = &input[..input.len().min(at + BLOCK)];
            while at < block.len() {
                let cell = cells[row as usize + columns[usize::from(block[at])] as usize];
                if cell.next == Cell::UNKNOWN {
                    break;
                }
                if cell.mark != Mark::NONE {
                    (mark, end) = (cell.mark, at);
                }
                if cell.mark.ends_token() || cell.next == Cell::DEAD {
                    break 'token;
                }
                (row, at) = (cell.next, at + 1);
            }
            if let Some(cell) = self.flat.staying(row, input, at) {
                at = self.pass_run(row, cell, input, at);
                if cell.mark != Mark::NONE {
                    // The run's last symbol is stepped over again, so that the match in front of it is noted.
                    at = self.start_of_last(input, at);
                }
            }
            let known = self.cell_at(row, input, at);
            let Some((cell, len)) = known.filter(|_| !partial || at < input.len()) else {
                return Sprint {
                    answer: None,
                    read: at,
                };
            };
            if cell.mark != Mark::NONE {
                (mark, end) = (cell.mark, at);
            }
            if cell.mark.ends_token() || cell.next == Cell::DEAD {
                break;
            }
            (row, at) = (cell.next, at + len);
        }
        let answer = match mark {
            Mark::DOUBT => None,
            Mark::NONE => Some(None),
            mark => Some(Some(Match {
                rule: mark.rule(),
                end,
            })),
        };
        Sprint { answer, read: at }
    }

    /// Where the symbol starts that ends at `end`.
    fn start_of_last(&self, input: &[u8], end: usize) -> usize {
        let classifier = self.derivatives.program.alphabet.classifier();
        let mut starts = end.saturating_sub(char::MAX.len_utf8())..end;
        starts
            .find(|&at| at + classifier.at(input, at).len == end)
            .unwrap_or(end)
    }
}
