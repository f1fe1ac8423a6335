//! The `build` benchmark: what a lexer costs in build time and in binary size, beside logos.
//!
//! A rebuild compiles the user's crate from nothing, with its dependencies ready and the macro
//! unoptimised, as Cargo has it by default.

use std::fs;

use anyhow::Result;
use common::rules::{Derive, Grammar, grammars};
use common::timing::Samples;

use crate::Options;
use crate::scratch::{Profile, Scratch};
use crate::table::{self, Table};

const ROUNDS: usize = 3;
const NAME_WIDTH: usize = 42;
const HEAD: [&str; 4] = ["", "posix-lex", "logos", "of logos'"];

/// Reads kinds and spans, so that no part of the lexer is dead code.
const MAIN: &str = r#"
fn main() {
    let source = std::io::read_to_string(std::io::stdin()).unwrap();
    let mut sum = 0;
    for (token, span) in Token::lexer(&source).spanned() {
        sum += token.map_or(0, |token| token as usize) + span.len();
    }
    println!("{sum}");
}
"#;

/// The same program without a lexer.
const BASELINE: &str = r#"
fn main() {
    let source = std::io::read_to_string(std::io::stdin()).unwrap();
    println!("{}", source.len());
}
"#;

struct Subject {
    name: &'static str,
    grammar: fn() -> Grammar,
}

const SUBJECTS: [Subject; 4] = [
    Subject {
        name: "C",
        grammar: grammars::c,
    },
    Subject {
        name: "XID identifiers",
        grammar: grammars::identifiers,
    },
    Subject {
        name: "SQL, 500 keywords",
        grammar: grammars::sql,
    },
    Subject {
        name: r"\p{L}{1,10}",
        grammar: grammars::letters,
    },
];

/// Our crate and logos', and the table that compares them.
struct Comparison {
    crates: [Scratch; 2],
    table: Table,
    rounds: usize,
}

pub fn run(options: &Options) -> Result<()> {
    let caption = "Builds without incremental compilation. A size is what the lexer adds to a stripped \
        release binary.";
    let comparison = Comparison {
        crates: [
            Scratch::new(Derive::PosixLex)?,
            Scratch::new(Derive::Logos)?,
        ],
        table: Table::start(caption, NAME_WIDTH, &HEAD)?,
        rounds: options.rounds.unwrap_or(ROUNDS),
    };
    let cold = "cold debug build with dependencies: C";
    if options.wants(cold) {
        comparison.times(cold, &grammars::c(), Scratch::clean)?;
    }
    for Subject { name, grammar } in SUBJECTS {
        let name = format!("debug rebuild: {name}");
        if options.wants(&name) {
            comparison.times(&name, &grammar(), |scratch| scratch.warm(Profile::Debug))?;
        }
    }
    for Subject { name, grammar } in SUBJECTS {
        if options.wants(&format!("release rebuild: {name}"))
            || options.wants(&format!("size: {name}"))
        {
            comparison.release(name, &grammar())?;
        }
    }
    Ok(())
}

impl Comparison {
    /// Times debug builds of `grammar`, each after `prepare`.
    fn times(
        &self,
        name: &str,
        grammar: &Grammar,
        prepare: fn(&Scratch) -> Result<()>,
    ) -> Result<()> {
        let mut samples = [Samples::default(), Samples::default()];
        for _ in 0..self.rounds {
            for (scratch, samples) in self.crates.iter().zip(&mut samples) {
                prepare(scratch)?;
                scratch.write(grammar, MAIN)?;
                samples.push(scratch.build(Profile::Debug)?);
            }
        }
        self.time_row(name, &samples)
    }

    /// Builds `grammar` for release, once only: the size does not vary, and the builds are long.
    fn release(&self, name: &str, grammar: &Grammar) -> Result<()> {
        let mut samples = [Samples::default(), Samples::default()];
        let mut sizes = [0; 2];
        for (side, scratch) in self.crates.iter().enumerate() {
            let size = || fs::metadata(scratch.binary()).map(|file| file.len() as usize);
            scratch.write_file("main.rs", BASELINE)?;
            scratch.build(Profile::Release)?;
            let baseline = size()?;
            scratch.write(grammar, MAIN)?;
            samples[side].push(scratch.build(Profile::Release)?);
            sizes[side] = size()?.saturating_sub(baseline);
        }
        self.time_row(&format!("release rebuild: {name}"), &samples)?;
        let [ours, logos] = sizes;
        let share = table::ratio(ours as f64 / logos as f64);
        Ok(self.table.row(&[
            format!("size: {name}"),
            table::size(ours),
            table::size(logos),
            share,
        ])?)
    }

    fn time_row(&self, name: &str, [ours, logos]: &[Samples; 2]) -> Result<()> {
        let share = table::ratio(logos.speedup_over(ours));
        Ok(self.table.row(&[
            name,
            &table::time(ours.median()),
            &table::time(logos.median()),
            &share,
        ])?)
    }
}
