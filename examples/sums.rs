//! Works out `let` statements with a chumsky parser. It reads the kinds of `Tokens`, so its errors can say
//! "expected `;`", and asks for a token's field only where it needs one.
//!
//! ```text
//! cargo run --example sums [FILE]
//! ```

mod common;
#[path = "common/document.rs"]
mod document;

use std::collections::HashMap;
use std::process::ExitCode;

use chumsky::error::{RichPattern, RichReason};
use chumsky::extra::{Full, SimpleState};
use chumsky::prelude::*;
use document::Document;
use posix_lex::{Lexer, Location, Piece, Span, Tokens};

/// The parser recurses, so brackets may nest only so deep.
const MAX_DEPTH: usize = 50;

#[derive(Lexer)]
#[lexer(kind = Kind, skip r"\s+", skip r"#[^\r\n]*")]
enum Token {
    #[token("let")]
    Let,
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")]
    Name,
    #[regex(r"[0-9]+(\.[0-9]+)?")]
    Number(f64),
    #[token("=")]
    Equals,
    #[token(";")]
    Semicolon,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Times,
    #[token("/")]
    Over,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
}

struct Mistake {
    at: usize,
    message: String,
}

/// The tokens without the skips. chumsky's spans are indices of these.
struct Program<'s> {
    text: &'s str,
    tokens: Tokens<Kind>,
    kinds: Vec<Kind>,
    /// The index in `tokens` of each.
    indices: Vec<usize>,
}

struct Binding<'s> {
    name: &'s str,
    value: f64,
}

type Extra<'s> = Full<Rich<'s, Kind>, SimpleState<HashMap<&'s str, f64>>, ()>;

impl<'s> Program<'s> {
    fn new(text: &'s str) -> Result<Self, Mistake> {
        let tokens = Tokens::<Kind>::new(text);
        let (mut kinds, mut indices, mut depth) = (Vec::new(), Vec::new(), 0usize);
        for (index, (piece, span)) in tokens.iter().enumerate() {
            let mistake = |message| {
                Err(Mistake {
                    at: span.start,
                    message,
                })
            };
            let kind = match piece {
                Piece::Token(kind) => kind,
                Piece::Skip => continue,
                Piece::Error => return mistake(format!("unexpected {:?}", &text[span.clone()])),
            };
            depth = (depth + usize::from(kind == Kind::Open))
                .saturating_sub((kind == Kind::Close).into());
            if depth > MAX_DEPTH {
                return mistake(format!("brackets nest more than {MAX_DEPTH} deep"));
            }
            kinds.push(kind);
            indices.push(index);
        }
        Ok(Self {
            text,
            tokens,
            kinds,
            indices,
        })
    }

    /// Where the first token of `span` lies in the text.
    fn place(&self, span: SimpleSpan) -> Span {
        let piece = self
            .indices
            .get(span.start)
            .and_then(|&index| self.tokens.get(index));
        piece.map_or(self.text.len()..self.text.len(), |(_, span)| span)
    }

    fn parser(&'s self) -> impl Parser<'s, &'s [Kind], Vec<Binding<'s>>, Extra<'s>> {
        let name = just::<_, _, Extra>(Kind::Name)
            .to_span()
            .map(|span| &self.text[self.place(span)]);
        let number = just(Kind::Number).try_map(|_, span: SimpleSpan| {
            match self.tokens.token(self.text, self.indices[span.start]) {
                Some(Ok(Token::Number(value))) => Ok(value),
                _ => Err(Rich::custom(span, "this number cannot be read")),
            }
        });
        let known = name.validate(|name, extra, errors| {
            extra.state().get(name).copied().unwrap_or_else(|| {
                errors.emit(Rich::custom(extra.span(), format!("`{name}` has no value")));
                f64::NAN
            })
        });
        let sum = recursive(|sum| {
            let atom = choice((
                number,
                known,
                sum.delimited_by(just(Kind::Open), just(Kind::Close)),
            ));
            let signed = just(Kind::Minus)
                .repeated()
                .foldr(atom, |_, value: f64| -value);
            let factors = one_of([Kind::Times, Kind::Over])
                .then(signed.clone())
                .repeated();
            let product = signed.foldl(factors, apply);
            let terms = one_of([Kind::Plus, Kind::Minus])
                .then(product.clone())
                .repeated();
            product.foldl(terms, apply)
        });
        let statement = (just(Kind::Let)
            .ignore_then(name)
            .then_ignore(just(Kind::Equals)))
        .then(sum.then_ignore(just(Kind::Semicolon)))
        .map_with(|(name, value), extra| {
            extra.state().insert(name, value);
            Binding { name, value }
        });
        statement.repeated().collect()
    }

    fn run(&'s self) -> Result<Vec<Binding<'s>>, Mistake> {
        let parsed = self
            .parser()
            .parse_with_state(&self.kinds, &mut SimpleState::default());
        parsed.into_result().map_err(|errors| Mistake {
            at: self.place(*errors[0].span()).start,
            message: message(errors[0].reason()),
        })
    }
}

fn apply(left: f64, (operator, right): (Kind, f64)) -> f64 {
    match operator {
        Kind::Plus => left + right,
        Kind::Minus => left - right,
        Kind::Times => left * right,
        _ => left / right,
    }
}

fn message(reason: &RichReason<'_, Kind>) -> String {
    match reason {
        RichReason::Custom(message) => message.clone(),
        RichReason::ExpectedFound { expected, found } => {
            let kinds = expected.iter().filter_map(|pattern| match pattern {
                RichPattern::Token(kind) => Some(**kind),
                _ => None,
            });
            let mut kinds = Vec::from_iter(kinds);
            kinds.sort();
            let expected = Vec::from_iter(kinds.iter().map(Kind::to_string)).join(" or ");
            let found = found
                .as_ref()
                .map_or("the end".into(), |kind| kind.to_string());
            format!("expected {expected}, found {found}")
        }
    }
}

fn main() -> ExitCode {
    common::run(|out| {
        let Document { name, text } =
            Document::from_arguments(include_str!("samples/sample.sums"))?;
        let located =
            |Mistake { at, message }| format!("{name}:{}: {message}", Location::of(&*text, at));
        let program = Program::new(&text).map_err(located)?;
        for Binding { name, value } in program.run().map_err(located)? {
            writeln!(out, "{name} = {value}")?;
        }
        Ok(())
    })
}
