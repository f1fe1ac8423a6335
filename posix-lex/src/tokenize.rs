//! [`Lexer::tokenize`](crate::Lexer::tokenize): longest match where that meets no error, and else a search
//! for the split.

use alloc::vec::Vec;
use core::mem::replace;

use posix_lex_core::automaton::Machine;
use posix_lex_core::scan::{Match, Splitter};

use crate::act::{Host, Next, Step, is_plain};
use crate::split::{Action, Piece, Split};
use crate::{AnyLexer, Scanner, Span};

type Tokens<T> = Vec<(T, Span)>;

pub(crate) fn tokenize<'s, T: AnyLexer<'s>>(
    mut scanner: Scanner<'s, T>,
) -> Result<Tokens<T>, T::Error> {
    let spec = T::__SPEC;
    scanner.pass_unmatched_bom();
    // The rules for the rest of the input would depend on the split.
    if spec.modes.len() > 1 || T::__HAS_CONDITIONS && spec.has_callbacks {
        return collect(&mut scanner, Vec::new());
    }
    if spec.has_callbacks {
        // They may run only on the split that is chosen, so it must be known first.
        if let Some(draft) = Draft::new(&mut scanner) {
            return draft.complete(&mut scanner);
        }
    } else if let Ok(tokens) = collect(&mut scanner, Vec::new()) {
        return Ok(tokens);
    }
    let mut scanner = Scanner::with_extras(scanner.source(), scanner.extras);
    scanner.pass_unmatched_bom();
    let failed = scanner.task().failed;
    match spec.tables_for(failed) {
        Some(mut tables) => split(scanner, &mut tables),
        None => {
            let mut lazy = spec.engine().automaton();
            lazy.turn_off(spec.off(failed));
            split(scanner, &mut *lazy)
        }
    }
}

/// `tokens`, and then the rest by longest match.
#[inline(never)]
fn collect<'s, T: AnyLexer<'s>>(
    scanner: &mut Scanner<'s, T>,
    mut tokens: Tokens<T>,
) -> Result<Tokens<T>, T::Error> {
    while let Some(item) = scanner.next() {
        tokens.push((item?, scanner.span()));
    }
    Ok(tokens)
}

/// What longest match finds if no callback runs.
struct Draft<T> {
    /// The tokens that only name a variant or wrap their text.
    plain: Tokens<T>,
    deferred: Vec<Deferred>,
}

/// A piece whose action may run the user's code.
struct Deferred {
    /// The plain tokens between the last such piece and this one.
    after: usize,
    piece: Piece,
}

impl<'s, T: AnyLexer<'s>> Draft<T> {
    /// Moves `scanner` to the end of the input, if longest match gets there.
    #[inline(never)]
    fn new(scanner: &mut Scanner<'s, T>) -> Option<Self> {
        let (mut plain, mut deferred, mut placed) = (Vec::new(), Vec::new(), 0);
        let task = scanner.task();
        loop {
            match scanner.cursor.split::<T>(&task) {
                Split::Match(action) if is_plain::<T>(action) => {
                    plain.push((scanner.plain(action), scanner.span()));
                }
                Split::Match(Action::SKIP) => {}
                Split::Match(_) => deferred.push(Deferred {
                    after: plain.len() - replace(&mut placed, plain.len()),
                    piece: scanner.cursor.piece,
                }),
                Split::Gap(_) => return None,
                Split::End | Split::Starved => return Some(Self { plain, deferred }),
            }
        }
    }

    /// Runs the deferred actions. Once one has bumped, peeked or emitted, the rest is lexed afresh.
    fn complete(self, scanner: &mut Scanner<'s, T>) -> Result<Tokens<T>, T::Error> {
        let end = scanner.cursor.piece;
        let mut tokens = Vec::with_capacity(self.plain.len() + self.deferred.len());
        let mut plain = self.plain.into_iter();
        scanner.cursor.window.clear();
        for Deferred { after, piece } in self.deferred {
            tokens.extend(plain.by_ref().take(after));
            scanner.cursor.piece = piece;
            match scanner.perform(piece.action) {
                Step::Emit(token) => tokens.push((token, scanner.span())),
                Step::Fail(error) => return Err(error),
                Step::Skip => {}
            }
            if scanner.cursor.piece != piece || scanner.has_queued() {
                return collect(scanner, tokens);
            }
        }
        tokens.extend(plain);
        scanner.cursor.piece = end;
        collect(scanner, tokens)
    }
}

fn split<'s, T: AnyLexer<'s>>(
    mut scanner: Scanner<'s, T>,
    machine: &mut impl Machine,
) -> Result<Tokens<T>, T::Error> {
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
