//! The benchmarks. Each checks that the lexers agree before it times them, and prints Markdown.

mod agreement;
mod builds;
mod chart;
mod driving;
mod fields;
mod first_use;
mod heap;
mod hostile;
#[path = "../../../examples/common/input.rs"]
mod input;
mod packages;
mod published;
#[path = "../../published/registry.rs"]
mod registry;
mod runs;
mod runtime;
mod scratch;
mod speed;
mod streams;
mod table;
mod tokens;
mod values;

use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};

const USAGE: &str = "\
usage: cargo run --release [--features c-peers|all-peers] -- [BENCHMARK] [OPTION]... [PATH]...

benchmarks:
  speed      tokens beside logos (the default); c-peers adds re2c and flex, all-peers lexgen too
  published  the lexers of published crates, built on logos and on posix-lex-logos
  driving    a JavaScript lexer beside logos, in each way that parsers drive one; needs npm
  streams    Feed and reader beside lexer, and beside read_to_string with logos; memory on 1 GiB
  tokens     Tokens with each kernel, beside logos filling the same arrays; the time of an edit
  first-use  the first 4 kB in a new process, beside logos
  fields     typed fields beside the regex crate, and logos with a callback
  runtime    Grammar and engine = derivatives beside the derive; find_iter beside the regex crate
  values     time and memory of a POSIX value, beside the papers' blexer_simp
  build      build times and binary sizes beside logos
  hostile    build time, time and memory for patterns whose automata are huge
  chart      times nothing, but draws docs/img/speed.svg from the tables in docs/performance.md

options:
  --only TEXT  run only the rows whose name contains TEXT; may be repeated
  --rounds N   take the median of N rounds
  --runs N     do all that in N processes, and print the median of each figure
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

fn positive(option: &str, value: Option<&String>) -> Result<usize> {
    let number = value.and_then(|value| value.parse().ok());
    let number = number.filter(|&number| number > 0);
    number.with_context(|| format!("{option} needs a positive number"))
}

fn main() -> Result<()> {
    let mut arguments: Vec<String> = std::env::args().skip(1).collect();
    if let [first, subject, contender] = arguments.as_slice()
        && first == first_use::CHILD
    {
        return first_use::lex_once(subject, contender);
    }
    if let Some(at) = arguments.iter().position(|argument| argument == "--runs") {
        let runs = positive("--runs", arguments.get(at + 1))?;
        arguments.drain(at..at + 2);
        return runs::print_medians(runs, &arguments);
    }

    let mut arguments = arguments.into_iter().peekable();
    let named: Option<fn(&Options) -> Result<()>> = match arguments.peek().map(String::as_str) {
        Some("speed") => Some(speed::run),
        Some("published") => Some(published::run),
        Some("driving") => Some(driving::run),
        Some("streams") => Some(streams::run),
        Some("tokens") => Some(tokens::run),
        Some("first-use") => Some(first_use::run),
        Some("fields") => Some(fields::run),
        Some("runtime") => Some(runtime::run),
        Some("values") => Some(values::run),
        Some("build") => Some(builds::run),
        Some("chart") => Some(chart::run),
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
            "--rounds" => options.rounds = Some(positive("--rounds", Some(&value()?))?),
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
