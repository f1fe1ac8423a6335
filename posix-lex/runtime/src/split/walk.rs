//! The end of the direct path: the states that are not worth code, and the short way back to a match.

use posix_lex_core::automaton::{Tables, Verdict};
use posix_lex_core::scan::SHORT_OVERSHOOT;
use posix_lex_core::support::id::StateId;

use super::{Action, Piece};

/// What comes of a scan that can go no further than `at`, and whose last match was `matched`.
///
/// Text that is read twice is bounded by [`SHORT_OVERSHOOT`] for each token, which keeps the time linear.
/// The end of `input` settles nothing, since in a stream more may follow.
#[inline(always)]
pub fn back_up(input: &[u8], matched: Piece, at: usize) -> Piece {
    if matched.action != Action::NONE && at - matched.end <= SHORT_OVERSHOOT && at < input.len() {
        return matched;
    }
    Piece {
        end: at,
        ..Piece::empty(matched.start)
    }
}

/// Finishes a token by table, from `state` at `at`. `matched` has its start, and its last match if that is
/// known.
#[inline(always)]
pub fn walk(
    tables: &Tables<'_>,
    action_of: &[u32],
    input: &[u8],
    mut matched: Piece,
    mut at: usize,
    mut state: StateId,
) -> Piece {
    loop {
        let mut symbol = tables.classifier.at(input, at);
        let mut next = tables.next(state, symbol.class);
        if next == state {
            // Here no load waits for the one before. Matches on the way are not noted, so none is known.
            matched.action = Action::NONE;
            while next == state && symbol.len > 0 {
                at += symbol.len;
                symbol = tables.classifier.at(input, at);
                next = tables.next(state, symbol.class);
            }
        }
        match tables.verdict(state, symbol.class) {
            Verdict::None => {}
            Verdict::Check(_) => matched.action = Action::NONE,
            Verdict::Rule(rule) => {
                // Minimising can merge a rule's state with one of a lookahead, which has no action.
                let action = action_of.get(rule.index()).copied();
                (matched.action, matched.end) = (action.map_or(Action::NONE, Action), at);
                if next == StateId::DEAD {
                    return matched;
                }
            }
        }
        if next == StateId::DEAD {
            return back_up(input, matched, at);
        }
        (state, at) = (next, at + symbol.len);
    }
}
