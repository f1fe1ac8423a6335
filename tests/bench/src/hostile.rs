//! The `hostile` benchmark: patterns whose automata are far too large to build. Each is derived in
//! a crate of its own, and lexes 10 MB whose number of tokens is known.

use std::fs;
use std::process::Command;
use std::time::Duration;

use anyhow::{Result, bail, ensure};
use common::rules::{Derive, Grammar};
use common::timing::Samples;

use crate::Options;
use crate::scratch::{Profile, Scratch};
use crate::table::{self, Table};

const LENGTH: usize = 10_000_000;

/// Prints what `Run::of` reads. The one pass pays for filling the cache of derivatives.
const MAIN: &str = r#"
mod heap;

fn main() {
    let source = std::fs::read_to_string(std::env::args().nth(1).unwrap()).unwrap();
    let start = std::time::Instant::now();
    let mut tokens = 0;
    let peak = heap::peak_during(|| {
        for token in Token::lexer(&source) {
            assert!(token.is_ok(), "an error token");
            tokens += 1;
        }
    });
    println!("{tokens} {} {peak}", start.elapsed().as_nanos());
}
"#;

struct Case {
    /// As a Markdown table shows it.
    name: &'static str,
    pattern: String,
    input: fn() -> String,
    tokens: usize,
}

fn cases() -> [Case; 3] {
    let stars: Vec<String> = (1..=8)
        .map(|length| format!("({})*", "a".repeat(length)))
        .collect();
    [
        Case {
            name: "`[ab]*a[ab]{24}`",
            pattern: "[ab]*a[ab]{24}".to_owned(),
            input: coin_flips,
            tokens: 1,
        },
        Case {
            name: "`((a{1000}){100}){5}`",
            pattern: "((a{1000}){100}){5}".to_owned(),
            input: || "a".repeat(LENGTH),
            tokens: LENGTH / 500_000,
        },
        Case {
            name: r"`((a*\|(aa)*\|…\|(a^8)*)*)*b`",
            pattern: format!("(({})*)*b", stars.join("|")),
            input: || "a".repeat(LENGTH - 1) + "b",
            tokens: 1,
        },
    ]
}

/// Random letters, so that nearly every step meets a new state, and an end that matches.
pub fn coin_flips() -> String {
    let mut random = fastrand::Rng::with_seed(1);
    (0..LENGTH)
        .map(|at| {
            if at == LENGTH - 25 || random.bool() {
                'a'
            } else {
                'b'
            }
        })
        .collect()
}

pub fn run(options: &Options) -> Result<()> {
    let caption =
        "One rule on 10 MB. Builds are not incremental; memory is the peak heap beyond the input.";
    let head = [
        "pattern",
        "debug rebuild",
        "release rebuild",
        "lexing",
        "MB/s",
        "memory",
    ];
    let table = Table::start(caption, 30, &head)?;
    let scratch = Scratch::new(Derive::PosixLex)?;
    scratch.write_file("heap.rs", include_str!("heap.rs"))?;

    for case in cases().iter().filter(|case| options.wants(case.name)) {
        let grammar = Grammar::new("hostile").regex("Match", &case.pattern);
        let mut cells = vec![case.name.to_owned()];
        for profile in [Profile::Debug, Profile::Release] {
            scratch.warm(profile)?;
            scratch.write(&grammar, MAIN)?;
            cells.push(table::time(scratch.build(profile)?));
        }

        let input = scratch.binary().with_file_name("input");
        fs::write(&input, (case.input)())?;
        let mut times = Samples::default();
        let mut peak = 0;
        for _ in 0..options.rounds.unwrap_or(1) {
            let run = Run::of(Command::new(scratch.binary()).arg(&input))?;
            ensure!(
                run.tokens == case.tokens,
                "{}: {} tokens, not {}",
                case.name,
                run.tokens,
                case.tokens
            );
            times.push(run.time);
            peak = peak.max(run.peak);
        }
        let time = times.median();
        cells.extend([
            table::time(time),
            table::throughput(LENGTH, time),
            table::size(peak),
        ]);
        table.row(&cells)?;
    }
    Ok(())
}

/// What one run of `MAIN` found.
struct Run {
    tokens: usize,
    time: Duration,
    peak: usize,
}

impl Run {
    fn of(program: &mut Command) -> Result<Self> {
        let output = program.output()?;
        let report = String::from_utf8(output.stdout)?;
        let [tokens, nanoseconds, peak] = report.split_whitespace().collect::<Vec<_>>()[..] else {
            bail!(
                "the lexer failed ({}): {}",
                output.status,
                String::from_utf8_lossy(&output.stderr)
            );
        };
        Ok(Self {
            tokens: tokens.parse()?,
            time: Duration::from_nanos(nanoseconds.parse()?),
            peak: peak.parse()?,
        })
    }
}
