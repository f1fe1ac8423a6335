//! The JavaScript lexer of the examples against the tokens that acorn's parser reads: the kind, start and end of
//! each. `npm` fetches acorn and the packages into the build folder.
//!
//! To compare all the files under a folder in their place:
//!
//! ```text
//! POSIX_LEX_JAVASCRIPT=some/node_modules cargo test --release --test languages packages -- --nocapture
//! ```

#[path = "../../../examples/javascript/context.rs"]
mod context;
mod corners;
#[path = "../../../examples/javascript/lexer.rs"]
mod lexer;
#[path = "../../../examples/javascript/token.rs"]
mod token;

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;
use std::{env, fs};

use lexer::Lexer;
use serde_json::Value;
use token::{Goal, Token};

use crate::packages::npm;

/// Code as it is written, as it is bundled and as it is minified.
const PACKAGES: [&str; 6] = [
    "jquery@3.7.1",
    "lru-cache@11.0.2",
    "marked@15.0.7",
    "preact@10.25.4",
    "underscore@1.13.7",
    "undici@6.21.1",
];

static ACORN: LazyLock<PathBuf> = LazyLock::new(|| npm("acorn@8.19.2").unwrap());

/// The tokens as `tokens.cjs` writes them.
fn lex(source: &str, goal: Goal) -> Result<Vec<String>, String> {
    let (mut lexer, mut tokens) = (Lexer::new(source, goal), Vec::new());
    while let Some(token) = lexer.next() {
        let token = token.map_err(|error| format!("{}: {error:#}", lexer.scanner.location()))?;
        let span = lexer.scanner.span();
        tokens.push(if token as u8 >= Token::OpenParen as u8 {
            format!("Punctuator {} {}", span.start, span.end)
        } else {
            format!("{token:?} {} {}", span.start, span.end)
        });
    }
    Ok(tokens)
}

#[derive(Debug, Default)]
struct Tally {
    files: usize,
    bytes: usize,
    tokens: usize,
    regexes: usize,
    /// Files that acorn does not parse, such as those with JSX.
    refused: Vec<String>,
}

/// Compares the files under `folders`, each as the first of `goals` for which it is valid.
fn compare(folders: &[PathBuf], goals: &[&str]) -> Tally {
    let mut node = Command::new("node")
        .arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/languages/javascript/tokens.cjs"))
        .arg(&*ACORN)
        .arg(goals.join(","))
        .args(folders)
        .stdout(Stdio::piped())
        .spawn()
        .expect("this test needs Node.js");
    let (mut tally, mut differences) = (Tally::default(), Vec::new());
    for line in BufReader::new(node.stdout.take().unwrap()).lines() {
        let file: Value = serde_json::from_str(&line.unwrap()).unwrap();
        let path = file["path"].as_str().unwrap();
        let Some(tokens) = file["tokens"].as_str() else {
            tally.refused.push(format!("{path}: {}", file["refused"]));
            continue;
        };
        let expected: Vec<&str> = tokens.split_terminator(',').collect();
        let source = fs::read_to_string(path).unwrap();
        let goal = if file["goal"] == "module" {
            Goal::Module
        } else {
            Goal::Script
        };
        match lex(&source, goal) {
            Ok(lexed) if lexed == expected => {}
            Ok(lexed) => {
                let mut pairs = lexed.iter().zip(&expected);
                let first = pairs.find(|(ours, theirs)| ours != theirs);
                differences.push(format!("{path}: ours and theirs are {first:?}"));
            }
            Err(error) => differences.push(format!("{path}:{error}")),
        }
        tally.files += 1;
        tally.bytes += source.len();
        tally.tokens += expected.len();
        tally.regexes += tokens.matches("Regex").count();
    }
    assert!(node.wait().unwrap().success());
    println!("{tally:#?}");
    assert!(differences.is_empty(), "{}", differences.join("\n"));
    tally
}

/// Compares `sources`, which are saved in a folder called `name`.
fn compare_sources(name: &str, sources: &[&str], goal: &str) -> Tally {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("javascript-{name}"));
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    for (index, source) in sources.iter().enumerate() {
        fs::write(folder.join(format!("{index}.js")), source).unwrap();
    }
    compare(&[folder], &[goal])
}

#[test]
fn published_packages_lex_as_acorn_has_them() {
    let mut folders = vec![ACORN.clone()];
    match env::var_os("POSIX_LEX_JAVASCRIPT") {
        Some(folder) => folders.push(folder.into()),
        None => folders.extend(PACKAGES.map(|package| npm(package).unwrap())),
    }
    let tally = compare(&folders, &["script", "module"]);
    assert!(tally.tokens > 100_000 && tally.regexes > 100 && tally.bytes > 1 << 20);
    assert!(tally.refused.len() * 10 <= tally.files);
}

#[test]
fn corners_lex_as_acorn_has_them() {
    let sample = [include_str!("../../../examples/samples/sample.js")];
    let scripts = [corners::ANYWHERE, corners::SCRIPTS, &sample].concat();
    let modules = [corners::ANYWHERE, corners::MODULES].concat();
    for (sources, goal) in [(scripts, "script"), (modules, "module")] {
        assert_eq!(compare_sources(goal, &sources, goal).files, sources.len());
    }
}

#[test]
fn mistakes_are_errors_that_say_where() {
    let sources = Vec::from_iter(corners::MISTAKES.iter().map(|&(source, _)| source));
    assert_eq!(compare_sources("mistakes", &sources, "script").files, 0);
    for &(source, error) in corners::MISTAKES {
        assert_eq!(lex(source, Goal::Script), Err(error.into()));
    }
}

#[test]
fn a_parser_of_types_can_take_a_shift_apart() {
    let (mut lexer, mut texts) = (Lexer::new("A<B<C>>=d", Goal::Module), Vec::new());
    while lexer.next().is_some() {
        lexer.close_angle();
        texts.push(lexer.scanner.slice());
    }
    assert_eq!(texts, ["A", "<", "B", "<", "C", ">", ">", "=", "d"]);
}

/// acorn takes this `/` for a division, and refuses the program.
#[test]
fn a_regex_may_follow_yield_in_a_generator_method() {
    let tokens = lex("class A { async *#b() { yield /a/ } }", Goal::Script).unwrap();
    assert_eq!(tokens[10], "Regex 30 33");
}
