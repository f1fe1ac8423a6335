//! One interface to all the generated lexers, so that the checks are compiled once.

#![allow(
    clippy::duplicated_attributes,
    reason = "it takes two skips of one mode for duplicates"
)]

use std::io::Read;

use posix_lex::__private::{Action, Cursor, Derived, ModeId, Tuning};
use posix_lex::{Engine, Error, Lexer, Scanner, Span};
use support::corners::{Path, Probe};
use support::lexer::Effect;
use support::parse::Field;

/// What a token holds.
#[derive(Clone, Debug, PartialEq)]
pub struct Described {
    pub rule: usize,
    /// Sorted by name, and then in the order of the `Vec`.
    pub fields: Vec<Field>,
    pub text: Option<Vec<u8>>,
}

impl Described {
    fn new(rule: usize) -> Self {
        Self {
            rule,
            fields: Vec::new(),
            text: None,
        }
    }

    fn field<'a>(mut self, name: &'static str, spans: impl IntoIterator<Item = &'a Span>) -> Self {
        self.fields
            .extend(spans.into_iter().cloned().map(|span| Field { name, span }));
        self
    }

    fn text(self, text: impl AsRef<[u8]>) -> Self {
        Self {
            text: Some(text.as_ref().into()),
            ..self
        }
    }
}

trait Describe {
    fn describe(&self) -> Described;
}

/// An item, and the span that the lexer reports with it.
#[derive(Clone, Debug, PartialEq)]
pub struct Seen {
    pub item: Result<Described, Error>,
    pub span: Span,
}

impl Seen {
    fn new(item: Result<impl Describe, Error>, span: Span) -> Self {
        let item = item.map(|token| token.describe());
        Self { item, span }
    }
}

/// A scanner of any of the generated lexers.
pub trait Driven<'s> {
    fn next(&mut self) -> Option<Seen>;
    fn peek(&mut self) -> Option<Result<Described, Error>>;
    fn span(&self) -> Span;
    fn bump(&mut self, len: usize);
    fn shorten(&mut self, len: usize);
    fn relex(&mut self, mode: usize) -> Option<Result<Described, Error>>;
    fn mode(&self) -> usize;
    fn apply(&mut self, effect: Effect) -> bool;
    fn cloned(&self) -> Box<dyn Driven<'s> + 's>;
    /// Morphs into the lexer of [`Subject::next`].
    fn morphed(self: Box<Self>) -> Box<dyn Driven<'s> + 's>;
}

trait Generated<'s>: Lexer<'s, Extras = (), Error = Error> + Describe + Clone + 's {
    type Next: Generated<'s, Source = Self::Source>;
}

impl<'s, T: Generated<'s>> Driven<'s> for Scanner<'s, T> {
    fn next(&mut self) -> Option<Seen> {
        Some(Seen::new(Iterator::next(self)?, self.span()))
    }

    fn peek(&mut self) -> Option<Result<Described, Error>> {
        Some(self.peek()?.clone().map(|token| token.describe()))
    }

    fn span(&self) -> Span {
        self.span()
    }

    fn bump(&mut self, len: usize) {
        self.bump(len);
    }

    fn shorten(&mut self, len: usize) {
        self.shorten(len);
    }

    fn relex(&mut self, mode: usize) -> Option<Result<Described, Error>> {
        Some(self.relex(T::__MODES[mode])?.map(|token| token.describe()))
    }

    fn mode(&self) -> usize {
        T::__MODES
            .iter()
            .position(|&mode| mode == self.mode())
            .unwrap()
    }

    fn apply(&mut self, effect: Effect) -> bool {
        match effect {
            Effect::Push(mode) => self.push_mode(T::__MODES[mode]),
            Effect::Switch(mode) => self.switch_mode(T::__MODES[mode]),
            Effect::Pop => return self.pop_mode().is_some(),
        }
        true
    }

    fn cloned(&self) -> Box<dyn Driven<'s> + 's> {
        Box::new(self.clone())
    }

    fn morphed(self: Box<Self>) -> Box<dyn Driven<'s> + 's> {
        Box::new(self.morph::<T::Next>())
    }
}

/// The form of a lexer's direct path.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Paths {
    Masks,
    States,
    InlinedStates,
}

impl Paths {
    fn of<T: Derived>() -> Self {
        match (T::__HAS_MASKS, T::__IS_SMALL) {
            (true, _) => Self::Masks,
            (false, false) => Self::States,
            (false, true) => Self::InlinedStates,
        }
    }
}

/// The path that takes the first token of `probe`.
fn path<T: Derived>(probe: &Probe) -> Path {
    let (input, mode) = (probe.text.as_bytes(), ModeId::new(probe.mode));
    let mut cursor = Cursor::new(0);
    if cursor.glance::<T>(input, mode) != Action::NONE {
        Path::Masks
    } else if cursor.scan::<T>(input, mode) >= Action::SKIP {
        Path::States
    } else {
        Path::Simple
    }
}

/// A generated lexer.
pub struct Subject {
    /// The number of its grammar.
    pub index: u64,
    /// The number of the grammar that it morphs into.
    pub next: u64,
    pub engine: Engine,
    pub paths: Paths,
    pub path: fn(&Probe) -> Path,
    pub lexer: for<'s> fn(&'s [u8]) -> Box<dyn Driven<'s> + 's>,
    pub tokenize: fn(&[u8]) -> Result<Vec<Seen>, Error>,
    pub tokens: fn(&[u8], Tuning) -> Box<dyn crate::tokens::Kept>,
    pub read: fn(&mut dyn Read) -> Vec<Seen>,
    /// The items of a feed after each piece, and then after the end.
    pub feed: fn(&[&[u8]]) -> Vec<Vec<Seen>>,
}

pub trait Input {
    fn of(bytes: &[u8]) -> &Self;
}

impl Input for str {
    fn of(bytes: &[u8]) -> &Self {
        Self::from_utf8(bytes).unwrap()
    }
}

impl Input for [u8] {
    fn of(bytes: &[u8]) -> &Self {
        bytes
    }
}

macro_rules! subject {
    ($token:ident = $index:literal, $kind:ident, $next_token:ident = $next:literal) => {{
        #[allow(non_local_definitions)]
        impl<'s> Generated<'s> for $token<'s> {
            type Next = $next_token<'s>;
        }
        Subject {
            index: $index,
            next: $next,
            engine: $token::engine(),
            paths: Paths::of::<$token>(),
            path: path::<$token>,
            lexer: |input| Box::new($token::lexer(Input::of(input))),
            tokenize: |input| {
                let tokens = $token::tokenize(Input::of(input))?.into_iter();
                Ok(tokens
                    .map(|(token, span)| Seen::new(Ok(token), span))
                    .collect())
            },
            tokens: crate::tokens::kept::<$kind>,
            read: |input| {
                let mut all = Vec::new();
                let Ok(()) =
                    $token::reader(input)
                        .lookahead(16)
                        .try_for_each_token(|item, span| {
                            all.push(Seen::new(item, span));
                            Ok::<(), std::convert::Infallible>(())
                        });
                all
            },
            feed: |pieces| {
                let mut feed = posix_lex::Feed::<$token>::new();
                let take = |piece: Option<&&[u8]>| {
                    match piece {
                        Some(piece) => feed.push(piece),
                        None => feed.finish(),
                    }
                    let next = || feed.next_token().map(|(item, span)| Seen::new(item, span));
                    std::iter::from_fn(next).collect()
                };
                pieces.iter().map(Some).chain([None]).map(take).collect()
            },
        }
    }};
}

include!(concat!(env!("OUT_DIR"), "/lexers.rs"));
