//! A REPL that asks for another line inside an open string, comment or bracket. It prints the tokens of each
//! entry, where a real one would run them.
//!
//! ```text
//! cargo run --example repl
//! ```

#[allow(dead_code, reason = "this example reads no file")]
mod common;

use std::io::{self, BufRead, Write};
use std::process::ExitCode;

use posix_lex::{Feed, Lexer};

#[derive(Lexer, Debug)]
#[lexer(modes(Code), skip r"\s+", skip "#[^\n]*", skip r"/\*(?~\*/)\*/")]
#[expect(dead_code, reason = "the fields are only printed")]
enum Token<'s> {
    #[regex(r"[\p{L}_]\w*")]
    Name(&'s str),
    #[regex("[0-9]+")]
    Number(u64),
    #[regex(r#""(?<text>([^"\\]|\\(?s:.))*)""#)]
    Text(&'s str),
    #[regex("[-+*/=,]")]
    Sign(char),
    // A bracket pushes a mode, so the feed knows that it is open.
    #[regex(r"[(\[{]", push = Code)]
    Open(char),
    #[regex(r"[)\]}]", pop)]
    Close(char),
}

fn main() -> ExitCode {
    common::run(|out| Ok(converse(&mut io::stdin().lock(), out)?))
}

fn converse(input: &mut dyn BufRead, out: &mut dyn Write) -> io::Result<()> {
    let mut feed = Feed::<Token>::new();
    let (mut line, mut entry) = (Vec::new(), Vec::new());
    while !feed.is_over() {
        write!(out, "{}", if feed.is_complete() { "> " } else { ". " })?;
        out.flush()?;
        line.clear();
        match input.read_until(b'\n', &mut line)? {
            0 => feed.finish(),
            _ => feed.push(&line),
        }
        while let Some((item, _)) = feed.next_token() {
            entry.push(match item {
                Ok(token) => format!("{token:?}"),
                Err(error) => format!("<{}: {error:#}>", feed.location()),
            });
        }
        if feed.is_complete() && !entry.is_empty() {
            writeln!(out, "{}", entry.join(" "))?;
            entry.clear();
        }
    }
    writeln!(out)
}
