//! The `streams` benchmark: `Feed` and `reader` beside `lexer`, and beside reading a file to lex it with logos.

mod ours;

use std::hint::black_box;
use std::io::{self, Read};

use anyhow::{Context, Result, ensure};
use common::timing;
use peers::{Language, Text, Workload};

use crate::speed::{self, corpus};
use crate::table::{self, Table};
use crate::{Options, agreement, heap};

const CAPTION: &str = "Every stream is read from memory, and `Feed` gets pieces of 64 kB. The first two \
    speeds are in MB/s; logos' includes `read_to_string`. The next three are over that of `lexer`: \
    \"visit\" is `reader` through `try_for_each_token`, and \"iterate\" is `reader` as an iterator. \
    The last is the slower of those two over logos'.";

/// The least size of a small file.
const SMALL: usize = 2000;

/// The length of the stream whose memory is measured.
const LONG: usize = 1 << 30;

const MEMORY_ROW: &str = "memory";

/// What gets a stream of its own.
#[derive(Clone, Copy)]
enum Unit {
    /// All files, joined.
    All,
    File,
    /// Each run of lines that fills [`SMALL`].
    Small,
}

const ROWS: [(&str, Workload, Unit); 9] = {
    use Language::{C, Json, Rust};
    use Workload::{CPayloads, Tokens};
    [
        ("C, one large file", Tokens(C), Unit::All),
        ("C, files of 2 kB", Tokens(C), Unit::Small),
        ("Rust, one large file", Tokens(Rust), Unit::All),
        ("Rust, file by file", Tokens(Rust), Unit::File),
        ("Rust, files of 2 kB", Tokens(Rust), Unit::Small),
        ("JSON, one large file", Tokens(Json), Unit::All),
        ("JSON, files of 2 kB", Tokens(Json), Unit::Small),
        ("C with callbacks, large", CPayloads, Unit::All),
        ("C with callbacks, 2 kB", CPayloads, Unit::Small),
    ]
};

pub fn run(options: &Options) -> Result<()> {
    let rows = Vec::from_iter(ROWS.into_iter().filter(|(name, ..)| options.wants(name)));
    ensure!(
        !rows.is_empty() || options.wants(MEMORY_ROW),
        "no row is left to run"
    );
    let head = [
        "input", "size", "lexer", "logos", "Feed", "visit", "iterate", "vs logos",
    ];
    let table = Table::start(CAPTION, 23, &head)?;
    for (name, workload, unit) in rows {
        let mut text = text(workload, unit)?;
        let cells = measure(workload, &mut text, options).context(name)?;
        let first = [name.to_owned(), table::size(text.bytes())];
        table.row(&Vec::from_iter(first.into_iter().chain(cells)))?;
    }
    if options.wants(MEMORY_ROW) {
        let peak = table::size(peak_on_a_long_stream()?);
        table::note(&format!(
            "Most heap that `reader` holds on 1 GiB of C: {peak}"
        ))?;
    }
    Ok(())
}

/// The figures of one row.
fn measure(workload: Workload, text: &mut Text, options: &Options) -> Result<[String; 6]> {
    let streams = ours::streams(workload).context("no streams for this grammar")?;
    let mut contenders = vec![
        peers::logos_after_reading(workload).context("no logos for this grammar")?,
        speed::ours::contender(workload),
        streams.feed,
        streams.visit,
    ];
    contenders.extend(streams.iterate);
    agreement::check(&contenders, text)?;
    let rounds = options.rounds.unwrap_or(timing::ROUNDS);
    let samples = timing::alternate(contenders.len(), rounds, |runner| {
        black_box((contenders[runner].digest)(text));
    });
    let (logos, lexer, readers) = (&samples[0], &samples[1], &samples[3..]);
    let over_lexer = |runner: usize| match samples.get(runner) {
        Some(samples) => table::ratio(samples.speedup_over(lexer)),
        None => String::new(),
    };
    let over_logos = readers.iter().map(|reader| reader.speedup_over(logos));
    Ok([
        table::throughput(text.bytes(), lexer.median()),
        table::throughput(text.bytes(), logos.median()),
        over_lexer(2),
        over_lexer(3),
        over_lexer(4),
        table::ratio(over_logos.fold(f64::INFINITY, f64::min)),
    ])
}

fn text(workload: Workload, unit: Unit) -> Result<Text> {
    let language = match workload {
        Workload::Tokens(language) => language,
        _ => Language::C,
    };
    let files = corpus::standard(language).read()?;
    Ok(match unit {
        Unit::All => Text::from_iter([Vec::from_iter(files.pieces()).join("\n")]),
        Unit::File => files,
        Unit::Small => (files.pieces().flat_map(|file| small_files(workload, file))).collect(),
    })
}

/// Cuts `file` only where a line starts with a token, so that no part ends inside a comment or a string.
fn small_files(workload: Workload, file: &str) -> Vec<&str> {
    let lexemes = (peers::logos(workload).record)(&mut Text::from_iter([file])).0;
    let (mut start, mut parts) = (0, Vec::new());
    for at in lexemes.iter().map(|lexeme| lexeme.span.start) {
        let end = file[..at].trim_end_matches([' ', '\t']).len();
        if end >= start + SMALL && file[..end].ends_with('\n') {
            parts.push(&file[start..end]);
            start = end;
        }
    }
    parts
}

/// One text again and again.
struct Repeated<'a> {
    text: &'a [u8],
    rest: &'a [u8],
    times: usize,
}

impl Read for Repeated<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.rest.is_empty() && self.times > 0 {
            (self.rest, self.times) = (self.text, self.times - 1);
        }
        self.rest.read(buffer)
    }
}

fn peak_on_a_long_stream() -> Result<usize> {
    let text = text(Workload::Tokens(Language::C), Unit::All)?;
    let text = text.pieces().next().context("no C")?.as_bytes();
    let (times, each, mut count) = (LONG.div_ceil(text.len()), ours::count_c(text), 0);
    let rest = &[];
    let peak = heap::peak_during(|| count = ours::count_c(Repeated { text, rest, times }));
    ensure!(count == times * each, "the long stream has other tokens");
    Ok(peak)
}
