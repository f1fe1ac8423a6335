//! A complete JavaScript lexer, and the ways in which a parser drives one. Macros give both derives
//! the same rules, callbacks and loops.

mod callbacks;
mod drivers;
mod tokens;

pub use callbacks::{Payload, integer, regex_length, template_length};

/// A way to drive a lexer.
#[derive(Clone, Copy, PartialEq)]
pub enum Driving {
    /// `next` and `span` in a loop.
    Loop,
    /// `spanned`, collected into a `Vec`.
    Collect,
    /// A look at the next token before each one is taken.
    Peek,
    /// The same, through a clone of the scanner.
    Clone,
    /// A `morph` into each string and out of it.
    Morph,
    /// A mode for each string.
    Modes,
    /// All tokens, or the first error.
    Tokenize,
    /// The line and column of each token.
    Location,
}

/// The payload that stands for a token's line and column.
#[inline(always)]
pub fn place(line: usize, column: usize) -> u64 {
    ((line as u64) << 32) + column as u64
}

/// logos' twin. Where logos has no method for the job, this is what its user writes.
mod twin {
    use logos::Logos as _;

    use super::{Driving, place};
    use crate::{Contender, Seen, Sink, Text, contender};

    crate::javascript_lexers!(logos::Logos, logos, logos::Lexer, allow_greedy = true);
    crate::javascript_drivers!(logos::Lexer);

    pub fn contender(driving: Driving) -> Contender {
        match driving {
            Driving::Loop => contender!("logos", plain_loop),
            Driving::Collect => contender!("logos", collect),
            Driving::Peek => contender!("logos", peekable),
            Driving::Clone => contender!("logos", clone_ahead),
            Driving::Morph | Driving::Modes => contender!("logos", morph),
            Driving::Tokenize => contender!("logos", try_collect),
            Driving::Location => contender!("logos", count_lines),
        }
    }

    #[inline(never)]
    fn peekable<S: Sink>(text: &Text) -> S {
        let mut sink = S::default();
        for piece in text.pieces() {
            let mut tokens = whole::Token::lexer(piece).spanned().peekable();
            while let Some((token, span)) = tokens.next() {
                let is_call = matches!(tokens.peek(), Some((Ok(whole::Token::LParen), _)));
                sink.push(Seen::of(token).plus(is_call.into()), span);
            }
        }
        sink
    }

    #[inline(never)]
    fn try_collect<S: Sink>(text: &Text) -> S {
        let mut sink = S::default();
        for piece in text.pieces() {
            let items = whole::Token::lexer(piece).spanned();
            let tokens = items.map(|(token, span)| token.map(|token| (token, span)));
            crate::push_all(tokens.collect::<Result<_, _>>().ok(), &mut sink);
        }
        sink
    }

    /// Counts on from the token before, since comments and templates hold line breaks too.
    #[inline(never)]
    fn count_lines<S: Sink>(text: &Text) -> S {
        let mut sink = S::default();
        for piece in text.pieces() {
            let (mut counted, mut line, mut column) = (0, 1, 1);
            let mut lexer = whole::Token::lexer(piece);
            while let Some(token) = lexer.next() {
                let span = lexer.span();
                for &byte in &piece.as_bytes()[counted..span.start] {
                    if byte == b'\n' {
                        (line, column) = (line + 1, 1);
                    } else {
                        column += usize::from(byte & 0xC0 != 0x80);
                    }
                }
                counted = span.start;
                sink.push(Seen::of(token).plus(place(line, column)), span);
            }
        }
        sink
    }
}

/// logos' lexer, driven as `driving` says.
pub use twin::contender as logos;
