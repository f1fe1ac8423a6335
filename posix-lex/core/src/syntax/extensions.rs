//! Parses text with regex-syntax, which knows neither our extra groups nor repeated group names.
//!
//! Each such opening is rewritten as `(?:` and remembered. Whether an opening is real, or lies in a
//! class or a comment, is left to the parser: those that opened no group are put back, and the text
//! is parsed again.

use alloc::{
    format,
    string::{String, ToString},
    sync::Arc,
    vec::Vec,
};
use core::ops::Range;

use regex_syntax::ast::{self, Ast};

use super::{PatternError, PatternErrorKind, too_deep};
use crate::limits::{MAX_NESTING, MAX_PATTERN_LENGTH, MAX_REPETITION};

/// A kind of group that regex-syntax does not see.
#[derive(Clone, Debug)]
pub(super) enum Extension {
    /// `(?<name>p)`.
    Named(Arc<str>),
    /// `(?&name)`.
    Subpattern(String),
    /// `(?~p)`.
    Absent,
    /// `(?=p)`.
    FollowedBy,
    /// `(?!p)`.
    NotFollowedBy,
}

const PLAIN: &str = "(?:";

#[derive(Clone, Debug)]
struct Opening {
    extension: Extension,
    /// What was replaced, in the original text.
    original: Range<usize>,
    /// Where the replacement starts, in the rewritten text.
    rewritten: usize,
}

/// A pattern's text, before and after its extensions are rewritten.
#[derive(Debug)]
pub(super) struct Text {
    pub original: String,
    pub rewritten: String,
    openings: Vec<Opening>,
}

/// A pattern's syntax tree, whose spans are in the rewritten text.
#[derive(Debug)]
pub(super) struct Parsed {
    pub text: Text,
    pub ast: Ast,
}

impl Parsed {
    pub fn new(pattern: &str) -> Result<Self, PatternError> {
        if pattern.len() > MAX_PATTERN_LENGTH {
            let message = format!(
                "the pattern is longer than {MAX_PATTERN_LENGTH} bytes (MAX_PATTERN_LENGTH)"
            );
            return Err(
                PatternError::whole(PatternErrorKind::Limit, message, pattern)
                    .help("split it into several rules"),
            );
        }
        let text = Text::new(pattern, openings(pattern));
        let ast::WithComments { ast, comments } = text.parse()?;
        if text.openings.is_empty() {
            return Ok(Self { text, ast });
        }
        let groups = group_starts(&ast);
        let (real, inert): (Vec<_>, Vec<_>) = text
            .openings
            .iter()
            .cloned()
            .partition(|opening| groups.binary_search(&opening.rewritten).is_ok());
        if inert.is_empty() {
            return Ok(Self { text, ast });
        }
        for Opening {
            extension,
            original,
            rewritten,
        } in inert
        {
            let next = comments.partition_point(|comment| comment.span.end.offset <= rewritten);
            let commented = comments
                .get(next)
                .is_some_and(|comment| comment.span.start.offset <= rewritten);
            if let (Extension::Subpattern(name), false) = (extension, commented) {
                let message = "a subpattern cannot stand inside `[...]`";
                let span = original.start..original.end + 1;
                return Err(PatternError::new(
                    PatternErrorKind::Unsupported,
                    message,
                    pattern,
                    span,
                )
                .help(format!(
                    "write `([...]|(?&{name}))` to add it to the class; to leave it out, declare \
                     `subpattern(other = \"(?s).\", except = \"(?&{name})\")`"
                )));
            }
        }
        let text = Text::new(pattern, real);
        Ok(Self {
            ast: text.parse()?.ast,
            text,
        })
    }
}

impl Text {
    fn new(original: &str, mut openings: Vec<Opening>) -> Self {
        let mut rewritten = String::new();
        let mut copied = 0;
        for opening in &mut openings {
            rewritten.push_str(&original[copied..opening.original.start]);
            opening.rewritten = rewritten.len();
            rewritten.push_str(PLAIN);
            copied = opening.original.end;
        }
        rewritten.push_str(&original[copied..]);
        Self {
            original: original.into(),
            rewritten,
            openings,
        }
    }

    fn parse(&self) -> Result<ast::WithComments, PatternError> {
        let mut parser = ast::parse::ParserBuilder::new()
            .nest_limit(MAX_NESTING)
            .build();
        parser
            .parse_with_comments(&self.rewritten)
            .map_err(|error| self.explain(&error))
    }

    fn explain(&self, error: &ast::Error) -> PatternError {
        use PatternErrorKind::{Syntax, Unsupported};
        let span = error.span();
        match error.kind() {
            ast::ErrorKind::NestLimitExceeded(_) => too_deep(&self.original, self.range(span)),
            ast::ErrorKind::DecimalInvalid => self.too_many(span),
            ast::ErrorKind::UnsupportedBackreference => self.backreference(span),
            ast::ErrorKind::EscapeUnrecognized if self.slice(span) == r"\k" => {
                self.backreference(span)
            }
            ast::ErrorKind::FlagUnrecognized
                if self.rewritten[span.start.offset..].starts_with("P=") =>
            {
                self.backreference(span)
            }
            ast::ErrorKind::FlagUnrecognized if self.slice(span) == "&" => self
                .error(Syntax, "expected a subpattern's name and `)`", span)
                .help("write `(?&name)`"),
            ast::ErrorKind::UnsupportedLookAround => self
                .error(Unsupported, "lookbehind is not supported", span)
                .help(r"use `^`, `(?m)^` or `\b`, or a mode that the previous token enters"),
            kind => self.error(Syntax, kind.to_string(), span),
        }
    }

    fn backreference(&self, span: &ast::Span) -> PatternError {
        self.error(PatternErrorKind::Unsupported, "backreferences are not supported", span).help(
            "write one alternative for each delimiter, as in `'(?~')'|\"(?~\")\"`, where `(?~x)` is any text \
             without `x` in it; if there are too many, find the closing one in a callback and `bump` past it",
        )
    }

    pub fn too_many(&self, span: &ast::Span) -> PatternError {
        let message = format!("the count is greater than {MAX_REPETITION} (MAX_REPETITION)");
        self.error(PatternErrorKind::Limit, message, span)
            .help("use `*` or `+`, and check the length in a callback")
    }

    pub fn error(
        &self,
        kind: PatternErrorKind,
        message: impl Into<String>,
        span: &ast::Span,
    ) -> PatternError {
        PatternError::new(kind, message, &self.original, self.range(span))
    }

    /// The part of the original text that `span` came from.
    pub fn range(&self, span: &ast::Span) -> Range<usize> {
        self.offset(span.start.offset)..self.offset(span.end.offset)
    }

    pub fn slice(&self, span: &ast::Span) -> &str {
        &self.original[self.range(span)]
    }

    fn offset(&self, rewritten: usize) -> usize {
        let passed = self
            .openings
            .partition_point(|opening| opening.rewritten <= rewritten);
        match self.openings[..passed].last() {
            None => rewritten,
            Some(last) if rewritten < last.rewritten + PLAIN.len() => {
                last.original.start + (rewritten - last.rewritten)
            }
            Some(last) => last.original.end + (rewritten - last.rewritten - PLAIN.len()),
        }
    }

    /// What `group` was before the rewrite, if it was one of ours.
    pub fn extension(&self, group: &ast::Group) -> Option<&Extension> {
        let found = self
            .openings
            .binary_search_by_key(&group.span.start.offset, |opening| opening.rewritten);
        found.ok().map(|index| &self.openings[index].extension)
    }

    /// The subpatterns that the text names.
    pub fn references(&self) -> impl Iterator<Item = &str> {
        self.openings
            .iter()
            .filter_map(|opening| match &opening.extension {
                Extension::Subpattern(name) => Some(name.as_str()),
                _ => None,
            })
    }
}

/// Everything in `pattern` that looks like the opening of one of our groups.
fn openings(pattern: &str) -> Vec<Opening> {
    let mut found = Vec::new();
    let mut bytes = pattern.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        if byte == b'\\' {
            bytes.next();
        } else if byte == b'(' {
            found.extend(opening_at(pattern, at));
        }
    }
    found
}

fn opening_at(pattern: &str, at: usize) -> Option<Opening> {
    let rest = pattern[at..].strip_prefix("(?")?;
    let opening = |extension, len: usize| {
        Some(Opening {
            extension,
            original: at..at + "(?".len() + len,
            rewritten: 0,
        })
    };
    let name = |from: usize, close: char| {
        let len = rest[from..].find(|c: char| !c.is_alphanumeric() && !"_.[]".contains(c))?;
        (len > 0 && rest[from + len..].starts_with(close)).then(|| &rest[from..from + len])
    };
    let named = |from: usize| {
        let name = name(from, '>')
            .filter(|name| name.starts_with(|c: char| c.is_alphabetic() || c == '_'))?;
        opening(Extension::Named(name.into()), from + name.len() + 1)
    };
    match rest.as_bytes() {
        [b'~', ..] => opening(Extension::Absent, 1),
        [b'=', ..] => opening(Extension::FollowedBy, 1),
        [b'!', ..] => opening(Extension::NotFollowedBy, 1),
        [b'&', ..] => name(1, ')')
            .and_then(|name| opening(Extension::Subpattern(name.into()), 1 + name.len())),
        [b'<', ..] => named(1),
        [b'P', b'<', ..] => named(2),
        _ => None,
    }
}

/// Where the groups of `ast` start, in order.
fn group_starts(ast: &Ast) -> Vec<usize> {
    let mut starts = Vec::new();
    let mut todo = alloc::vec![ast];
    while let Some(ast) = todo.pop() {
        match ast {
            Ast::Group(group) => {
                starts.push(group.span.start.offset);
                todo.push(&group.ast);
            }
            Ast::Repetition(repetition) => todo.push(&repetition.ast),
            Ast::Alternation(alternation) => todo.extend(alternation.asts.iter().rev()),
            Ast::Concat(concat) => todo.extend(concat.asts.iter().rev()),
            _ => {}
        }
    }
    starts
}
