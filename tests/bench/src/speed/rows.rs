//! The rows of the `speed` table: which input goes with which workload.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use peers::{Language, Text, Workload};

use super::corpus::{self, Corpus};
use super::{SOURCE_LANGUAGES, reshape};
use crate::packages;

pub struct Row {
    pub name: String,
    pub workload: Workload,
    /// Reads the input, which only the rows that are run need.
    pub text: Box<dyn Fn() -> Result<Text>>,
    /// Whether it counts in the geometric mean for source code.
    pub in_mean: bool,
}

impl Row {
    /// The plain token loop over `corpus` as it is.
    fn new(group: &str, corpus: Corpus) -> Self {
        Self {
            name: format!("{group}: {}", corpus.name),
            workload: Workload::Tokens(corpus.language),
            text: Box::new(move || corpus.read()),
            in_mean: false,
        }
    }

    fn reshaped(group: &str, corpus: Corpus, reshape: fn(Language, &Text) -> Text) -> Self {
        let language = corpus.language;
        let row = Self::new(group, corpus);
        Self {
            text: Box::new(move || Ok(reshape(language, &(row.text)()?))),
            ..row
        }
    }
}

/// The whole table, with the JSON files under `POSIX_LEX_DATA` if it is set.
pub fn standard() -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for language in SOURCE_LANGUAGES {
        let group = format!("source, {}", language.name());
        rows.push(Row {
            in_mean: true,
            ..Row::new(&group, corpus::standard(language))
        });
    }
    let c = || corpus::standard(Language::C);
    let rust = || corpus::standard(Language::Rust);
    let python = || corpus::standard(Language::Python);
    let json = || corpus::standard(Language::Json);
    rows.extend([
        Row::reshaped("no comments, C", c(), reshape::without_comments),
        Row::new("JSON, pretty", json()),
        Row::reshaped("JSON, minified", json(), reshape::minified),
        Row::new("JSON, non-ASCII", corpus::stop_words()),
        Row::reshaped("JSON, strings respelt", json(), reshape::foreign_strings),
    ]);
    let benchmarks = corpus::json_benchmarks()?.into_iter();
    rows.extend(benchmarks.map(|corpus| Row::new("JSON", corpus)));
    rows.extend([
        Row::reshaped("non-ASCII names, Rust", rust(), reshape::foreign_names),
        Row::reshaped("non-ASCII names, Python", python(), reshape::foreign_names),
        Row {
            workload: Workload::CParser,
            ..Row::new("parser, C", c())
        },
        Row {
            workload: Workload::JsonParser,
            ..Row::new("parser, JSON", json())
        },
        Row {
            workload: Workload::CPayloads,
            ..Row::new("callbacks and fields, C", c())
        },
        Row::reshaped("40-byte lines, C", c(), reshape::short_lines),
        Row::reshaped("40-byte lines, Rust", rust(), reshape::short_lines),
    ]);
    Ok(rows)
}

/// A row for each language found at each of `paths`.
pub fn given(paths: &[PathBuf]) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for path in paths {
        let before = rows.len();
        for language in Language::ALL {
            if !packages::files(path, language.extensions())?.is_empty() {
                rows.push(Row::new(language.name(), corpus::at(language, path)));
            }
        }
        ensure!(
            rows.len() > before,
            "{}: no c, h, rs, py, sql or json file",
            path.display()
        );
    }
    Ok(rows)
}
