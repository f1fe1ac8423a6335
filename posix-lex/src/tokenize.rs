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
    if spec.modes.len() > 1 {
        return collect(&mut scanner, 0);
    }
    if spec.has_callbacks {
        // They may run only on the split that is chosen, so it must be known first.
        if let Some(count) = count_greedily(&scanner) {
            return collect(&mut scanner, count);
        }
    } else if let Ok(tokens) = collect(&mut scanner, 0) {
        return Ok(tokens);
    }
    let mut scanner = Scanner::with_extras(scanner.source(), scanner.extras);
    scanner.pass_unmatched_bom();
    match spec.tables() {
        Some(mut tables) => split(scanner, &mut tables),
        None => split(scanner, &mut *spec.engine().automaton()),
    }
}

/// The tokens of longest match, of which about `count` are expected.
#[inline(never)]
fn collect<'s, T: AnyLexer<'s>>(
    scanner: &mut Scanner<'s, T>,
    count: usize,
) -> Result<Vec<(T, Span)>, T::Error> {
    let mut tokens = Vec::with_capacity(count);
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
