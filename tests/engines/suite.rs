//! The POSIX submatch cases of Glenn Fowler and Chris Kuklewicz, in the form that regex-tdfa ships.
//!
//! A line is `id pattern input expected`. `SAME` repeats the last pattern, `NULL` is the empty input,
//! and a negative id marks an answer that must not be given.

use std::path::PathBuf;

use posix_lex::{Regex, Span};

use crate::BUDGETS;

const FILES: [&str; 5] = ["basic3", "class", "left-assoc", "nullsub3", "right-assoc"];

/// Reads `(0,2)(?,?)`, or `NOMATCH`.
fn groups(expected: &str) -> Option<Vec<Option<Span>>> {
    let span = |pair: &str| {
        let (start, end) = pair.split_once(',').unwrap();
        Some(start.parse().ok()?..end.parse().ok()?)
    };
    let pairs = expected.strip_prefix('(')?.strip_suffix(')')?;
    Some(pairs.split(")(").map(span).collect())
}

#[test]
#[ignore = "needs POSIX_LEX_DATA, a folder that holds posix-suite/"]
fn every_published_submatch_case_passes() {
    let data = std::env::var_os("POSIX_LEX_DATA").expect("POSIX_LEX_DATA is not set");
    let (mut cases, mut failures) = (0, Vec::new());
    for file in FILES {
        let path = PathBuf::from(&data).join(format!("posix-suite/{file}.txt"));
        let (lines, mut pattern) = (std::fs::read_to_string(path).unwrap(), String::new());
        for line in lines.lines().filter(|line| !line.trim().is_empty()) {
            let [id, written, input, expected] = *Vec::from_iter(line.split_whitespace()) else {
                panic!("{file}: cannot read {line:?}");
            };
            match (file, id, written) {
                (_, _, "SAME") => {}
                ("basic3", "34", _) => pattern = format!("(?i){written}"),
                _ => pattern = written.into(),
            }
            let input = if input == "NULL" { "" } else { input };
            let regex = Regex::new(&pattern).unwrap_or_else(|error| panic!("{file} {id}: {error}"));
            for budget in BUDGETS {
                let captures = regex.with_cache_budget(budget).captures(input);
                let found = captures.map(|all| (0..all.len()).map(|at| all.span(at)).collect());
                if (found == groups(expected)) == id.starts_with('-') {
                    failures.push(format!(
                        "{file} {id}: {pattern} on {input:?} gives {found:?}"
                    ));
                }
            }
            cases += 1;
        }
    }
    assert_eq!(failures, [""; 0]);
    assert_eq!(cases, 234);
}
