//! The `tokens` benchmark: `Tokens` with each kernel, beside iterators that fill the same arrays.

mod edits;

use std::hint::black_box;

use anyhow::{Context, Result, ensure};
use common::timing;
use peers::{Arrays, Language, Text};
use posix_lex::__private::{Kernel, Tuning, tuned};
use posix_lex::{AnyStreamable, Piece, TokenKind, Tokens};

use crate::Options;
use crate::speed::ours::{c, json, python, rust, sql};
use crate::speed::{self, SOURCE_LANGUAGES, corpus};
use crate::table::{self, Table};

const CAPTION: &str = "The first two speeds are in MB/s: logos filling arrays, and `Tokens` with its default kernel. \
    Then come `Tokens` over our iterator filling arrays, and over logos with no lanes and with each kernel.";

const EDITS_ROW: &str = "edits";

/// A grammar of the benchmarks.
trait Subject: TokenKind<Lexer: AnyStreamable<StreamSource = str, StreamExtras = ()>> {
    fn number(self) -> u16;
}

macro_rules! subjects {
    ($($grammar:ident),*) => {$(
        impl Subject for $grammar::Kind {
            fn number(self) -> u16 {
                self as u16
            }
        }
    )*};
}

subjects!(c, rust, python, sql, json);

pub fn run(options: &Options) -> Result<()> {
    let kernels = Kernel::available().filter(|&kernel| kernel != Kernel::Plain);
    let kernels = Vec::from_iter([None].into_iter().chain(kernels.map(Some)));
    let names = Vec::from_iter(kernels.iter().map(|kernel| match kernel {
        None => "no lanes",
        Some(Kernel::Avx2) => "AVX2",
        Some(Kernel::Avx512) => "AVX-512",
        Some(_) => "default",
    }));
    let head = ["input", "size", "logos", "Tokens", "vs iterator"];
    let table = Table::start(CAPTION, 30, &[&head[..], &names].concat())?;
    let mut corpora = Vec::from(Language::ALL.map(corpus::standard));
    corpora.extend(corpus::json_benchmarks()?);
    let mut source_ratios = vec![Vec::new(); kernels.len()];
    for corpus in corpora {
        let name = format!("{}: {}", corpus.language.name(), corpus.name);
        if !options.wants(&name) {
            continue;
        }
        let race = match corpus.language {
            Language::C => race::<c::Kind>,
            Language::Rust => race::<rust::Kind>,
            Language::Python => race::<python::Kind>,
            Language::Sql => race::<sql::Kind>,
            Language::Json => race::<json::Kind>,
        };
        let text = corpus.read()?;
        let samples = race(corpus.language, &text, &kernels, options).context(name.clone())?;
        let (logos, iterator, ours) = (&samples[0], &samples[1], &samples[2..]);
        let mut cells = vec![name, table::size(text.bytes())];
        cells.extend(
            [logos, &ours[1]].map(|samples| table::throughput(text.bytes(), samples.median())),
        );
        cells.push(table::ratio(ours[1].speedup_over(iterator)));
        for (samples, ratios) in ours.iter().zip(&mut source_ratios) {
            let ratio = samples.speedup_over(logos);
            cells.push(table::ratio(ratio));
            ratios.extend(SOURCE_LANGUAGES.contains(&corpus.language).then_some(ratio));
        }
        table.row(&cells)?;
    }
    for (name, ratios) in names.iter().zip(source_ratios) {
        if ratios.len() == SOURCE_LANGUAGES.len() {
            let mean = table::ratio(timing::geometric_mean(&ratios));
            table::note(&format!("Geometric mean on source, {name}: {mean}"))?;
        }
    }
    if options.wants(EDITS_ROW) {
        edits::run(options)?;
    }
    Ok(())
}

/// The times of logos, of our iterator, and of each of `kernels`.
fn race<K: Subject>(
    language: Language,
    text: &Text,
    kernels: &[Option<Kernel>],
    options: &Options,
) -> Result<Vec<timing::Samples>> {
    let fillers =
        [peers::logos_array_filler, speed::ours::array_filler].map(|filler| filler(language));
    let tokens = |source, kernel| {
        tuned::<K>(
            source,
            Tuning {
                kernel,
                ..Tuning::default()
            },
        )
    };
    for source in text.pieces() {
        let expected = fillers[0](source);
        ensure!(
            fillers[1](source) == expected,
            "the iterator disagrees with logos"
        );
        for &kernel in kernels {
            ensure!(
                arrays(&tokens(source, kernel)) == expected,
                "{kernel:?} disagrees with logos"
            );
        }
    }
    let rounds = options.rounds.unwrap_or(timing::ROUNDS);
    Ok(timing::alternate(
        fillers.len() + kernels.len(),
        rounds,
        |runner| {
            for source in text.pieces() {
                match fillers.get(runner) {
                    Some(fill) => drop(black_box(fill(source))),
                    None => drop(black_box(tokens(source, kernels[runner - fillers.len()]))),
                }
            }
        },
    ))
}

fn arrays<K: Subject>(tokens: &Tokens<K>) -> Arrays {
    let mut arrays = Arrays::default();
    for (piece, span) in tokens {
        match piece {
            Piece::Token(kind) => arrays.push(kind.number(), span.start),
            Piece::Skip if arrays.kinds.last() == Some(&Arrays::SKIP) => {}
            Piece::Skip => arrays.push(Arrays::SKIP, span.start),
            Piece::Error => arrays.push(u16::MAX, span.start),
        }
    }
    arrays
}
