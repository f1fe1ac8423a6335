//! [`Lexer::tokenize`](crate::Lexer::tokenize): longest match where that meets no error, and else a search
//! for the split.

use alloc::vec::Vec;

use posix_lex_core::automaton::Machine;
use posix_lex_core::scan::{Match, Splitter};

use crate::act::{Host, Next};
use crate::split::{Action, Cursor, Piece, Split};
use crate::{AnyLexer, Scanner, Span};

pub(crate) fn tokenize<'s, T: AnyLexer<'s>>(
    mut scanner: Scanner<'s, T>,
) -> Result<Vec<(T, Span)>, T::Error> {
    let spec = T::__SPEC;
    scanner.pass_unmatched_bom();
    let expected = if spec.modes.len() > 1 {
        Some(0)
    } else {
        count_greedily(&scanner)
    };
    let Some(expected) = expected else {
        return match spec.tables() {
            Some(mut tables) => split(scanner, &mut tables),
            None => split(scanner, &mut *spec.engine().automaton()),
        };
    };
    let mut tokens = Vec::with_capacity(expected);
    while let Some(item) = scanner.next() {
        tokens.push((item?, scanner.span()));
    }
    Ok(tokens)
}

/// How many pieces longest match finds, if it gets through the input. No callback runs.
fn count_greedily<'s, T: AnyLexer<'s>>(scanner: &Scanner<'s, T>) -> Option<usize> {
    let (task, mut cursor, mut count) = (scanner.task(), Cursor::new(0), 0);
    loop {
        match cursor.split::<T>(&task) {
            Split::Match(action) => count += usize::from(action != Action::SKIP),
            Split::Gap(_) => return None,
            Split::End | Split::Starved => return Some(count),
        }
    }
}

fn split<'s, T: AnyLexer<'s>>(
    mut scanner: Scanner<'s, T>,
    machine: &mut impl Machine,
) -> Result<Vec<(T, Span)>, T::Error> {
    let mut splitter = Splitter::new(scanner.input());
    let mut tokens = Vec::new();
    loop {
        let start = scanner.cursor.piece.end;
        scanner.cursor.piece = Piece::empty(start);
        let next = match splitter.choose(machine, start) {
            Some(Match { rule, end }) => {
                let action = T::__SPEC.action(rule);
                scanner.cursor.piece = Piece { action, start, end };
                Next::Act(action)
            }
            // Longest match goes on to the first error, unless a callback bumps past it.
            None => scanner.resolve(),
        };
        let step = match next {
            Next::Act(action) => scanner.perform(action),
            Next::Fail(error) => return Err(error),
            Next::End => return Ok(tokens),
        };
        scanner.deliver(step, |item, span| {
            item.map(|token| tokens.push((token, span)))
        })?;
    }
}
