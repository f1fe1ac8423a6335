//! The `values` benchmark: the POSIX value of `(a|aa)*` on a's, the papers' hard case, from the
//! production engine and from their `blexer_simp`.

use std::hint::black_box;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use common::timing;
use cpu_time::ThreadTime;
use posix_lex::reference::{Rexp, blexer_simp};
use posix_lex::{Regex, Value};

use crate::table::{self, Table};
use crate::{Options, heap};

const PATTERN: &str = "(a|aa)*";
const ROUNDS: usize = 7;

/// Each ten times the one before.
const LENGTHS: [usize; 4] = [5_000, 50_000, 500_000, 5_000_000];

/// `blexer_simp` is quadratic, so it is not run on more than this.
const REFERENCE_LIMIT: usize = 50_000;

/// What one value costs.
#[derive(Clone, Copy)]
struct Cost {
    time: Duration,
    peak: usize,
}

pub fn run(options: &Options) -> Result<()> {
    let caption = format!(
        "The value of `{PATTERN}`. Time includes dropping it, memory is the peak heap with the value \
         in it, and growth is over the row above."
    );
    let head = [
        "a's",
        "time",
        "growth",
        "memory",
        "growth",
        "blexer_simp time",
        "blexer_simp memory",
    ];
    let table = Table::start(&caption, 7, &head)?;

    let regex = Regex::new(PATTERN)?;
    let lengths = LENGTHS
        .into_iter()
        .filter(|length| options.wants(&length.to_string()));
    let rounds = options.rounds.unwrap_or(ROUNDS);

    let mut above: Option<Cost> = None;
    for length in lengths {
        let input = &"a".repeat(length);
        // The lengths do not take turns: the allocator would tidy up after a long one in the time
        // of a short one.
        let time = timing::alternate(1, rounds, |_| _ = black_box(regex.value(input)))[0].median();
        let mut value = None;
        let cost = Cost {
            time,
            peak: heap::peak_during(|| value = regex.value(input)),
        };
        let value = value.context("the pattern did not match")?;
        // Every iteration takes the right branch, and one more bit ends the star.
        let code = "ZS".repeat(length / 2) + "S";
        ensure!(
            value.code().to_string() == code,
            "a wrong value for {} a's",
            length
        );

        let growth = |of: fn(Cost) -> f64| {
            above
                .map(|above| table::ratio(of(cost) / of(above)))
                .unwrap_or_default()
        };
        let mut cells = vec![
            length.to_string(),
            table::time(cost.time),
            growth(|cost| cost.time.as_secs_f64()),
            table::size(cost.peak),
            growth(|cost| cost.peak as f64),
        ];
        if length <= REFERENCE_LIMIT {
            let reference = reference_cost(input, &value)?;
            cells.extend([table::time(reference.time), table::size(reference.peak)]);
        }
        table.row(&cells)?;
        above = Some(cost);
    }
    Ok(())
}

/// Runs `blexer_simp` once, and checks that it finds `expected`.
fn reference_cost(input: &str, expected: &Value) -> Result<Cost> {
    let rexp = Rexp::star(Rexp::alt(Rexp::literal("a"), Rexp::literal("aa")));
    let mut value = None;
    let start = ThreadTime::now();
    let peak = heap::peak_during(|| value = blexer_simp(&rexp, input));
    let time = start.elapsed();
    ensure!(
        value.as_ref() == Some(expected),
        "blexer_simp differs on {} a's",
        input.len()
    );
    Ok(Cost { time, peak })
}
