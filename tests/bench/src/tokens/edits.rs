//! The time of one keystroke, beside the time that logos takes over the whole file.

use std::hint::black_box;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use common::timing::{self, Samples};
use peers::Language;
use posix_lex::Tokens;

use crate::Options;
use crate::speed::corpus;
use crate::speed::ours::c::Kind;
use crate::table::{self, Table};

const CAPTION: &str = "Each keystroke types one character at a random place, or deletes it again. Its time is that of \
    `edit` alone.";

/// Among them are the halves of a comment's ends, and quotes that nothing closes.
const KEYS: &[u8] = b"abcxyz_019   \n;,(){}=+*/\"'";

const PLACES: usize = 1000;

pub fn run(options: &Options) -> Result<()> {
    let head = [
        "typing in",
        "size",
        "logos",
        "median",
        "slowest",
        "logos / median",
    ];
    let table = Table::start(CAPTION, 20, &head)?;
    let files = corpus::standard(Language::C).read()?;
    let file = files.pieces().next().context("there is no C file")?;
    let tenth = file[file.len() / 10..].find("\n\n").unwrap_or(0) + file.len() / 10;
    for (name, text) in [("sqlite3.c", file), ("its first tenth", &file[..tenth])] {
        let fill = peers::logos_array_filler(Language::C);
        let rounds = options.rounds.unwrap_or(timing::ROUNDS);
        let logos = timing::alternate(1, rounds, |_| drop(black_box(fill(text))))[0].median();
        let keystrokes = keystrokes(text.to_owned())?;
        let slowest = keystrokes.times().iter().max().copied().unwrap_or_default();
        let mut cells = vec![name.to_owned(), table::size(text.len())];
        cells.extend([logos, keystrokes.median(), slowest].map(|time| format!("{time:.2?}")));
        cells.push(format!(
            "{:.0}",
            logos.div_duration_f64(keystrokes.median())
        ));
        table.row(&cells)?;
    }
    Ok(())
}

fn keystrokes(mut text: String) -> Result<Samples> {
    let (mut rng, mut samples) = (fastrand::Rng::with_seed(0), Samples::default());
    let mut tokens = Tokens::<Kind>::new(&text);
    for place in 0..PLACES {
        let mut later = rng.usize(..text.len())..;
        let at = later.find(|&at| text.is_char_boundary(at)).unwrap_or(0);
        let key = char::from(KEYS[rng.usize(..KEYS.len())]).to_string();
        for (range, typed) in [(at..at, key.as_str()), (at..at + 1, "")] {
            text.replace_range(range.clone(), typed);
            let start = Instant::now();
            black_box(tokens.edit(&text, range, typed.len())?);
            samples.push(start.elapsed());
            ensure!(
                place % 100 != 0 || tokens == Tokens::new(&text),
                "an edit at {at} went wrong"
            );
        }
    }
    Ok(samples)
}
