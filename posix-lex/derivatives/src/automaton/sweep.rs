//! Finds many tokens in a row on the flat table. It knows no memo, so it says how far it has read.

use posix_lex_core::scan::{Collector, Sweeper, Swept};
use posix_lex_core::support::id::ModeId;

use super::Lazy;
use super::flat::Cell;
use super::hop::{Hop, Hops};
use super::trail::{STRETCH, Trail};

/// A run of so many bytes is worth a search for its end.
const LONG_RUN: usize = 24;

/// Where a sweep is.
#[derive(Clone, Copy)]
pub(super) struct Position {
    pub row: u32,
    pub at: usize,
}

/// An input, and the part at its start that a sweep may step over. Its last symbol may reach further.
#[derive(Clone, Copy)]
struct Text<'a> {
    input: &'a [u8],
    part: &'a [u8],
}

/// Why [`Hops::turns`] has stopped.
enum Turn {
    /// It has passed the first symbol of a token.
    Token,
    /// It is in a long run, or at the end.
    Run,
    /// At a halt, or at the end of a token for which there is no room.
    Halt,
}

impl Hops {
    /// Steps from `position` with a branch at each turn, so that in a run no load waits for another. With `ONCE`, it
    /// stops when a token has ended.
    #[inline(never)]
    fn turns<const ONCE: bool>(
        &self,
        input: &[u8],
        position: &mut Position,
        tokens: &mut Collector<'_>,
    ) -> Turn {
        let (hops, columns, mut own) = (&*self.table, &*self.columns, tokens.lend());
        let Position { mut row, mut at } = *position;
        let turn = loop {
            let Some(&byte) = input.get(at) else {
                break Turn::Run;
            };
            let line = Hops::line(hops, row);
            let hop_by = |byte: u8| line[usize::from(columns[usize::from(byte)])];
            let mut hop = hop_by(byte);
            if hop == Hop::to(row) {
                let Some([_, run @ ..]) = input[at..].first_chunk::<LONG_RUN>() else {
                    at += 1;
                    continue;
                };
                let leaves = |&byte| {
                    hop = hop_by(byte);
                    hop != Hop::to(row)
                };
                let Some(len) = run.iter().position(leaves) else {
                    at += LONG_RUN;
                    break Turn::Run;
                };
                at += len + 1;
            }
            if hop.is_marked() && !own.push_by_branch(hop.action(), at) {
                break Turn::Halt;
            }
            (row, at) = (hop.row(), at + 1);
            if ONCE && hop.is_marked() {
                break Turn::Token;
            }
        };
        (*position, tokens.progress) = (Position { row, at }, own.progress);
        turn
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
    ) -> Swept {
        self.flat.keep_hops();
        let row = self.first_row(input, mode, start);
        let (mut position, mut text) = (Position { row, at: start }, Text { input, part: input });
        // Only the first token is followed past the limit.
        let mut goes_on = true;
        while goes_on && tokens.end() == start && position.at < input.len() {
            goes_on = self.advance::<true>(text, &mut position, tokens).is_some();
        }
        text.part = &input[..limit];
        let mut besides = 0;
        // A data format is regular enough for its branches to be predicted.
        if goes_on && position.at + STRETCH <= limit && self.has_names(mode) {
            besides = self.sweep_by_lanes(text, &mut position, row, tokens);
        } else {
            while goes_on && position.at < limit {
                goes_on = self.advance::<false>(text, &mut position, tokens).is_some();
            }
        }
        Swept {
            read: position.at,
            besides,
        }
    }
}

impl Lazy {
    /// Goes on for as long as whole stretches of `text` are left, and there is room for their tokens. Returns the
    /// bytes that the lanes have stepped.
    #[inline(never)]
    fn sweep_by_lanes(
        &mut self,
        text: Text<'_>,
        position: &mut Position,
        first_row: u32,
        tokens: &mut Collector<'_>,
    ) -> usize {
        let (mut trail, mut laid) = (Trail::EMPTY, 0);
        loop {
            if position.at >= trail.end() {
                let rest = text.part.get(position.at..).unwrap_or_default();
                let Some(stretch) = rest.first_chunk().filter(|_| tokens.room() > STRETCH / 4)
                else {
                    return laid;
                };
                trail.lay(&self.flat.hops, stretch, *position, first_row);
                laid += STRETCH;
            }
            trail.follow(position, tokens);
            if position.at == trail.end() && position.at - tokens.end() < LONG_RUN {
                continue;
            }
            // The lanes are no help inside a long token.
            loop {
                match self.advance::<true>(text, position, tokens) {
                    Some(Turn::Run) if position.at < text.part.len() => {}
                    Some(_) => break,
                    None => return laid,
                }
            }
        }
    }

    /// Takes the [turns](Hops::turns) of `text`, and then the step at which they have stopped.
    /// `None` if the sweep is over.
    #[inline(always)]
    fn advance<const ONCE: bool>(
        &mut self,
        Text { input, part }: Text<'_>,
        position: &mut Position,
        tokens: &mut Collector<'_>,
    ) -> Option<Turn> {
        let turn = self.flat.hops.turns::<ONCE>(part, position, tokens);
        let Position { row, at } = *position;
        match turn {
            Turn::Token => {}
            Turn::Run => {
                if let Some(cell) = self.flat.staying(row, part, at) {
                    position.at = self.pass_run(row, cell, part, at);
                }
            }
            Turn::Halt => {
                let (cell, len) = self.cell_at(row, input, at)?;
                let ended = (cell.mark.ends_token()).then(|| tokens.action(cell.mark.rule()));
                self.learn_hop(row, input[at], cell, ended);
                let has_room = ended.is_none_or(|action| tokens.push(action, at));
                (has_room && cell.next != Cell::DEAD).then_some(())?;
                (position.row, position.at) = (cell.next, at + len);
            }
        }
        Some(turn)
    }
}
