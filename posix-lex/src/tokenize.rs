//! [`Lexer::tokenize`]: longest match where that meets no error, and else a search for the split.

use alloc::vec::Vec;

use posix_lex_core::automaton::Machine;
use posix_lex_core::scan::Splitter;

use crate::cursor::{Cursor, Direct, Next};
use crate::emitted::{Found, Spec};
use crate::{Lexer, Scanner, Span};

pub(crate) fn tokenize<'s, T: Lexer<'s>>(
    scanner: Scanner<'s, T>,
) -> Result<Vec<(T, Span)>, T::Error> {
    let spec = T::__SPEC;
    if spec.modes.len() > 1 || lexes_greedily(spec, scanner.input(), T::__scan) {
        return scanner
            .spanned()
            .map(|(item, span)| Ok((item?, span)))
            .collect();
    }
    match spec.tables() {
        Some(mut tables) => split(scanner, &mut tables),
        None => split(scanner, &mut *spec.engine().automaton()),
    }
}

/// Whether longest match gets through `input`. No callback runs.
fn lexes_greedily(spec: &'static Spec, input: &[u8], direct: Direct) -> bool {
    let mut cursor = Cursor::new(0);
    loop {
        match cursor.next_piece(spec, input, false, direct) {
            Some(Next::Act(_)) => {}
            Some(Next::Fail(_)) => return false,
            _ => return true,
        }
    }
}

fn split<'s, T: Lexer<'s>>(
    mut scanner: Scanner<'s, T>,
    machine: &mut impl Machine,
) -> Result<Vec<(T, Span)>, T::Error> {
    let (spec, input) = (T::__SPEC, scanner.input());
    let mut splitter = Splitter::new(input);
    let mut tokens = Vec::new();
    loop {
        let start = scanner.cursor.token.end;
        let next = match splitter.choose(machine, start) {
            Some(chosen) => {
                scanner.cursor.token = Found {
                    action: spec.action(chosen.rule),
                    start,
                    end: chosen.end,
                };
                Next::Act(spec.action(chosen.rule))
            }
            // Longest match goes on to the first error, unless a callback bumps past it.
            None => scanner
                .cursor
                .simple(spec, input, false)
                .unwrap_or(Next::End),
        };
        match next {
            Next::Act(action) => scanner.perform(action, |item, span| {
                item.map(|token| tokens.push((token, span)))
            })?,
            Next::Fail(error) => return Err(error.into()),
            Next::End | Next::Retry => return Ok(tokens),
        }
    }
}
