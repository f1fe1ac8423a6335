//! Reads a settings file with winnow, and prints each setting under its full name. The tokens go
//! into winnow's `TokenSlice` as they are, and its error's offset picks the span to report.
//!
//! ```text
//! cargo run --example settings [FILE]
//! ```

mod common;
#[path = "common/document.rs"]
mod document;

use std::io::{self, Write};
use std::process::ExitCode;

use posix_lex::{Lexer, Location, Span};
use winnow::combinator::{
    alt, cut_err, delimited, dispatch, eof, fail, opt, peek, preceded, repeat, terminated,
};
use winnow::error::{ContextError, StrContext, StrContextValue};
use winnow::prelude::*;
use winnow::stream::TokenSlice;
use winnow::token::any;

use crate::document::Document;

/// How deep sections and lists may nest. The parser recurses once for each.
const MAX_NESTING: usize = 32;

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(skip r"\s+", skip "#.*")]
enum Token<'s> {
    #[token("true", |_| true, ignore(ascii_case))]
    #[token("false", |_| false, ignore(ascii_case))]
    Switch(bool),
    #[regex(r"[\p{XID_Start}_][\p{XID_Continue}-]*")]
    Name(&'s str),
    #[regex("-?[0-9]+")]
    Number(i64),
    #[regex("(?<amount>[0-9]+)(?<unit>ms|s|min)")]
    Duration { amount: u32, unit: &'s str },
    #[regex(r#""(?<text>[^"\n]*)""#)]
    Text(&'s str),
    #[regex(r"[={}\[\],]")]
    Mark(char),
}

#[derive(Clone, Debug)]
enum Value<'s> {
    Plain(String),
    List(Vec<Value<'s>>),
    Section(Vec<Setting<'s>>),
}

#[derive(Clone, Debug)]
struct Setting<'s> {
    name: &'s str,
    value: Value<'s>,
}

type Tokens<'t, 's> = TokenSlice<'t, Token<'s>>;

fn expected(what: &'static str) -> StrContext {
    StrContext::Expected(StrContextValue::Description(what))
}

fn mark<'t, 's: 't>(mark: char) -> impl ModalParser<Tokens<'t, 's>, (), ContextError> {
    any.verify(move |token: &Token| *token == Token::Mark(mark))
        .void()
}

fn settings<'s>(input: &mut Tokens<'_, 's>, depth: usize) -> ModalResult<Vec<Setting<'s>>> {
    let name = any.verify_map(|token: &Token<'s>| match *token {
        Token::Name(name) => Some(name),
        _ => None,
    });
    let equals = mark('=').context(expected("`=`"));
    let value = cut_err((equals, |input: &mut _| value(input, depth)));
    repeat(
        0..,
        (name, value).map(|(name, ((), value))| Setting { name, value }),
    )
    .parse_next(input)
}

fn list<'s>(input: &mut Tokens<'_, 's>, depth: usize) -> ModalResult<Vec<Value<'s>>> {
    let mut items = Vec::new();
    while opt(mark(']')).parse_next(input)?.is_none() {
        let comma = alt((mark(','), peek(mark(']')))).context(expected("`,` or `]`"));
        items.push(terminated(|input: &mut _| value(input, depth), comma).parse_next(input)?);
    }
    Ok(items)
}

fn value<'s>(input: &mut Tokens<'_, 's>, depth: usize) -> ModalResult<Value<'s>> {
    let plain = |text| any.value(Value::Plain(text));
    dispatch! {peek(opt(any::<Tokens, _>));
        Some(Token::Switch(on)) => plain(on.to_string()),
        Some(Token::Number(number)) => plain(number.to_string()),
        Some(Token::Text(text)) => plain(format!("{text:?}")),
        Some(&Token::Duration { amount, unit }) => plain(format!("{} ms", milliseconds(amount, unit))),
        Some(Token::Mark('[' | '{')) if depth == MAX_NESTING => fail.context(expected("less nesting")),
        Some(Token::Mark('[')) => preceded(any, |input: &mut _| list(input, depth + 1)).map(Value::List),
        Some(Token::Mark('{')) => {
            let close = mark('}').context(expected("a name or `}`"));
            delimited(any, |input: &mut _| settings(input, depth + 1), close).map(Value::Section)
        },
        _ => fail.context(expected("a value")),
    }
    .parse_next(input)
}

fn milliseconds(amount: u32, unit: &str) -> u64 {
    u64::from(amount)
        * match unit {
            "min" => 60_000,
            "s" => 1_000,
            _ => 1,
        }
}

fn main() -> ExitCode {
    common::run(|out| {
        let Document { name, text } =
            Document::from_arguments(include_str!("samples/sample.conf"))?;
        let at = |offset: usize| format!("{name}:{}", Location::of(text.as_str(), offset).line);

        let lexed = Token::tokenize(&text).map_err(|error| {
            format!(
                "{}: {error:#}: {:?}",
                at(error.span().start),
                &text[error.span()]
            )
        })?;
        let (tokens, spans): (Vec<Token>, Vec<Span>) = lexed.into_iter().unzip();
        let parsed = terminated(
            |input: &mut _| settings(input, 0),
            eof.context(expected("a name")),
        )
        .parse(TokenSlice::new(&tokens))
        .map_err(|error| match spans.get(error.offset()) {
            Some(span) => format!(
                "{}: {}, found `{}`",
                at(span.start),
                error.inner(),
                &text[span.clone()]
            ),
            None => format!("{name}: {}, found the end", error.inner()),
        })?;
        Ok(parsed
            .iter()
            .try_for_each(|setting| print(setting.name, &setting.value, out))?)
    })
}

fn print(path: &str, value: &Value, out: &mut dyn Write) -> io::Result<()> {
    match value {
        Value::Plain(text) => writeln!(out, "{path} = {text}"),
        Value::List(items) => (items.iter().enumerate())
            .try_for_each(|(index, item)| print(&format!("{path}[{index}]"), item, out)),
        Value::Section(settings) => settings
            .iter()
            .try_for_each(|Setting { name, value }| print(&format!("{path}.{name}"), value, out)),
    }
}
