//! The benchmarks. Each checks that the lexers agree before it times them, and prints Markdown.

mod builds;
mod fields;
mod heap;
mod hostile;
#[path = "../../../examples/common/input.rs"]
mod input;
mod packages;
mod scratch;
mod speed;
mod table;
mod timing;
mod values;

use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};

const USAGE: &str = "\
usage: cargo run --release [--features all-peers] -- [BENCHMARK] [--only TEXT]... [--rounds N] [PATH]...

benchmarks:
  speed    tokens beside logos (the default); with all-peers also lexgen, re2c and flex
  fields   typed fields beside the regex crate, and logos with a callback
  values   time and memory of a POSIX value, beside the papers' blexer_simp
  build    build times and binary sizes beside logos
  hostile  build time, time and memory for patterns whose automata are huge

options:
  --only TEXT  run only the rows whose name contains TEXT
  --rounds N   take the median of N rounds
  PATH         for speed: lex this file or folder in place of the usual inputs; the
               extension (c, h, rs, py, sql, json) picks the grammar

environment:
  POSIX_LEX_DATA  a folder whose json/*.json are further inputs for speed
";

/// What the command line asks of a benchmark.
#[derive(Default)]
struct Options {
    only: Vec<String>,
    rounds: Option<usize>,
    paths: Vec<PathBuf>,
}

impl Options {
    fn wants(&self, row: &str) -> bool {
        self.only.is_empty() || self.only.iter().any(|text| row.contains(text))
    }
}

fn main() -> Result<()> {
    let mut arguments = std::env::args().skip(1).peekable();
    let named: Option<fn(&Options) -> Result<()>> = match arguments.peek().map(String::as_str) {
        Some("speed") => Some(speed::run),
        Some("fields") => Some(fields::run),
        Some("values") => Some(values::run),
        Some("build") => Some(builds::run),
        Some("hostile") => Some(hostile::run),
        _ => None,
    };
    let name = arguments.next_if(|_| named.is_some());

    let mut options = Options::default();
    while let Some(argument) = arguments.next() {
        let mut value = || {
            arguments
                .next()
                .with_context(|| format!("{argument} needs a value"))
        };
        match argument.as_str() {
            "-h" | "--help" => {
                print!("{USAGE}");
                return Ok(());
            }
            "--only" => options.only.push(value()?),
            "--rounds" => {
                let rounds = value()?.parse().ok().filter(|&rounds| rounds > 0);
                options.rounds = Some(rounds.context("--rounds needs a positive number")?);
            }
            path if std::path::Path::new(path).exists() => options.paths.push(path.into()),
            _ => bail!("{argument} is not a benchmark, an option or a path\n\n{USAGE}"),
        }
    }
    let is_speed = name.is_none_or(|name| name == "speed");
    ensure!(
        is_speed || options.paths.is_empty(),
        "only speed takes paths"
    );
    if cfg!(debug_assertions) {
        eprintln!("warning: this is a debug build; pass --release for figures that mean something");
    }
    named.unwrap_or(speed::run)(&options)
}
