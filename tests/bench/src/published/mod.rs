//! The `published` benchmark: the lexers of published crates, built once on logos and once on
//! posix-lex-logos, and driven as their own parsers drive them.

mod subjects;
mod workspace;

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use common::timing::{self, Samples};

use crate::speed::corpus;
use crate::table::{self, Table};
use crate::{Options, packages};
use subjects::{Input, SUBJECTS, Subject};
use workspace::Workspace;

const CAPTION: &str = "Published lexers, one scanner a file. Speeds are in MB/s, and include the \
    crates' own callbacks and wrappers.";

const HEAD: [&str; 9] = [
    "lexer of",
    "logos version",
    "files",
    "size",
    "items",
    "errors",
    "posix-lex",
    "logos",
    "vs logos",
];

/// With fewer bytes, the processor learns the branches of the input by heart.
const ENOUGH: usize = 200_000;

/// Files of which no two are alike.
#[derive(Default)]
struct Files {
    paths: Vec<PathBuf>,
    bytes: usize,
}

/// What the program of a lexer found, the two sides having agreed.
struct Race {
    items: u64,
    errors: u64,
    logos: Samples,
    ours: Samples,
}

pub fn run(options: &Options) -> Result<()> {
    let wanted = SUBJECTS
        .iter()
        .filter(|subject| options.wants(subject.name));
    let subjects: Vec<_> = wanted.collect();
    ensure!(!subjects.is_empty(), "no row is left to run");

    let workspace = Workspace::new()?;
    let mut inputs = Vec::new();
    for subject in &subjects {
        let files = Files::of(&subject.input, &workspace).context(subject.name)?;
        workspace.add(subject, &files.paths).context(subject.name)?;
        inputs.push(files);
    }
    workspace.build(&subjects)?;

    let table = Table::start(CAPTION, 34, &HEAD)?;
    let (mut ratios, mut notes) = (Vec::new(), Vec::new());
    let mut failures = 0;
    for (subject, files) in subjects.iter().zip(&inputs) {
        let rounds = options.rounds.unwrap_or(timing::ROUNDS);
        let race = match Race::run(&workspace.program(subject), rounds) {
            Ok(race) => race,
            Err(error) => {
                eprintln!("{}: {error:#}", subject.name);
                failures += 1;
                continue;
            }
        };
        table.row(&race.cells(subject, files))?;
        if subject.port.is_empty() {
            ratios.push(race.ours.speedup_over(&race.logos));
        }
        if files.bytes < ENOUGH {
            notes.push(format!(
                "{} has only {} of real input, which flatters code that branches.",
                subject.name,
                table::size(files.bytes)
            ));
        }
    }
    if subjects.iter().any(|subject| !subject.port.is_empty()) {
        table::note("A ported lexer is for logos 0.12, and has the same few edits on both sides.")?;
    }
    notes.iter().try_for_each(|note| table::note(note))?;
    let unchanged = SUBJECTS.iter().filter(|subject| subject.port.is_empty());
    if ratios.len() == unchanged.count() {
        let mean = table::ratio(timing::geometric_mean(&ratios));
        table::note(&format!("Geometric mean of the unchanged lexers: {mean}"))?;
    }
    let program = workspace.program(subjects[0]);
    eprintln!("to profile a side: {} posix-lex", program.display());
    ensure!(failures == 0, "{failures} of the rows failed");
    Ok(())
}

impl Files {
    fn of(input: &Input, workspace: &Workspace) -> Result<Self> {
        let mut paths = Vec::new();
        match *input {
            Input::PostgresScripts => paths = corpus::postgres_scripts()?,
            Input::Packages(extensions, names) => {
                for name in names {
                    paths.extend(packages::files(&workspace.package(name)?, extensions)?);
                }
            }
        }
        let (mut files, mut seen) = (Self::default(), HashSet::new());
        for path in paths {
            let text = fs::read(&path)?;
            let bytes = text.len();
            if str::from_utf8(&text).is_ok() && seen.insert(text) {
                files.paths.push(path);
                files.bytes += bytes;
            }
        }
        ensure!(files.bytes > 0, "there is nothing to lex");
        Ok(files)
    }
}

impl Race {
    fn run(program: &Path, rounds: usize) -> Result<Self> {
        let mut command = Command::new(program);
        let output = command.arg(rounds.to_string()).stderr(Stdio::inherit());
        let output = output.output()?;
        ensure!(output.status.success(), "{}", output.status);

        let report = String::from_utf8(output.stdout)?;
        let numbers = report.split_whitespace().map(str::parse);
        let numbers = numbers.collect::<Result<Vec<u64>, _>>()?;
        let (&[items, errors], times) = (numbers.as_chunks().0)
            .split_first()
            .context("the program printed nothing")?;
        let (mut logos, mut ours) = (Samples::default(), Samples::default());
        for &[theirs, own] in times {
            logos.push(Duration::from_nanos(theirs));
            ours.push(Duration::from_nanos(own));
        }
        Ok(Self {
            items,
            errors,
            logos,
            ours,
        })
    }

    fn cells(&self, subject: &Subject, files: &Files) -> [String; HEAD.len()] {
        let ported = if subject.port.is_empty() {
            ""
        } else {
            ", ported"
        };
        [
            format!("{} {}{ported}", subject.name, subject.version),
            subject.logos.to_owned(),
            files.paths.len().to_string(),
            table::size(files.bytes),
            self.items.to_string(),
            self.errors.to_string(),
            table::throughput(files.bytes, self.ours.median()),
            table::throughput(files.bytes, self.logos.median()),
            table::ratio(self.ours.speedup_over(&self.logos)),
        ]
    }
}
