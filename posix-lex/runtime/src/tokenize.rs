//! [`Lexer::tokenize`](crate::Lexer::tokenize): longest match where that meets no error, and else a search
//! for the split.

use alloc::vec::Vec;

use posix_lex_core::automaton::Machine;
use posix_lex_core::scan::{Match, Splitter};

use crate::act::{Host, Next, Step, is_plain};
use crate::split::{Action, Piece, Rests, Split};
use crate::{AnyLexer, Scanner, Span};

type Tokens<T> = Vec<(T, Span)>;

/// A draft starts with room for source code of the usual density, but for no more tokens than `MAX_GUESS`.
const BYTES_PER_TOKEN: usize = 6;
const MAX_GUESS: usize = 1 << 16;

pub(crate) fn tokenize<'s, T: AnyLexer<'s>>(
    mut scanner: Scanner<'s, T>,
) -> Result<Tokens<T>, T::Error> {
    let spec = T::__SPEC;
    scanner.pass_unmatched_bom();
    // The rules for the rest of the input would depend on the split.
    if spec.modes.len() > 1 || T::__HAS_CONDITIONS && spec.has_callbacks {
        return collect(&mut scanner, Vec::new());
    }
    let mut draft = None;
    if spec.has_callbacks {
        // They may run only on the split that is chosen, so it must be known first.
        let draft = draft.insert(Draft::new(&mut scanner));
        if draft.is_whole {
            let tokens = draft.run(&mut scanner)?;
            return collect(&mut scanner, tokens);
        }
    } else if let Ok(tokens) = collect(&mut scanner, Vec::new()) {
        return Ok(tokens);
    }
    let failed = scanner.task().failed;
    let rests = spec.rests(scanner.input(), failed);
    let tokens = match draft {
        // With no split at all, longest match stands until a callback moves on.
        Some(mut draft) if rests.as_ref().is_some_and(|rests| !rests.may_lex(0)) => {
            draft.run(&mut scanner)?
        }
        _ => {
            scanner = Scanner::with_extras(scanner.source(), scanner.extras);
            scanner.pass_unmatched_bom();
            Vec::new()
        }
    };
    if let Some(mut tables) = spec.tables_for(failed) {
        split(scanner, &mut tables, rests, tokens)
    } else if T::__TAKES_DERIVATIVES {
        let mut lazy = T::__PATTERNS().runner().automaton();
        lazy.turn_off(spec.off(failed));
        split(scanner, &mut *lazy, rests, tokens)
    } else {
        unreachable!("without conditions the tables always serve")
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
    /// Where the last piece ends.
    end: usize,
    /// Whether that is the end of the input.
    is_whole: bool,
}

/// A piece whose action may run the user's code.
struct Deferred {
    /// How many plain tokens come before it.
    after: usize,
    piece: Piece,
}

impl<'s, T: AnyLexer<'s>> Draft<T> {
    /// Moves `scanner` as far as longest match gets.
    #[inline(never)]
    fn new(scanner: &mut Scanner<'s, T>) -> Self {
        let task = scanner.task();
        let guess = (task.input.len() / BYTES_PER_TOKEN).min(MAX_GUESS);
        let (mut plain, mut deferred) = (Vec::with_capacity(guess), Vec::new());
        let is_whole = loop {
            match scanner.cursor.split::<T>(&task) {
                Split::Match(action) if is_plain::<T>(action) => {
                    plain.push((scanner.plain(action), scanner.span()));
                }
                Split::Match(Action::SKIP) => {}
                Split::Match(_) => deferred.push(Deferred {
                    after: plain.len(),
                    piece: scanner.cursor.piece,
                }),
                Split::Gap(_) => break false,
                Split::End | Split::Starved => break true,
            }
        };
        Self {
            plain,
            deferred,
            end: scanner.cursor.piece.start,
            is_whole,
        }
    }

    /// Runs the deferred actions, until one leaves the draft. The rest must be lexed afresh.
    fn run(&mut self, scanner: &mut Scanner<'s, T>) -> Result<Tokens<T>, T::Error> {
        let count = self.plain.len();
        let mut tokens = Vec::with_capacity(count + self.deferred.len());
        let (mut plain, mut deferred) = (self.plain.drain(..), self.deferred.as_slice());
        scanner.cursor.window.clear();
        while let Some(&Deferred { after, piece }) = deferred.split_off_first() {
            let due = after + plain.len() - count;
            tokens.extend(plain.by_ref().take(due));
            scanner.cursor.piece = piece;
            match scanner.perform(piece.action) {
                Step::Emit(token) => tokens.push((token, scanner.span())),
                Step::Fail(error) => return Err(error),
                Step::Skip => {}
            }
            if scanner.has_queued() {
                return Ok(tokens);
            }
            if scanner.cursor.piece.end != piece.end {
                // The draft holds again if the callback has moved to the end of one of its pieces.
                let (end, stream_end) = (scanner.cursor.piece.end, scanner.span().end);
                let passed = (plain.as_slice()).partition_point(|(_, span)| span.end <= stream_end);
                let last = plain.by_ref().take(passed).last();
                let others;
                (others, deferred) =
                    deferred.split_at(deferred.partition_point(|other| other.piece.end <= end));
                if last.is_none_or(|(_, span)| span.end != stream_end)
                    && others.last().is_none_or(|other| other.piece.end != end)
                {
                    return Ok(tokens);
                }
                scanner.cursor.window.clear();
            }
        }
        tokens.extend(plain);
        scanner.cursor.piece = Piece::empty(self.end);
        Ok(tokens)
    }
}

/// `tokens`, and then those after which the rest lexes. Where there are none, longest match goes on to the first
/// error, unless a callback bumps past it.
fn split<'s, T: AnyLexer<'s>>(
    mut scanner: Scanner<'s, T>,
    machine: &mut impl Machine,
    rests: Option<Rests>,
    mut tokens: Tokens<T>,
) -> Result<Tokens<T>, T::Error> {
    let (task, mut splitter) = (scanner.task(), None);
    // Longest match has been found to go wrong in front of here.
    let mut doubted = 0;
    loop {
        while let Some(item) = scanner.queued().flatten() {
            tokens.push((item?, scanner.span()));
        }
        let start = scanner.cursor.piece.end;
        let longest = rests
            .as_ref()
            .filter(|_| start >= doubted)
            .and_then(|rests| {
                let split = scanner.cursor.split::<T>(&task);
                let end = scanner.cursor.piece.end;
                let is_sure =
                    rests.is_exact && !matches!(split, Split::Gap(_)) && rests.may_lex(end);
                if is_sure || !rests.may_lex(start) {
                    return Some(split);
                }
                doubted = end;
                None
            });
        let next = match longest {
            Some(Split::Match(action)) if is_plain::<T>(action) => {
                tokens.push((scanner.plain(action), scanner.span()));
                continue;
            }
            Some(Split::Match(action)) => Next::Act(action),
            Some(split) => scanner.settle(split),
            None => {
                let splitter = splitter.get_or_insert_with(|| {
                    Splitter::new(task.input).knowing(|at| rests.as_ref()?.lexes(at))
                });
                choose(&mut scanner, splitter.choose(machine, start), start)
            }
        };
        match next {
            Next::Act(action) => match scanner.perform(action) {
                Step::Emit(token) => tokens.push((token, scanner.span())),
                Step::Fail(error) => return Err(error),
                Step::Skip => {}
            },
            Next::Fail(error) => return Err(error),
            Next::End => return Ok(tokens),
        }
    }
}

/// Makes the token that the search has `found` at `start` the current piece, or else the longest match.
#[cold]
fn choose<'s, T: AnyLexer<'s>>(
    scanner: &mut Scanner<'s, T>,
    found: Option<Match>,
    start: usize,
) -> Next<T::Error> {
    scanner.cursor.piece = Piece::empty(start);
    scanner.cursor.window.clear();
    let Some(Match { rule, end }) = found else {
        return scanner.resolve();
    };
    let action = T::__SPEC.action(rule);
    scanner.cursor.piece = Piece { action, start, end };
    Next::Act(action)
}
