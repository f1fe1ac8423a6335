//! The tokens that clang's lexer finds in a text, before preprocessing.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use posix_lex::Span;

/// A token under clang's name for its kind. White space and errors are both `unknown`.
#[derive(Clone, Debug)]
pub struct Raw {
    pub kind: String,
    pub span: Span,
}

/// The tokens of `source`, which tile it. `name` is that of a scratch file.
pub fn raw_tokens(name: &str, source: &str) -> Vec<Raw> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let (file, dump) = (format!("{name}.c"), folder.join(format!("{name}.tokens")));
    fs::write(folder.join(&file), source).unwrap();
    // clang writes a few bytes at a time, for which a pipe is slower than a file.
    let status = Command::new(env::var_os("CLANG").unwrap_or("clang".into()))
        .args([
            "-std=gnu2x",
            "-fsyntax-only",
            "-Xclang",
            "-dump-raw-tokens",
            &file,
        ])
        .current_dir(folder)
        .stderr(fs::File::create(&dump).unwrap())
        .status()
        .expect("this test needs clang, on the path or named by CLANG");
    let dump = fs::read(dump).unwrap();
    let dump = String::from_utf8_lossy(&dump);
    assert!(status.success(), "{dump:.1000}");

    // Each record is `kind 'text' flags\tLoc=<file:line:column>\n`, and the text may be anything.
    let (lines, marker) = (line_starts(source), format!("\tLoc=<{file}:"));
    let mut tokens: Vec<Raw> = Vec::new();
    let mut rest = &*dump;
    while let Some((record, after)) = rest.split_once(&marker) {
        let (place, after) = after.split_once(">\n").unwrap();
        let (line, column) = place.split_once(':').unwrap();
        let [line, column] = [line, column].map(|number| number.parse::<usize>().unwrap() - 1);
        let start = lines[line] + column;
        if let Some(last) = tokens.last_mut() {
            last.span.end = start;
        }
        tokens.push(Raw {
            kind: record.split_once(' ').unwrap().0.into(),
            span: start..source.len(),
        });
        rest = after;
    }
    tokens
}

fn line_starts(source: &str) -> Vec<usize> {
    let ends = source.match_indices(['\r', '\n']).map(|(at, _)| at);
    let starts = ends
        .filter(|&at| !source[at..].starts_with("\r\n"))
        .map(|at| at + 1);
    [0].into_iter().chain(starts).collect()
}
