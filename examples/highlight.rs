//! Prints a C, Rust or JSON file in colour, from its `Tokens`. They tile the text, so nothing of it is lost.
//! The file's extension says which language it is.
//!
//! ```text
//! cargo run --example highlight [FILE]
//! ```

#[path = "languages/c.rs"]
mod c;
mod common;
#[path = "common/document.rs"]
mod document;
#[path = "languages/json.rs"]
mod json;
#[path = "languages/rust.rs"]
mod rust;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use document::Document;
use posix_lex::{Piece, TokenKind, Tokens};

#[derive(Clone, Copy)]
enum Style {
    Plain,
    Keyword,
    Number,
    Text,
    Comment,
    Error,
}

impl Style {
    /// The terminal's code for it.
    fn code(self) -> Option<&'static str> {
        match self {
            Self::Plain => None,
            Self::Keyword => Some("1;35"),
            Self::Number => Some("36"),
            Self::Text => Some("32"),
            Self::Comment => Some("90"),
            Self::Error => Some("4;31"),
        }
    }

    /// For a token that is no name and no literal, and so a keyword or a sign.
    fn of_fixed(text: &str) -> Self {
        if text.starts_with(|c: char| c.is_alphabetic() || c == '_') {
            Self::Keyword
        } else {
            Self::Plain
        }
    }

    fn of_c(kind: c::Kind, text: &str) -> Self {
        use c::Kind::*;
        match kind {
            Identifier => Self::Plain,
            Integer | Floating | PreprocessingNumber => Self::Number,
            Character | String | Include => Self::Text,
            _ => Self::of_fixed(text),
        }
    }

    fn of_rust(kind: rust::Kind, text: &str) -> Self {
        use rust::Kind::*;
        match kind {
            Identifier | Lifetime => Self::Plain,
            Integer | Float => Self::Number,
            Char | Byte | String | ByteString | CString => Self::Text,
            Comment | DocComment | Shebang => Self::Comment,
            _ => Self::of_fixed(text),
        }
    }

    fn of_json(kind: json::Kind, text: &str) -> Self {
        match kind {
            json::Kind::Number => Self::Number,
            json::Kind::String => Self::Text,
            _ => Self::of_fixed(text),
        }
    }
}

fn main() -> ExitCode {
    common::run(|out| {
        let Document { name, text } = Document::from_arguments(include_str!("samples/sample.rs"))?;
        let extension = Path::new(&name)
            .extension()
            .unwrap_or_default()
            .to_ascii_lowercase();
        match extension.to_str() {
            Some("c" | "h") => print(&text, &Tokens::new(&text), Style::of_c, out)?,
            Some("json") => print(&text, &Tokens::new(&text), Style::of_json, out)?,
            _ if extension == "rs" || std::env::args_os().len() == 1 => {
                print(&text, &Tokens::new(&text), Style::of_rust, out)?;
            }
            _ => return Err(format!("{name}: the extension must be c, h, rs or json").into()),
        }
        Ok(())
    })
}

fn print<K: TokenKind>(
    source: &str,
    tokens: &Tokens<K>,
    style: fn(K, &str) -> Style,
    out: &mut dyn Write,
) -> io::Result<()> {
    for (piece, span) in tokens {
        let text = &source[span];
        let style = match piece {
            Piece::Token(kind) => style(kind, text),
            // The C lexer skips comments, and each match is a piece of its own.
            Piece::Skip if text.starts_with('/') => Style::Comment,
            Piece::Skip => Style::Plain,
            Piece::Error => Style::Error,
        };
        // A pager shows lines one by one, so each has its own codes.
        for line in text.split_inclusive('\n') {
            let (shown, end) = line.split_at(line.trim_end_matches(['\r', '\n']).len());
            match style.code() {
                Some(code) if !shown.is_empty() => write!(out, "\x1B[{code}m{shown}\x1B[0m{end}")?,
                _ => out.write_all(line.as_bytes())?,
            }
        }
    }
    Ok(())
}
