//! The `driving` benchmark: one complete lexer, in each of the ways that parsers drive one.

mod ours;

use std::hint::black_box;

use anyhow::{Context, Result, ensure};
use common::timing::{self, Samples};
use peers::javascript::{self, Driving};
use peers::{Contender, Seen, Text};

use crate::table::{self, Table};
use crate::{Options, agreement, input, packages};

/// The npm package whose folder `lib` is the input.
const PACKAGE: &str = "eslint@8.57.1";

/// What gets a scanner of its own.
#[derive(Clone, Copy, PartialEq)]
enum Unit {
    File,
    Line,
    /// A file with no template and no regular expression, the tokens whose callbacks bump.
    FileWithNoBump,
}

const ROWS: [(&str, Driving, Unit); 10] = [
    ("plain loop", Driving::Loop, Unit::File),
    ("`spanned` into a Vec", Driving::Collect, Unit::File),
    ("`peek` at every token", Driving::Peek, Unit::File),
    ("a clone to look ahead", Driving::Clone, Unit::File),
    ("`morph` at every string", Driving::Morph, Unit::File),
    ("modes at every string", Driving::Modes, Unit::File),
    ("a scanner for each line", Driving::Loop, Unit::Line),
    ("`tokenize`", Driving::Tokenize, Unit::File),
    (
        "`tokenize`, with no `bump`",
        Driving::Tokenize,
        Unit::FileWithNoBump,
    ),
    ("`location` at every token", Driving::Location, Unit::File),
];

pub fn run(options: &Options) -> Result<()> {
    ensure!(
        ROWS.iter().any(|(name, ..)| options.wants(name)),
        "no row is left to run"
    );
    let mut files = files()?;
    let caption = format!(
        "A JavaScript lexer on {} files of {PACKAGE}. Speeds are in MB/s. Where logos lacks a \
         method, it has what its user writes: `peekable`, `morph`, `collect`, a count of lines.",
        files.pieces().count()
    );
    let head = ["driven by", "size", "posix-lex", "logos", "vs logos"];
    let table = Table::start(&caption, 26, &head)?;

    let mut ratios = Vec::new();
    let mut location_cost = None;
    for (name, driving, unit) in ROWS {
        if !options.wants(name) {
            continue;
        }
        let text = match unit {
            Unit::File => &mut files,
            Unit::Line => &mut lexable(files.pieces().flat_map(str::lines)),
            Unit::FileWithNoBump => &mut files.pieces().filter(|file| !bumps(file)).collect(),
        };
        let mut contenders = Vec::from(contenders(driving));
        agreement::check(&contenders, text).context(name)?;
        if driving == Driving::Location {
            contenders.push(ours::contender(Driving::Loop));
        }
        let samples = time(&contenders, text, options);
        let (logos, ours) = (&samples[0], &samples[1]);
        if let Some(plain) = samples.get(2) {
            location_cost = Some(plain.speedup_over(ours));
        }
        if unit != Unit::FileWithNoBump {
            ratios.push(ours.speedup_over(logos));
        }
        table.row(&[
            name,
            &table::size(text.bytes()),
            &table::throughput(text.bytes(), ours.median()),
            &table::throughput(text.bytes(), logos.median()),
            &table::ratio(ours.speedup_over(logos)),
        ])?;
    }
    // Each way counts once.
    if ratios.len() == ROWS.len() - 1 {
        let mean = table::ratio(timing::geometric_mean(&ratios));
        table::note(&format!("Geometric mean against logos: {mean}"))?;
    }
    if let Some(cost) = location_cost.map(table::ratio) {
        table::note(&format!("Time of `location` over our plain loop's: {cost}"))?;
    }
    Ok(())
}

/// logos' lexer and ours.
pub fn contenders(driving: Driving) -> [Contender; 2] {
    [javascript::logos(driving), ours::contender(driving)]
}

/// The JavaScript files.
pub fn files() -> Result<Text> {
    let folder = packages::npm(PACKAGE)?.join("lib");
    let files = packages::files(&folder, &["js"])?;
    let sources = files.iter().map(|file| input::read(file));
    let text = lexable(sources.collect::<Result<Vec<_>, _>>()?);
    ensure!(text.bytes() > 0, "there is nothing to lex");
    Ok(text)
}

/// The pieces without an error token, which a line from within a comment often has. The derives
/// resume after an error in different places, so the others could not be compared.
fn lexable(pieces: impl IntoIterator<Item: AsRef<str>>) -> Text {
    let logos = javascript::logos(Driving::Loop);
    let lexes = |piece: &str| {
        let lexemes = (logos.record)(&mut Text::from_iter([piece])).0;
        lexemes.iter().all(|lexeme| lexeme.seen != Seen::ERROR)
    };
    let pieces = pieces.into_iter();
    pieces.filter(|piece| lexes(piece.as_ref())).collect()
}

fn bumps(file: &str) -> bool {
    let logos = javascript::logos(Driving::Loop);
    let lexemes = (logos.record)(&mut Text::from_iter([file])).0;
    let mut texts = lexemes.into_iter().map(|lexeme| &file[lexeme.span]);
    texts.any(|text| text.starts_with('`') || text.starts_with('/') && text.len() > 2)
}

fn time(contenders: &[Contender], text: &mut Text, options: &Options) -> Vec<Samples> {
    let rounds = options.rounds.unwrap_or(timing::ROUNDS);
    timing::alternate(contenders.len(), rounds, |runner| {
        black_box((contenders[runner].digest)(text));
    })
}
