//! `Regex::find_iter` beside the regex crate's, on patterns for which leftmost-first and longest are the same.

use std::hint::black_box;

use anyhow::{Result, ensure};
use common::timing;
use peers::{Language, Text};

use crate::speed::corpus;
use crate::table::{self, Table};
use crate::{Options, hostile};

/// What one might look for in C, and in Python.
const IN_C: &[&str] = &[
    "sqlite3_mutex_enter",
    "SQLITE_[A-Z_]+",
    r"(?m)^#define \w+",
    r"\bwhile\b",
    "(?i)deadlock",
    "0x[0-9a-fA-F]+",
    r#""[^"\n]*""#,
    "[0-9]+",
    "[A-Za-z_][A-Za-z0-9_]*",
    "TODO|FIXME|XXX",
    "if|else|while|return",
    r"(?i)\b(select|insert|update|delete)\b",
    "(?i)todo|fixme",
    "[!?&|^~]=",
];
const IN_PYTHON: &[&str] = &[
    r"def \w+\(",
    r"https?://[^ \n]+",
    "#.*",
    "[0-9]{4}-[0-9]{2}-[0-9]{2}",
    "[A-Z][a-z]+Error",
    "[a-z0-9.]+@[a-z0-9.]+",
    "[Tt]rue|[Ff]alse|None",
    r"\w+",
    "[{}]",
    "[!?&|^~]",
    "[!?&|^~]=",
    " +x",
    r"(?m)[ \t]+$",
];

/// Its automaton has 2²⁵ states. Both sides are slow on it, so it gets a part of the usual input.
const EXPONENTIAL: &str = "[ab]*a[ab]{24}";
const COIN_FLIPS: usize = 1_000_000;

pub fn run(options: &Options) -> Result<()> {
    let caption = "`find_iter` in MB/s, beside the regex crate's.";
    let head = [
        "pattern",
        "input",
        "matches",
        "posix-lex",
        "regex",
        "vs regex",
    ];
    let table = Table::start(caption, 30, &head)?;
    let rounds = options.rounds.unwrap_or(timing::ROUNDS);
    for (language, patterns) in [(Language::C, IN_C), (Language::Python, IN_PYTHON)] {
        let text = corpus::standard(language).read()?;
        for pattern in patterns.iter().filter(|pattern| options.wants(pattern)) {
            table.row(&race(pattern, language.name(), &text, rounds)?)?;
        }
    }
    if options.wants(EXPONENTIAL) {
        let text = Text::from_iter([&hostile::coin_flips()[..COIN_FLIPS]]);
        table.row(&race(EXPONENTIAL, "random", &text, rounds)?)?;
    }
    Ok(())
}

fn race(pattern: &str, input: &str, text: &Text, rounds: usize) -> Result<[String; 6]> {
    let (own, peer) = (posix_lex::Regex::new(pattern)?, regex::Regex::new(pattern)?);
    let ours = || text.pieces().flat_map(|piece| own.find_iter(piece));
    let theirs =
        || (text.pieces().flat_map(|piece| peer.find_iter(piece))).map(|found| found.range());
    ensure!(ours().eq(theirs()), "the matches of {pattern} differ");
    let samples = timing::alternate(2, rounds, |runner| match runner {
        0 => ours().for_each(|span| _ = black_box(span)),
        _ => theirs().for_each(|span| _ = black_box(span)),
    });
    Ok([
        format!("`{}`", pattern.replace('|', r"\|")),
        input.to_owned(),
        ours().count().to_string(),
        table::throughput(text.bytes(), samples[0].median()),
        table::throughput(text.bytes(), samples[1].median()),
        table::ratio(samples[0].speedup_over(&samples[1])),
    ])
}
