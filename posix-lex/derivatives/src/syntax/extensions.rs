//! Parses text with regex-syntax, which knows neither our extra groups nor repeated group names.
//!
//! Each such opening is rewritten as `(?:` and remembered. Whether an opening is real, or lies in a class or a
//! comment, is left to the parser. It first gets a *probe*: the text with each opening changed so that it starts
//! an ordinary group, and so that a class around it still ends in the same place and is no less valid.

use alloc::{
    format,
    string::{String, ToString},
    sync::Arc,
    vec::Vec,
};
use core::ops::Range;

use posix_lex_core::limits::{MAX_NESTING, MAX_PATTERN_LENGTH, MAX_REPETITION};
use regex_syntax::ast::{self, Ast};

use super::{PatternError, PatternErrorKind, too_deep};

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

#[derive(Clone, Debug)]
struct Opening {
    extension: Extension,
    /// What is replaced, in the original text.
    original: Range<usize>,
    /// The replacement, in the rewritten text.
    rewritten: Range<usize>,
}

/// A pattern's text, before and after its extensions are rewritten.
#[derive(Debug)]
pub(super) struct Text {
    pub original: String,
    pub rewritten: String,
    openings: Vec<Opening>,
    /// The first `(?&name)` that lies inside a class.
    in_class: Option<Range<usize>>,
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
                    .help_in_derive("split it into several rules"),
            );
        }
        let candidates = openings(pattern);
        let (mut real, mut in_class) = (Vec::new(), None);
        if !candidates.is_empty() {
            let probe = Text::probe(pattern, &candidates);
            // The probe has a level more in some places, so the second parse checks the nesting.
            let ast::WithComments { ast, comments } = probe.parse(u32::MAX)?;
            let groups = group_starts(&ast);
            for (opening, probed) in candidates.into_iter().zip(&probe.openings) {
                let at = probed.rewritten.start;
                let next = comments.partition_point(|comment| comment.span.end.offset <= at);
                let is_commented = comments
                    .get(next)
                    .is_some_and(|comment| comment.span.start.offset <= at);
                if groups.binary_search(&at).is_ok() {
                    real.push(opening);
                } else if matches!(opening.extension, Extension::Subpattern(_)) && !is_commented {
                    in_class.get_or_insert(opening.original.start..opening.original.end + 1);
                }
            }
        }
        let text = Text {
            in_class,
            ..Text::new(pattern, real, |_, _| "(?:".into())
        };
        Ok(Self {
            ast: text.parse(MAX_NESTING)?.ast,
            text,
        })
    }
}

impl Text {
    /// `replacement` gets the index of each opening, and its text.
    fn new(
        original: &str,
        mut openings: Vec<Opening>,
        replacement: fn(usize, &str) -> String,
    ) -> Self {
        let mut rewritten = String::new();
        let mut copied = 0;
        for (index, opening) in openings.iter_mut().enumerate() {
            rewritten.push_str(&original[copied..opening.original.start]);
            let start = rewritten.len();
            rewritten.push_str(&replacement(index, &original[opening.original.clone()]));
            opening.rewritten = start..rewritten.len();
            copied = opening.original.end;
        }
        rewritten.push_str(&original[copied..]);
        Self {
            original: original.into(),
            rewritten,
            openings,
            in_class: None,
        }
    }

    /// Makes each name unique, and puts a letter for the `?` of any other opening. In a class neither change
    /// touches a bracket, an operator or the end of a range.
    fn probe(original: &str, openings: &[Opening]) -> Self {
        let shortened = |opening: &Opening| {
            let start = opening.original.start;
            let len = match opening.extension {
                Extension::Named(_) if original[start..].starts_with("(?P") => "(?P<".len(),
                Extension::Named(_) => "(?<".len(),
                _ => "(?".len(),
            };
            Opening {
                original: start..start + len,
                ..opening.clone()
            }
        };
        // The parser keeps the names sorted, which is quick if they come in order.
        Self::new(
            original,
            openings.iter().map(shortened).collect(),
            |index, text| match text {
                "(?" => "(x".into(),
                _ => format!("{text}n{index:06}"),
            },
        )
    }

    fn parse(&self, nest_limit: u32) -> Result<ast::WithComments, PatternError> {
        let mut parser = ast::parse::ParserBuilder::new()
            .nest_limit(nest_limit)
            .build();
        parser
            .parse_with_comments(&self.rewritten)
            .map_err(|error| self.explain(&error))
    }

    /// Checks that no class holds what looks like the name of a subpattern.
    pub fn check_classes(&self) -> Result<(), PatternError> {
        let Some(span) = self.in_class.clone() else {
            return Ok(());
        };
        let reference = &self.original[span.clone()];
        let message = "a subpattern cannot stand inside `[...]`";
        Err(PatternError::new(PatternErrorKind::Unsupported, message, &self.original, span).help(format!(
            "to add it to the class, write `([...]|{reference})`; to take it out of the class, declare \
             `subpattern(other = \"[...]\", except = \"{reference}\")` and write `(?&other)`"
        )))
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
            ast::ErrorKind::UnsupportedLookAround if !self.slice(span).contains('<') => self
                .error(
                    Syntax,
                    "a lookahead cannot have a blank after its `(`",
                    span,
                )
                .help("write `(?=` or `(?!` in one piece"),
            ast::ErrorKind::UnsupportedLookAround => self
                .error(Unsupported, "lookbehind is not supported", span)
                .help(r"for the start of a line or a word, use `(?m)^` or `\b`")
                .more_help_in_derive(
                    "for anything else, use a mode that the previous token enters",
                ),
            kind => {
                let error = self.error(Syntax, kind.to_string(), span);
                match self.stray_sign(kind, span) {
                    Some(sign) => error.help_in_derive(format!(
                        "to match `{sign}` itself, escape it: r\"\\{sign}\""
                    )),
                    None => error,
                }
            }
        }
    }

    /// The sign at `span`, if the mistake `kind` is that it was taken for an operator.
    fn stray_sign(&self, kind: &ast::ErrorKind, span: &ast::Span) -> Option<char> {
        use ast::ErrorKind::*;
        let range = self.range(span);
        let sign = self.original[range.start..].chars().next()?;
        let is_stray = match kind {
            GroupUnclosed | GroupUnopened => "()".contains(sign),
            ClassUnclosed => sign == '[',
            RepetitionMissing | RepetitionCountUnclosed => "{*+?".contains(sign),
            _ => false,
        };
        (is_stray && range.len() <= 1).then_some(sign)
    }

    fn backreference(&self, span: &ast::Span) -> PatternError {
        let start = self.range(span).start;
        let digits = self.original[start..]
            .strip_prefix('\\')
            .unwrap_or_default();
        let digits = &digits[..digits
            .bytes()
            .take(3)
            .take_while(|byte| matches!(byte, b'0'..=b'7'))
            .count()];
        // No group has the number 0, and few patterns have a hundred.
        if (digits.starts_with('0') || digits.len() == 3)
            && let Ok(code) = u8::from_str_radix(digits, 8)
        {
            let (message, span) = (
                "octal escapes are not supported",
                start..start + 1 + digits.len(),
            );
            return PatternError::new(PatternErrorKind::Unsupported, message, &self.original, span)
                .help(format!(r"write `\x{code:02X}`"));
        }
        self.error(PatternErrorKind::Unsupported, "backreferences are not supported", span)
            .help("write one alternative for each text that the group can match, as `'[^']*'|\"[^\"]*\"` does for two quotes")
            .more_help_in_derive("if there are too many, find the second one in a callback and `bump` past it")
    }

    pub fn too_many(&self, span: &ast::Span) -> PatternError {
        let message = format!("the count is greater than {MAX_REPETITION} (MAX_REPETITION)");
        self.error(PatternErrorKind::Limit, message, span)
            .help("use `*` or `+`, and check the length of the match afterwards")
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
            .partition_point(|opening| opening.rewritten.start <= rewritten);
        match self.openings[..passed].last() {
            None => rewritten,
            Some(last) if rewritten < last.rewritten.end => {
                last.original.start + (rewritten - last.rewritten.start).min("(?".len())
            }
            Some(last) => last.original.end + (rewritten - last.rewritten.end),
        }
    }

    /// What `group` was before the rewrite, if it was one of ours.
    pub fn extension(&self, group: &ast::Group) -> Option<&Extension> {
        let found = self
            .openings
            .binary_search_by_key(&group.span.start.offset, |opening| opening.rewritten.start);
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
            rewritten: 0..0,
        })
    };
    let name = |from: usize, signs: &str, close: char| {
        let len = rest[from..].find(|c: char| !c.is_alphanumeric() && !signs.contains(c))?;
        (len > 0 && rest[from + len..].starts_with(close)).then(|| &rest[from..from + len])
    };
    let named = |from: usize| {
        let name = name(from, "_.[]", '>')
            .filter(|name| name.starts_with(|c: char| c.is_alphabetic() || c == '_'))?;
        opening(Extension::Named(name.into()), from + name.len() + 1)
    };
    match rest.as_bytes() {
        [b'~', ..] => opening(Extension::Absent, 1),
        [b'=', ..] => opening(Extension::FollowedBy, 1),
        [b'!', ..] => opening(Extension::NotFollowedBy, 1),
        [b'&', ..] => name(1, "_", ')')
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
