//! Markdown tables, printed a row at a time so that a long run shows its progress.

use std::io::{self, Write};
use std::time::Duration;

/// A table whose head has been printed. The first column names the row; the rest are figures.
pub struct Table {
    widths: Vec<usize>,
}

impl Table {
    const FIGURE_WIDTH: usize = 9;

    /// Prints `caption` and the head, with room for names of `name_width` characters.
    pub fn start(caption: &str, name_width: usize, head: &[impl AsRef<str>]) -> io::Result<Self> {
        let figures = head[1..]
            .iter()
            .map(|title| title.as_ref().len().max(Self::FIGURE_WIDTH));
        let table = Self {
            widths: [name_width].into_iter().chain(figures).collect(),
        };
        let mut rule = vec!["-".repeat(name_width)];
        rule.extend(
            table.widths[1..]
                .iter()
                .map(|width| "-".repeat(width - 1) + ":"),
        );
        note(caption)?;
        writeln!(io::stdout())?;
        table.row(head)?;
        table.row(&rule)?;
        Ok(table)
    }

    /// Prints a row, with blanks for missing cells at its end.
    pub fn row(&self, cells: &[impl AsRef<str>]) -> io::Result<()> {
        let mut out = io::stdout().lock();
        for (column, width) in self.widths.iter().enumerate() {
            let cell = cells.get(column).map_or("", AsRef::as_ref);
            match column {
                0 => write!(out, "| {cell:<width$} ")?,
                _ => write!(out, "| {cell:>width$} ")?,
            }
        }
        writeln!(out, "|")
    }
}

/// Prints a paragraph.
pub fn note(text: &str) -> io::Result<()> {
    writeln!(io::stdout(), "\n{text}")
}

pub fn ratio(ratio: f64) -> String {
    format!("{ratio:.2}x")
}

/// Megabytes a second, without the unit.
pub fn throughput(bytes: usize, time: Duration) -> String {
    let speed = bytes as f64 / 1e6 / time.as_secs_f64();
    let decimals = usize::from(speed < 10.0);
    format!("{speed:.decimals$}")
}

pub fn time(time: Duration) -> String {
    format!("{time:.2?}")
}

pub fn size(bytes: usize) -> String {
    match bytes {
        ..1_000_000 => format!("{:.0} kB", bytes as f64 / 1e3),
        _ => format!("{:.1} MB", bytes as f64 / 1e6),
    }
}
