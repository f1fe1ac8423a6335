//! `--runs`: several whole runs, each in a process of its own, and the median of every figure.
//! Where code and data happen to lie moves a figure for as long as its process lasts.

use std::env;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

/// The units that `table` prints after a figure, each in terms of the others of its kind.
const UNITS: [(&str, f64); 8] = [
    ("", 1.0),
    ("x", 1.0),
    ("ns", 1e-9),
    ("µs", 1e-6),
    ("ms", 1e-3),
    ("s", 1.0),
    ("kB", 1e3),
    ("MB", 1e6),
];

/// Runs this program `runs` times with `arguments`, and prints one output that has the medians.
pub fn print_medians(runs: usize, arguments: &[String]) -> Result<()> {
    let mut outputs = Vec::new();
    for run in 1..=runs {
        eprintln!("run {run} of {runs}");
        let output = Command::new(env::current_exe()?)
            .args(arguments)
            .stderr(Stdio::inherit())
            .output()?;
        ensure!(output.status.success(), "run {run} failed");
        outputs.push(String::from_utf8(output.stdout)?);
    }
    print!("{}", medians(&outputs)?);
    println!("\nEach figure is the median of {runs} runs.");
    Ok(())
}

/// A figure is a cell of a table, or what follows the colon in a note.
fn medians(outputs: &[String]) -> Result<String> {
    let runs: Vec<Vec<&str>> = outputs
        .iter()
        .map(|output| output.split_inclusive(SEPARATORS).collect())
        .collect();
    ensure!(
        runs.iter().all(|cells| cells.len() == runs[0].len()),
        "the runs have different rows"
    );
    let cells = (0..runs[0].len()).map(|at| median(runs.iter().map(|run| run[at]).collect()));
    cells.collect()
}

const SEPARATORS: [char; 3] = ['|', ':', '\n'];

/// Of an even number, the lower of the two in the middle.
fn median(mut cells: Vec<&str>) -> Result<&str> {
    if cells.iter().any(|cell| *cell != cells[0]) {
        let figures = cells.iter().map(|&cell| Some((value(cell)?, cell)));
        let figures: Option<Vec<_>> = figures.collect();
        let mut figures = figures.with_context(|| format!("the runs differ in {cells:?}"))?;
        figures.sort_by(|(left, _), (right, _)| left.total_cmp(right));
        cells = figures.into_iter().map(|(_, cell)| cell).collect();
    }
    Ok(cells[(cells.len() - 1) / 2])
}

fn value(cell: &str) -> Option<f64> {
    let figure = cell.trim_end_matches(SEPARATORS).trim();
    let number = figure.trim_end_matches(char::is_alphabetic);
    let (_, scale) = UNITS
        .iter()
        .find(|(unit, _)| *unit == &figure[number.len()..])?;
    Some(number.trim().parse::<f64>().ok()? * scale)
}

#[cfg(test)]
mod tests {
    use super::medians;

    #[test]
    fn each_figure_has_its_own_median_whatever_its_unit() {
        let outputs = [
            "| a: b | 900.00ms | 1.50x | 10 |\nMean: 2.00x\n",
            "| a: b |    1.10s | 0.90x |  9 |\nMean: 1.00x\n",
            "| a: b |    1.20s | 1.00x | 11 |\nMean: 1.50x\n",
        ];
        assert_eq!(
            medians(&outputs.map(String::from)).unwrap(),
            "| a: b |    1.10s | 1.00x | 10 |\nMean: 1.50x\n"
        );
    }

    #[test]
    fn runs_with_different_rows_are_refused() {
        assert!(medians(&["| a | 1 |\n", "| b | 1 |\n"].map(String::from)).is_err());
        assert!(medians(&["| a | 1 |\n", ""].map(String::from)).is_err());
    }
}
