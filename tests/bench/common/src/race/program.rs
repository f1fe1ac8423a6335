//! The program that `published` builds for each lexer. It compares the two sides and times them, or
//! runs one side alone for a profiler.

use std::error::Error;
use std::hint::black_box;
use std::process::ExitCode;
use std::time::{Duration, Instant};
use std::{env, fs};

use super::{Digest, Recording, Side};
use crate::timing;

const USAGE: &str = "\
give one argument:
  N                 compare the sides; print the items, the errors among them, and for each of
                    N rounds the nanoseconds of logos and of posix-lex
  logos, posix-lex  lex with that side alone for three seconds, and print its speed";

const ALONE: Duration = Duration::from_secs(3);

struct File<'p> {
    path: &'p str,
    text: String,
}

/// Runs the two sides on the files that `paths` has, one a line.
pub fn main(logos: &Side, ours: &Side, paths: &str) -> ExitCode {
    match run(logos, ours, paths) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

fn run(logos: &Side, ours: &Side, paths: &str) -> Result<(), Box<dyn Error>> {
    let read = |path| fs::read_to_string(path).map(|text| File { path, text });
    let files = paths.lines().map(read).collect::<Result<Vec<_>, _>>()?;
    match env::args().nth(1).ok_or(USAGE)?.as_str() {
        "logos" => alone(logos, &files),
        "posix-lex" => alone(ours, &files),
        rounds => {
            let rounds = rounds.parse().or(Err(USAGE))?;
            let (mut items, mut errors) = (0, 0);
            for file in &files {
                let recording = compare(logos, ours, &file.text)
                    .map_err(|difference| format!("{}: {difference}", file.path))?;
                items += recording.items.len();
                errors += recording.errors;
            }
            println!("{items} {errors}");
            let samples = timing::alternate(2, rounds, |side| pass([logos, ours][side], &files));
            for (logos, ours) in samples[0].times().iter().zip(samples[1].times()) {
                println!("{} {}", logos.as_nanos(), ours.as_nanos());
            }
        }
    }
    Ok(())
}

/// The items on which the sides agree, in the passes to be timed too.
fn compare(logos: &Side, ours: &Side, text: &str) -> Result<Recording, String> {
    let [expected, found] = [logos, ours].map(|side| {
        let mut recording = Recording::default();
        (side.record)(text, &mut recording);
        recording
    });
    let longer = expected.items.len().max(found.items.len());
    if let Some(at) = (0..longer).find(|&at| expected.items.get(at) != found.items.get(at)) {
        let [gives, but] =
            [&expected, &found].map(|side| side.items.get(at).map_or("the end", String::as_str));
        return Err(format!("logos gives {gives} but posix-lex gives {but}"));
    }
    for side in [logos, ours] {
        let mut digest = Digest::default();
        (side.digest)(text, &mut digest);
        if digest != expected.digest {
            return Err("a timed pass differs from the one that was compared".to_owned());
        }
    }
    Ok(expected)
}

fn pass(side: &Side, files: &[File]) {
    let mut digest = Digest::default();
    for file in files {
        (side.digest)(&file.text, &mut digest);
    }
    black_box(digest);
}

fn alone(side: &Side, files: &[File]) {
    let size: usize = files.iter().map(|file| file.text.len()).sum();
    let (start, mut bytes) = (Instant::now(), 0);
    while start.elapsed() < ALONE {
        pass(side, files);
        bytes += size;
    }
    let speed = bytes as f64 / 1e6 / start.elapsed().as_secs_f64();
    println!("{speed:.0} MB/s");
}

#[cfg(test)]
mod tests {
    use super::compare;
    use crate::race::{Side, Sink};

    fn words<const KIND: u8, const MOST: usize>(text: &str, sink: &mut impl Sink) {
        for (at, word) in text.match_indices("word").take(MOST) {
            sink.push(Ok::<_, ()>(KIND), at..at + word.len());
        }
    }

    fn side<const KIND: u8, const MOST: usize>() -> Side {
        Side {
            digest: words::<KIND, MOST>,
            record: words::<KIND, MOST>,
        }
    }

    #[test]
    fn sides_differ_by_an_item_by_their_length_or_by_the_timed_pass() {
        let agrees = |other: Side| compare(&side::<0, 2>(), &other, "word word").is_ok();
        assert!(agrees(side::<0, 2>()));
        assert!(!agrees(side::<1, 2>()));
        assert!(!agrees(side::<0, 1>()));
        assert!(!agrees(Side {
            digest: words::<0, 1>,
            ..side::<0, 2>()
        }));
    }
}
