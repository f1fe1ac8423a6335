//! The `first-use` benchmark: a new process lexes 4 kB, as a command-line tool does. The process
//! times that itself, so the figure has any set-up and the page faults, but not the start.

use std::io::{self, Write};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, hint};

use anyhow::{Context, Result, ensure};
use common::timing::Samples;
use peers::javascript::Driving;
use peers::{Contender, Digest, Language, Text, Workload};

use crate::speed::{self, corpus};
use crate::table::{self, Table};
use crate::{Options, agreement, driving};

/// The first argument of a process that lexes once. The lexer's and the contender's names follow.
pub const CHILD: &str = "--lex-once";

const PROCESSES: usize = 101;
const SIZE: usize = 4000;

/// The lexer of `driving`, or one of `speed`.
#[derive(Clone, Copy)]
enum Subject {
    JavaScript,
    Plain(Language),
}

impl Subject {
    fn all() -> impl Iterator<Item = Self> {
        let plain = Language::ALL.map(Self::Plain);
        [Self::JavaScript].into_iter().chain(plain)
    }

    fn name(self) -> &'static str {
        match self {
            Self::JavaScript => "JavaScript",
            Self::Plain(language) => language.name(),
        }
    }

    fn contenders(self) -> [Contender; 2] {
        match self {
            Self::JavaScript => driving::contenders(Driving::Loop),
            Self::Plain(language) => speed::logos_and_ours(Workload::Tokens(language)),
        }
    }

    /// About `SIZE` bytes of whole tokens, from the middle of the smallest file that has as many.
    /// The start of a file is mostly its licence.
    fn text(self, logos: &Contender) -> Result<String> {
        let files = match self {
            Self::JavaScript => driving::files()?,
            Self::Plain(language) => corpus::standard(language).read()?,
        };
        let middle = |file: &str| {
            let lexemes = (logos.record)(&mut Text::from_iter([file])).0;
            let mut ends = lexemes.iter().map(|lexeme| lexeme.span.end);
            let start = ends.find(|&end| end >= (file.len() - SIZE) / 2)?;
            let end = ends.find(|&end| end >= start + SIZE)?;
            Some(file[start..end].to_owned())
        };
        let mut files: Vec<_> = files.pieces().filter(|file| file.len() >= SIZE).collect();
        files.sort_by_key(|file| file.len());
        let text = files.into_iter().find_map(middle);
        text.context("no file is long enough")
    }
}

pub fn run(options: &Options) -> Result<()> {
    let caption = "The time that a new process takes over its first input: the median of many \
        processes. Below 1 we are faster.";
    let head = ["lexer", "size", "posix-lex", "logos", "of logos'"];
    let table = Table::start(caption, 10, &head)?;
    for subject in Subject::all().filter(|subject| options.wants(subject.name())) {
        let contenders = subject.contenders();
        let source = match subject.text(&contenders[0]) {
            Ok(source) => source,
            Err(error) => {
                eprintln!("skipped {}: {error:#}", subject.name());
                continue;
            }
        };
        let mut text = Text::from_iter([&source]);
        agreement::check(&contenders, &mut text).context(subject.name())?;
        let expected = (contenders[0].digest)(&mut text);

        let mut samples = [Samples::default(), Samples::default()];
        for round in 0..options.rounds.unwrap_or(PROCESSES) {
            for side in [round % 2, 1 - round % 2] {
                let time = in_new_process(subject, &contenders[side], &source, expected)?;
                samples[side].push(time);
            }
        }
        let [logos, ours] = &samples;
        table.row(&[
            subject.name(),
            &table::size(source.len()),
            &table::time(ours.median()),
            &table::time(logos.median()),
            &table::ratio(logos.speedup_over(ours)),
        ])?;
    }
    Ok(())
}

fn in_new_process(
    subject: Subject,
    contender: &Contender,
    source: &str,
    expected: Digest,
) -> Result<Duration> {
    let mut child = Command::new(env::current_exe()?)
        .args([CHILD, subject.name(), contender.name])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    let input = child.stdin.take().expect("the input is piped");
    { input }.write_all(source.as_bytes())?;
    let report = String::from_utf8(child.wait_with_output()?.stdout)?;
    let (nanos, digest) = report.split_once(' ').context("the new process failed")?;
    ensure!(
        Digest(digest.parse()?) == expected,
        "{} gives other tokens in a new process",
        contender.name
    );
    Ok(Duration::from_nanos(nanos.parse()?))
}

/// Lexes the standard input, and prints the nanoseconds that took and the digest.
pub fn lex_once(subject: &str, contender: &str) -> Result<()> {
    let subject = Subject::all().find(|known| known.name() == subject);
    let mut contenders = subject.context("no such lexer")?.contenders().into_iter();
    let contender = contenders.find(|known| known.name == contender);
    let contender = contender.context("no such contender")?;
    let mut text = Text::from_iter([io::read_to_string(io::stdin())?]);

    // The clock has a first use too.
    hint::black_box(Instant::now().elapsed());
    let start = Instant::now();
    let Digest(digest) = (contender.digest)(&mut text);
    let nanos = start.elapsed().as_nanos();
    print!("{nanos} {digest}");
    Ok(())
}
