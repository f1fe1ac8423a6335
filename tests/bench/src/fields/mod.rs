//! The `fields` benchmark: typed fields from named groups, beside the regex crate's captures and
//! beside logos with a callback that splits the token by hand. All three make the same records.

mod formats;
mod samples;

use std::fmt::Debug;
use std::hint::black_box;

use anyhow::{Result, ensure};
use common::timing;
use regex::{CaptureLocations, Regex};

use crate::Options;
use crate::table::{self, Table};

/// A record that stands on a line of its own, and the three ways to read it.
trait Format {
    const NAME: &str;
    const PATTERN: &str;
    type Record<'s>: Debug + PartialEq;

    fn posix_lex<'s>(text: &'s str, each: impl FnMut(Option<Self::Record<'s>>));
    fn logos<'s>(text: &'s str, each: impl FnMut(Option<Self::Record<'s>>));
    fn from_groups<'s>(groups: Groups<'s, '_>) -> Option<Self::Record<'s>>;
}

/// The groups that the regex crate found in `text`.
#[derive(Clone, Copy)]
struct Groups<'s, 'l> {
    text: &'s str,
    locations: &'l CaptureLocations,
}

impl<'s> Groups<'s, '_> {
    #[inline]
    fn get(self, group: usize) -> Option<&'s str> {
        self.locations
            .get(group)
            .map(|(start, end)| &self.text[start..end])
    }
}

/// The regex crate at its best: anchored, which lets it use its one-pass engine, with reused
/// locations, and with no search for the end of the line beforehand.
struct Captures {
    regex: Regex,
    locations: CaptureLocations,
}

impl Captures {
    fn new(pattern: &str) -> Result<Self> {
        let regex = Regex::new(&format!("^(?:{pattern})"))?;
        Ok(Self {
            locations: regex.capture_locations(),
            regex,
        })
    }

    #[inline(never)]
    fn read<'s, F: Format>(
        &mut self,
        mut text: &'s str,
        mut each: impl FnMut(Option<F::Record<'s>>),
    ) {
        while let Some(found) = self.regex.captures_read(&mut self.locations, text) {
            each(F::from_groups(Groups {
                text,
                locations: &self.locations,
            }));
            text = &text[found.end() + 1..];
        }
    }
}

pub fn run(options: &Options) -> Result<()> {
    let caption = "Generated lines, read into typed records. Speeds are in MB/s, and a column \"vs\" is \
        our speed over that peer's.";
    let head = [
        "records",
        "size",
        "posix-lex",
        "regex",
        "vs regex",
        "logos",
        "vs logos",
    ];
    let table = Table::start(caption, 10, &head)?;
    row::<formats::Requests>(&table, options, samples::request)?;
    row::<formats::Dates>(&table, options, samples::date)?;
    row::<formats::Versions>(&table, options, samples::version)?;
    row::<formats::Paths>(&table, options, samples::path)?;
    row::<formats::Packages>(&table, options, samples::package)?;
    row::<formats::Images>(&table, options, samples::image)?;
    row::<formats::Links>(&table, options, samples::link)
}

fn row<F: Format>(table: &Table, options: &Options, line: samples::Line) -> Result<()> {
    if !options.wants(F::NAME) {
        return Ok(());
    }
    let text = &samples::lines(line);
    let mut captures = Captures::new(F::PATTERN)?;
    check::<F>(text, &mut captures)?;

    let keep = |record| _ = black_box(record);
    let samples =
        timing::alternate(
            3,
            options.rounds.unwrap_or(timing::ROUNDS),
            |runner| match runner {
                0 => F::posix_lex(text, keep),
                1 => captures.read::<F>(text, keep),
                _ => F::logos(text, keep),
            },
        );
    let speed = |samples: &timing::Samples| table::throughput(text.len(), samples.median());
    let ours = &samples[0];
    let mut cells = vec![F::NAME.to_owned(), table::size(text.len()), speed(ours)];
    for peer in &samples[1..] {
        cells.extend([speed(peer), table::ratio(ours.speedup_over(peer))]);
    }
    Ok(table.row(&cells)?)
}

/// Checks that all three make one and the same record of every line.
fn check<F: Format>(text: &str, captures: &mut Captures) -> Result<()> {
    let (mut ours, mut regex, mut logos) = (Vec::new(), Vec::new(), Vec::new());
    F::posix_lex(text, |record| ours.push(record));
    captures.read::<F>(text, |record| regex.push(record));
    F::logos(text, |record| logos.push(record));
    for (index, line) in text.lines().enumerate() {
        let [ours, regex, logos] =
            [&ours, &regex, &logos].map(|records| records.get(index)?.as_ref());
        ensure!(
            ours.is_some() && ours == regex && ours == logos,
            "{line:?}\nposix-lex: {ours:?}\nregex: {regex:?}\nlogos: {logos:?}",
        );
    }
    ensure!(
        ours.len() == regex.len() && ours.len() == logos.len(),
        "{}: surplus records",
        F::NAME
    );
    Ok(())
}
