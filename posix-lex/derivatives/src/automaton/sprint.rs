//! Finds one token on the flat table, backing up if need be. It knows no memo, so it says how far it has read.

use posix_lex_core::automaton::Sprint;
use posix_lex_core::scan::Match;
use posix_lex_core::support::id::ModeId;

use super::Lazy;
use super::flat::{Cell, Mark};

/// The bytes that are stepped over between two looks for a run.
const BLOCK: usize = 64;

impl Lazy {
    /// [`Machine::sprint`](posix_lex_core::automaton::Machine::sprint) on the flat table.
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
