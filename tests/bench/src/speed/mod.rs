//! The `speed` benchmark: our lexers beside the peers', on the same rules and the same bytes.

pub mod corpus;
mod reshape;
mod rows;

use std::hint::black_box;

use anyhow::{Result, ensure};
use common::timing::{self, Samples};
use peers::{Contender, Language, Text, Workload};

use crate::table::{self, Table};
use crate::{Options, agreement};

pub mod ours {
    use posix_lex::Lexer as _;

    include!(concat!(env!("OUT_DIR"), "/ours.rs"));
    peers::contenders!("posix-lex", posix_lex::Scanner);
    peers::array_fillers!();
}

const CAPTION: &str = "Speeds are in MB/s. A column \"vs\" is our speed over that peer's: the median \
    ratio of alternated runs. memchr looks for a byte that is not there.";

/// The peers that get a pair of columns.
const PEERS: &[&str] = if cfg!(feature = "all-peers") {
    &["logos", "lexgen", "re2c", "flex"]
} else if cfg!(feature = "c-peers") {
    &["logos", "re2c", "flex"]
} else {
    &["logos"]
};

pub fn run(options: &Options) -> Result<()> {
    let mut rows = match options.paths.as_slice() {
        [] => rows::standard()?,
        paths => rows::given(paths)?,
    };
    rows.retain(|row| options.wants(&row.name));
    ensure!(!rows.is_empty(), "no row is left to run");

    let mut head = ["workload", "size", "posix-lex"].map(String::from).to_vec();
    head.extend(
        PEERS
            .iter()
            .flat_map(|peer| [peer.to_string(), format!("vs {peer}")]),
    );
    head.push("memchr".to_owned());
    let width = rows
        .iter()
        .map(|row| row.name.chars().count())
        .fold(head[0].len(), usize::max);
    let table = Table::start(CAPTION, width, &head)?;

    let mut source_ratios = Vec::new();
    let mut disagreements = 0;
    for row in &rows {
        let mut text = match (row.text)() {
            Ok(text) => text,
            Err(error) => {
                eprintln!("skipped {}: {error:#}", row.name);
                continue;
            }
        };
        let contenders = contenders(row.workload);
        if let Err(error) = agreement::check(&contenders, &mut text) {
            eprintln!("{}: {error}", row.name);
            disagreements += 1;
            continue;
        }
        let race = Race::run(
            contenders,
            &mut text,
            options.rounds.unwrap_or(timing::ROUNDS),
        );
        table.row(&race.cells(&row.name, text.bytes()))?;
        if row.in_mean {
            source_ratios.extend(race.speedup_over("logos"));
        }
    }
    if source_ratios.len() == SOURCE_LANGUAGES.len() {
        let mean = table::ratio(timing::geometric_mean(&source_ratios));
        table::note(&format!(
            "Geometric mean of C, Rust, Python and SQL against logos: {mean}"
        ))?;
    }
    ensure!(
        disagreements == 0,
        "the lexers disagree on {disagreements} of the rows"
    );
    Ok(())
}

pub const SOURCE_LANGUAGES: [Language; 4] =
    [Language::C, Language::Rust, Language::Python, Language::Sql];

pub fn logos_and_ours(workload: Workload) -> [Contender; 2] {
    [peers::logos(workload), ours::contender(workload)]
}

/// logos comes first, as the one that the rest are compared with.
fn contenders(workload: Workload) -> Vec<Contender> {
    let contenders = logos_and_ours(workload).into_iter();
    #[cfg(feature = "c-peers")]
    let contenders = contenders.chain(peers::others::contenders(workload));
    contenders.collect()
}

/// The times of one row.
struct Race {
    contenders: Vec<Contender>,
    samples: Vec<Samples>,
    memchr: Samples,
}

impl Race {
    fn run(contenders: Vec<Contender>, text: &mut Text, rounds: usize) -> Self {
        let mut samples =
            timing::alternate(contenders.len() + 1, rounds, |runner| {
                match contenders.get(runner) {
                    Some(contender) => _ = black_box((contender.digest)(text)),
                    None => text
                        .pieces()
                        .for_each(|piece| _ = black_box(memchr::memchr(0xFF, piece.as_bytes()))),
                }
            });
        let memchr = samples.pop().expect("memchr ran last");
        Self {
            contenders,
            samples,
            memchr,
        }
    }

    /// The samples of the contender `name` at its fastest setting.
    fn best(&self, name: &str) -> Option<&Samples> {
        let entries = self.contenders.iter().zip(&self.samples);
        let settings = entries.filter(|(contender, _)| contender.name == name);
        settings
            .map(|(_, samples)| samples)
            .min_by_key(|samples| samples.median())
    }

    fn speedup_over(&self, peer: &str) -> Option<f64> {
        Some(self.best("posix-lex")?.speedup_over(self.best(peer)?))
    }

    fn cells(&self, name: &str, bytes: usize) -> Vec<String> {
        let speed = |name| {
            self.best(name)
                .map(|samples| table::throughput(bytes, samples.median()))
        };
        let mut figures = vec![Some(table::size(bytes)), speed("posix-lex")];
        figures.extend(
            PEERS
                .iter()
                .flat_map(|peer| [speed(peer), self.speedup_over(peer).map(table::ratio)]),
        );
        figures.push(Some(table::throughput(bytes, self.memchr.median())));
        let figures = figures.into_iter().map(Option::unwrap_or_default);
        [name.to_owned()].into_iter().chain(figures).collect()
    }
}
