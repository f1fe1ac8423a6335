//! Mistakes in patterns, and how they are shown.

use alloc::{boxed::Box, format, string::String};
use core::{fmt, ops::Range};

use super::Dialect;

/// What is wrong with a pattern.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::{PatternErrorKind, Regex};
///
/// assert_eq!(Regex::new("a*?").unwrap_err().kind(), PatternErrorKind::Unsupported);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PatternErrorKind {
    /// The text is not a pattern.
    Syntax,
    /// The pattern uses a form that has no POSIX meaning, or uses one in the wrong place.
    Unsupported,
    /// The pattern names a subpattern that is missing or has a mistake of its own.
    Subpattern,
    /// The pattern is past one of the [`limits`](posix_lex_core::limits).
    Limit,
    /// The pattern is a lexer's rule, and matches the empty string.
    EmptyMatch,
}

/// A pattern that cannot be used. It displays as a message, the pattern, and a caret under the
/// mistake.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// let error = posix_lex::Regex::new("a(b").unwrap_err();
/// assert_eq!(error.to_string(), "unclosed group\n    a(b\n     ^");
/// assert_eq!((error.pattern(), error.span()), ("a(b", 1..2));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PatternError(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: PatternErrorKind,
    message: String,
    help: Option<String>,
    /// Takes the place of `help` for a derived lexer, whose rules have arguments and callbacks.
    help_in_derive: Option<String>,
    pattern: String,
    span: Range<usize>,
}

impl PatternError {
    pub(crate) fn new(
        kind: PatternErrorKind,
        message: impl Into<String>,
        pattern: &str,
        span: Range<usize>,
    ) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            help: None,
            help_in_derive: None,
            pattern: pattern.into(),
            span,
        }))
    }

    /// An error about all of `pattern`.
    pub(crate) fn whole(kind: PatternErrorKind, message: impl Into<String>, pattern: &str) -> Self {
        Self::new(kind, message, pattern, 0..pattern.len())
    }

    /// Sets the advice, which can be followed wherever the pattern is used.
    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        (self.0.help, self.0.help_in_derive) = (Some(help.into()), None);
        self
    }

    /// Sets advice that only a derived lexer can follow.
    pub(crate) fn help_in_derive(mut self, help: impl Into<String>) -> Self {
        self.0.help_in_derive = Some(help.into());
        self
    }

    /// Adds such advice to that for all.
    pub(crate) fn more_help_in_derive(self, more: &str) -> Self {
        let help = format!("{}; {more}", self.0.help.as_deref().unwrap_or_default());
        self.help_in_derive(help)
    }

    /// The error as the derive of `dialect` gives it.
    pub(crate) fn in_derive(mut self, dialect: Dialect) -> Self {
        if let Some(help) = self.0.help_in_derive.take() {
            let attribute = format!("`#[{}(", dialect.attribute());
            self.0.help = Some(help.replace("`#[lexer(", &attribute));
        }
        self
    }

    pub(crate) fn message(&self) -> &str {
        &self.0.message
    }

    /// The same mistake, shown at `span` of another pattern.
    pub(crate) fn moved(mut self, pattern: &str, span: Range<usize>) -> Self {
        self.0.pattern = pattern.into();
        self.0.span = span;
        self
    }

    /// What is wrong.
    pub fn kind(&self) -> PatternErrorKind {
        self.0.kind
    }

    /// The pattern that has the mistake.
    pub fn pattern(&self) -> &str {
        &self.0.pattern
    }

    /// The bytes of [`Self::pattern`] where the mistake is.
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }
}

/// How many characters of a long pattern are shown before, in and after the mistake.
const EXCERPT: usize = 40;

/// `chars` on one line, with control characters escaped.
fn visible(chars: impl Iterator<Item = char>) -> String {
    chars
        .map(|c| {
            if c.is_control() {
                format!("{}", c.escape_debug())
            } else {
                c.into()
            }
        })
        .collect()
}

impl fmt::Display for PatternError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details {
            message,
            help,
            pattern,
            span,
            ..
        } = &*self.0;
        let line_start = pattern[..span.start].rfind('\n').map_or(0, |at| at + 1);
        let line_end = pattern[span.start..]
            .find('\n')
            .map_or(pattern.len(), |at| span.start + at);
        let (before, rest) = (
            &pattern[line_start..span.start],
            &pattern[span.start..line_end],
        );
        let hidden = before.chars().count().saturating_sub(EXCERPT);
        let before = visible(
            "..."
                .chars()
                .filter(|_| hidden > 0)
                .chain(before.chars().skip(hidden)),
        );
        let marked = rest
            .char_indices()
            .take_while(|&(at, _)| at < span.len())
            .take(2 * EXCERPT)
            .count();
        let carets = visible(rest.chars().take(marked)).chars().count().max(1);
        let cut = if rest.chars().nth(marked + EXCERPT).is_some() {
            "..."
        } else {
            ""
        };
        let rest = visible(rest.chars().take(marked + EXCERPT));
        let indent = " ".repeat(before.chars().count());
        write!(
            f,
            "{message}\n    {before}{rest}{cut}\n    {indent}{}",
            "^".repeat(carets)
        )?;
        help.iter().try_for_each(|help| write!(f, "\nhelp: {help}"))
    }
}

impl core::error::Error for PatternError {}

/// An error about all of `pattern`. A method would be part of the API.
pub fn refusal(
    kind: PatternErrorKind,
    message: &str,
    pattern: &str,
    help: Option<&str>,
) -> PatternError {
    let error = PatternError::whole(kind, message, pattern);
    help.into_iter().fold(error, PatternError::help)
}
