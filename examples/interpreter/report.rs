//! Mistakes in a program, drawn by ariadne. Spans are in bytes, so ariadne is told that they are.

use std::io::{self, IsTerminal};

use ariadne::{Color, Config, IndexType, Label, Report, ReportKind, Source};
use posix_lex::{Error, ErrorKind, Span};

/// A mistake found by the lexer, the parser or the evaluator.
pub struct Problem {
    message: String,
    span: Span,
}

impl Problem {
    pub fn new(message: impl Into<String>, span: Span) -> Self {
        Self {
            message: message.into(),
            span,
        }
    }

    /// Words the lexer's error in the terms of the language.
    pub fn lexical(error: &Error, source: &str) -> Self {
        let text = &source[error.span()];
        let message = match error.kind() {
            ErrorKind::UnclosedMode => format!("this `{text}` is never closed"),
            ErrorKind::UnmatchedPop => format!("this `{text}` closes nothing"),
            ErrorKind::InvalidField => "this number does not fit in 64 bits".into(),
            // Quoted with escapes, since the culprit may be invisible.
            ErrorKind::Unexpected | ErrorKind::Unfinished => format!("unexpected {text:?}"),
            // The alternate form leaves out the span.
            _ => format!("{error:#}"),
        };
        // An error in indentation starts with the line break before it.
        let start = error.span().start + usize::from(text.starts_with('\n'));
        Self::new(message, start..error.span().end)
    }
}

/// Draws each problem on standard error.
pub fn draw(problems: &[Problem], name: &str, source: &str) -> io::Result<()> {
    let config = Config::new()
        .with_index_type(IndexType::Byte)
        .with_color(io::stderr().is_terminal());
    let mut cache = (name, Source::from(source));
    for Problem { message, span } in problems {
        let place = (name, span.clone());
        Report::build(ReportKind::Error, place.clone())
            .with_config(config)
            .with_message(message)
            .with_label(
                Label::new(place)
                    .with_message("here")
                    .with_color(Color::Red),
            )
            .finish()
            .write(&mut cache, io::BufWriter::new(io::stderr()))?;
    }
    Ok(())
}
