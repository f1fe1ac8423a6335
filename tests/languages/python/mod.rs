//! The Python lexer of the examples against CPython's `tokenize`: the kind, text, start and end of
//! every token.
//!
//! By default a spread of the standard library is compared. For all of it:
//!
//! ```text
//! POSIX_LEX_PYTHON_ALL=1 cargo test --release --test languages python -- --nocapture
//! ```
//!
//! `PYTHON` names the interpreter, which is `python3` otherwise. The lexer is that of 3.11. From 3.12
//! `tokenize` splits f-strings, so `tokens.py` joins them again and leaves out files with newer ones.

#[path = "../../../examples/python/coding.rs"]
mod coding;
mod codings;
#[path = "../../../examples/python/lexer.rs"]
mod lexer;

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use self::lexer::Token;
use posix_lex::Location;
use serde_json::Value;

/// The default run takes one file in this many.
const STRIDE: usize = 30;

/// A position as `tokenize` counts: lines from 1, and columns in characters from 0.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Position {
    line: usize,
    column: usize,
}

impl From<Location> for Position {
    fn from(location: Location) -> Self {
        Self {
            line: location.line,
            column: location.column - 1,
        }
    }
}

#[derive(Debug, PartialEq)]
struct Lexeme<'s> {
    kind: String,
    text: &'s str,
    start: Position,
    end: Position,
}

impl<'s> Lexeme<'s> {
    fn from_json(token: &'s Value) -> Self {
        let number = |index: usize| token[index].as_u64().unwrap() as usize;
        let position = |index| Position {
            line: number(index),
            column: number(index + 1),
        };
        Self {
            kind: token[0].as_str().unwrap().into(),
            text: token[1].as_str().unwrap(),
            start: position(2),
            end: position(4),
        }
    }
}

fn lex(source: &str) -> Result<Vec<Lexeme<'_>>, String> {
    let mut scanner = lexer::lexer(source);
    let mut lexemes = Vec::new();
    while let Some(token) = scanner.next() {
        let (text, start) = (scanner.slice(), Position::from(scanner.location()));
        let token = token.map_err(|error| format!("{}: {error:#}", scanner.location()))?;
        let end = match token {
            // `tokenize` ends a line break on its own line.
            Token::Newline | Token::Nl => Position {
                column: start.column + text.len(),
                ..start
            },
            _ => scanner.end_location().into(),
        };
        lexemes.push(Lexeme {
            kind: format!("{token:?}").to_uppercase(),
            text,
            start,
            end,
        });
    }
    Ok(lexemes)
}

#[derive(Debug, Default)]
struct Tally {
    files: usize,
    tokens: usize,
    /// Files that CPython does not decode or tokenize. Its test suite has a few on purpose.
    refused: usize,
}

/// Compares `files`, or every `stride`-th file of the library if there are none.
fn compare(stride: usize, files: &[PathBuf]) -> Tally {
    let mut python = Command::new(env::var_os("PYTHON").unwrap_or("python3".into()))
        .args(["-I", "-W", "ignore"])
        .arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/languages/python/tokens.py"))
        .arg(stride.to_string())
        .args(files)
        .stdout(Stdio::piped())
        .spawn()
        .expect("this test needs python3, or another interpreter named by PYTHON");
    let (mut tally, mut differences) = (Tally::default(), Vec::new());
    for line in BufReader::new(python.stdout.take().unwrap()).lines() {
        let file: Value = serde_json::from_str(&line.unwrap()).unwrap();
        let Some(tokens) = file["tokens"].as_array() else {
            println!("left out {}: {}", file["path"], file["refused"]);
            tally.refused += 1;
            continue;
        };
        let expected: Vec<Lexeme> = tokens.iter().map(Lexeme::from_json).collect();
        match lex(file["source"].as_str().unwrap()) {
            Ok(lexed) if lexed == expected => {}
            Ok(lexed) => {
                let first = lexed
                    .iter()
                    .zip(&expected)
                    .find(|(ours, theirs)| ours != theirs);
                differences.push(format!("{}: ours and theirs are {first:?}", file["path"]));
            }
            Err(error) => differences.push(format!("{}: {error}", file["path"])),
        }
        tally.files += 1;
        tally.tokens += expected.len();
    }
    assert!(python.wait().unwrap().success());
    println!("{tally:?}");
    assert!(differences.is_empty(), "{}", differences.join("\n"));
    tally
}

#[test]
fn the_standard_library_lexes_as_tokenize_has_it() {
    let all = env::var_os("POSIX_LEX_PYTHON_ALL").is_some();
    let tally = compare(if all { 1 } else { STRIDE }, &[]);
    assert!(
        tally.tokens > 10_000 && tally.refused * 20 <= tally.files,
        "{tally:?}"
    );
}

#[test]
fn corners_lex_as_tokenize_has_them() {
    let sample = include_str!("../../../examples/samples/sample.py");
    let sources = [
        sample,
        &sample.replace("\r\n", "\n").replace('\n', "\r\n"),
        "",
        "\n \n# only a comment\n",
        "  x\n",
        "if a:\n\tif b:\n\t\tc\n\x0C\n\td\n\x0Ce\n",
        "if a:\n  if b:\n    c\n  \n # d\n",
        "x = (1,\n\n  # c\n 2)\ny = 1 + \\\n      2\n",
        "'' '''''' ''''a''' \"\"\"\\\"\"\"\" Rb'\\'' 'a\\\nb' bu''\n",
        "1..real, 1.e5j, .5, 0_0, 0b1_0, 1if x else 2, ..., a.b\n",
        "a **= b // c >>= d -> e := f != g @= ~h\n",
        "größe = '🦀' + 变量\n",
    ];
    let save = |(index, source)| {
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("corner-{index}.py"));
        fs::write(&path, source).unwrap();
        path
    };
    let files: Vec<PathBuf> = sources.into_iter().enumerate().map(save).collect();
    assert_eq!(compare(1, &files).files, sources.len());
}

#[test]
fn mistakes_are_errors_that_say_where() {
    let error = |source: &str| {
        let mut source = source.to_owned();
        lexer::terminate(&mut source);
        lex(&source).unwrap_err()
    };
    assert_eq!(
        error("if a:\n    b\n  c"),
        "3:1: this indentation matches no enclosing block"
    );
    assert_eq!(error("x = 'abc"), "1:5: unfinished String");
    assert_eq!(error("x = '''abc\n''"), "1:5: unfinished String");
    assert_eq!(error("x = [1,"), "1:8: the input ends inside brackets");
    assert_eq!(error("a ? b"), "1:3: unexpected input");
}
