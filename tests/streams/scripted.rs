//! Lexers with every feature, whose callbacks do what a seed says, and the check of a stream against `lexer`.
//! The fuzz target `streams` uses this too.

use std::collections::VecDeque;
use std::fmt::Debug;
use std::io::{self, Read};

use fastrand::Rng;
use posix_lex::{Error, ErrorKind, Feed, Filter, Lexer, Location, Scanner, Span};

/// What inputs are made of.
pub const WORDS: [&str; 18] = [
    "a", "b", "é", " ", "(", "1", ".", "\"", "=", "!", "=", "\n", "\r", "#", "?", ";", "🦀",
    "\u{FEFF}",
];

/// One input, and how to stream it.
#[derive(Clone, Debug)]
pub struct Case<'a> {
    pub input: &'a str,
    /// The lengths of the pieces, which add up to that of the input.
    pub lens: Vec<usize>,
    /// Decides what the callbacks do, and when the consumer stops.
    pub seed: u64,
    pub lookahead: Option<usize>,
    pub limit: Option<usize>,
}

impl Case<'_> {
    fn pieces(&self) -> VecDeque<&[u8]> {
        let mut rest = self.input.as_bytes();
        let pieces = self.lens.iter().map(|&len| rest.split_off(..len).unwrap());
        pieces.filter(|piece| !piece.is_empty()).collect()
    }

    /// Checks every lexer, and returns how many streams ended in a limit.
    pub fn check(&self) -> usize {
        let checks = [copied::check, cloned::check, lazy::check, unique::check];
        checks.iter().map(|check| check(self)).sum()
    }
}

/// An item as it prints, since it may borrow from the stream.
#[derive(Debug, PartialEq)]
struct Seen {
    item: Result<String, Error>,
    span: Span,
}

impl Seen {
    fn new(item: Result<impl Debug, Error>, span: Span) -> Self {
        let item = item.map(|token| format!("{token:?}"));
        Self { item, span }
    }
}

/// Compares a stream's items with those of `lexer`, and returns whether they end in a limit.
fn is_cut_short(case: &Case, can_undo: bool, streamed: &[Seen], lexed: &[Seen]) -> bool {
    let last = streamed.last().and_then(|last| last.item.as_ref().err());
    let Some(limit) = last.filter(|error| error.kind() == ErrorKind::BufferLimit) else {
        assert_eq!(streamed, lexed, "{case:?}");
        return false;
    };
    match limit.detail() {
        Some("`lookahead`") => assert!(!can_undo, "{case:?}"),
        _ => assert!(
            case.limit.is_some_and(|most| limit.span().len() >= most),
            "{case:?}"
        ),
    }
    assert!(
        lexed.starts_with(&streamed[..streamed.len() - 1]),
        "{case:?}: {streamed:?}"
    );
    true
}

struct Reads<'a>(VecDeque<&'a [u8]>);

impl Read for Reads<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.0.front().is_some_and(|piece| piece.is_empty()) {
            self.0.pop_front();
        }
        self.0.front_mut().map_or(Ok(0), |piece| piece.read(buffer))
    }
}

/// The next choice of a script. All that a callback has seen is mixed into it, so whatever is lost or doubled
/// changes the items that follow, and the last state.
fn choose(state: &mut u64, seen: impl Debug, choices: u8) -> u8 {
    for byte in format!("{seen:?}").bytes() {
        *state = (*state ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
    }
    Rng::with_seed(*state).u8(..choices)
}

#[derive(Debug, PartialEq)]
struct Unique([u64; 1]);

macro_rules! scripted {
    ($module:ident, $extras:ty, $can_undo:literal, $new:expr, [$($state:tt)?], [$($option:tt)*]) => {
        mod $module {
            use super::*;

            #[derive(Lexer, Clone, Debug, PartialEq)]
            #[lexer(extras = $extras, modes(Code, Text), error(Error, recover) $($option)*)]
            #[lexer(skip " +", skip(";[^\n]*\n", |s| s.extras$(.$state)?[0] ^= 1))]
            enum Token<'s> {
                #[regex(r"[abé]+(?=[ \n]*\()")]
                Call(&'s str),
                #[regex("[abé]+")]
                #[regex("[^\"=(]+", mode = Text)]
                Word(&'s str),
                #[regex(r"(?m)^#")]
                #[regex(r"\A\?")]
                Anchored,
                #[regex(r"#(?<last>1)\b|#(?<inner>1)")]
                Tagged { last: Option<u8>, inner: Option<u8> },
                #[regex(r"(?<whole>1+)(\.(?<parts>1+))*")]
                Number(u8, Vec<&'s str>),
                #[token("(")]
                #[token("(", mode = Text, push = Code)]
                Open,
                #[token("\"", push = Text)]
                #[token("\"", mode = Text, pop)]
                #[token("..", pop)]
                Quote,
                #[regex("\r|\n", |s| s.end_location())]
                Break(Location),
                #[regex("=|!+", mode(Code, Text), act)]
                Acted(&'s str),
                #[eof(|s| s.emit(Token::Open))]
                End,
            }

            fn choice<'s>(s: &mut Scanner<'s, Token<'s>>, seen: impl Debug, choices: u8) -> u8 {
                choose(&mut s.extras$(.$state)?[0], seen, choices)
            }

            fn act<'s>(s: &mut Scanner<'s, Token<'s>>) -> Result<Filter<&'s str>, Error> {
                loop {
                    match choice(s, s.span(), 14) {
                        0 => s.bump(1),
                        1 => s.bump(3),
                        2 | 3 => {
                            let peeked = format!("{:?}", s.peek());
                            choice(s, peeked, 1);
                        }
                        4 => s.emit(Token::Word(s.slice())),
                        5 => s.emit(Token::Number(0, vec![s.slice(), "static"])),
                        6 => _ = choice(s, s.remainder().chars().next(), 1),
                        7 => s.bump(s.remainder().find('\n').unwrap_or(s.remainder().len())),
                        8 => s.push_mode(TokenMode::Text),
                        9 => _ = choice(s, s.location(), 1),
                        10 => return Ok(Filter::Skip),
                        11 => return Err(Error::new(ErrorKind::Rejected, s.span())),
                        _ => return Ok(Filter::Emit(s.slice())),
                    }
                }
            }

            fn recover<'s>(error: Error, s: &mut Scanner<'s, Token<'s>>) -> Error {
                if error.kind() != ErrorKind::BufferLimit && choice(s, &error, 4) == 0 {
                    s.bump(2);
                }
                error
            }

            pub fn check(case: &Case) -> usize {
                let new: fn(u64) -> $extras = $new;
                let mut scanner = Token::lexer_with_extras(case.input, new(case.seed));
                let (mut lexed, mut locations) = (Vec::new(), Vec::new());
                while let Some(item) = scanner.next() {
                    lexed.push(Seen::new(item, scanner.span()));
                    locations.push(scanner.location());
                }
                // A script reads one character, and without a clone it cannot be made to wait for that.
                let lookahead = case.lookahead.map(|bytes| bytes.max(usize::from(!$can_undo)));
                let mut rng = Rng::with_seed(case.seed);

                let mut feed = Feed::<Token>::with_extras(new(case.seed));
                feed = lookahead.into_iter().fold(feed, Feed::lookahead);
                feed = case.limit.into_iter().fold(feed, Feed::buffer_limit);
                let (mut fed, mut pieces) = (Vec::new(), case.pieces());
                while !feed.is_over() {
                    match pieces.pop_front() {
                        Some(piece) => feed.push(piece),
                        None => feed.finish(),
                    }
                    while rng.u8(..8) > 0 && let Some((item, span)) = feed.next_token() {
                        let seen = Seen::new(item, span);
                        // Whether an empty token after a CR is on the next line is not known until the next byte.
                        if !seen.span.is_empty() && lexed.get(fed.len()) == Some(&seen) {
                            assert_eq!(feed.location(), locations[fed.len()], "{case:?}");
                        }
                        fed.push(seen);
                    }
                }

                let mut reader = Token::reader_with_extras(Reads(case.pieces()), new(case.seed));
                reader = lookahead.into_iter().fold(reader, |it, bytes| it.lookahead(bytes));
                reader = case.limit.into_iter().fold(reader, |it, bytes| it.buffer_limit(bytes));
                let mut read = Vec::new();
                while let Err(span) = reader.try_for_each_token(|item, span| {
                    read.push(Seen::new(item, span.clone()));
                    if rng.u8(..3) == 0 { Err(span) } else { Ok(()) }
                }) {
                    assert_eq!(reader.span(), span, "{case:?}");
                }

                // Extras that own memory are not cloned for ever for a callback that has had its lookahead.
                let is_spared = std::mem::needs_drop::<$extras>() && lookahead > Some(0);
                let undoes = $can_undo && !is_spared;
                // Set on a reader, the lookahead is also a limit.
                let ends = [(fed, feed.extras(), undoes), (read, reader.extras(), undoes && lookahead.is_none())];
                let is_short = |(items, extras, undoes): &(Vec<Seen>, &mut $extras, bool)| {
                    let is_short = is_cut_short(case, *undoes, items, &lexed);
                    assert!(is_short || **extras == scanner.extras, "{case:?}");
                    is_short
                };
                ends.iter().filter(|end| is_short(end)).count()
            }
        }
    };
}

scripted!(copied, [u64; 1], true, |seed| [seed], [], []);
scripted!(cloned, Vec<u64>, true, |seed| vec![seed], [], [, skip_bom]);
scripted!(lazy, [u64; 1], true, |seed| [seed], [], [, engine = derivatives]);
scripted!(unique, Unique, false, |seed| Unique([seed]), [0], []);
