//! Draws the README's chart from the tables that the benchmarks have printed into the manual.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::Options;

/// Some rows of one table.
struct Group {
    title: &'static str,
    /// The heading of the table's section, and of the column.
    section: &'static str,
    column: &'static str,
    /// What the rows' names start with.
    rows: &'static [&'static str],
}

const GROUPS: [Group; 4] = [
    Group {
        title: "Published lexers, unchanged",
        section: "Published lexers",
        column: "vs logos",
        rows: &["protox", "wgsl", "nickel", "lelwel", "wac"],
    },
    Group {
        title: "An iterator",
        section: "Tokens",
        column: "vs logos",
        rows: &["source, ", "JSON, pretty", "callbacks"],
    },
    Group {
        title: "A whole file in arrays",
        section: "Tokens in arrays",
        column: "default",
        rows: &["C", "Rust", "Python", "SQL", "JSON: iso"],
    },
    Group {
        title: "Fields from groups, against a callback",
        section: "Fields",
        column: "vs logos",
        rows: &[""],
    },
];

/// In pixels.
const WIDTH: usize = 720;
const ROW: usize = 19;
const LEFT: usize = 250;
const LONGEST_BAR: f64 = 410.0;

struct Bar {
    name: String,
    ratio: f64,
}

pub fn run(_: &Options) -> Result<()> {
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs");
    let page = fs::read_to_string(docs.join("performance.md"))?;
    let bars = GROUPS
        .iter()
        .map(|group| group.bars(&page).context(group.section));
    let bars: Vec<Vec<Bar>> = bars.collect::<Result<_>>()?;
    Ok(fs::write(docs.join("img/speed.svg"), draw(&bars)?)?)
}

impl Group {
    fn bars(&self, page: &str) -> Result<Vec<Bar>> {
        let (_, section) =
            (page.split_once(&format!("\n## {}\n", self.section))).context("no such section")?;
        let is_row = |line: &&str| line.starts_with('|');
        let table = section
            .lines()
            .skip_while(|line| !is_row(line))
            .take_while(is_row);
        let mut rows = table.map(|line| Vec::from_iter(line.split('|').skip(1).map(str::trim)));
        let head = rows.next().context("no table")?;
        let column =
            (head.iter().position(|&name| name == self.column)).context("no such column")?;
        let mut bars = Vec::new();
        for cells in rows
            .skip(1)
            .filter(|cells| self.rows.iter().any(|start| cells[0].starts_with(start)))
        {
            let figure = cells.get(column).context("a row is too short")?;
            bars.push(Bar {
                name: cells[0]
                    .trim_start_matches("source, ")
                    .replace('&', "&amp;")
                    .replace('<', "&lt;"),
                ratio: figure.trim_end_matches('x').parse()?,
            });
        }
        ensure!(!bars.is_empty(), "no such rows");
        Ok(bars)
    }
}

fn draw(groups: &[Vec<Bar>]) -> Result<String> {
    let most = groups
        .iter()
        .flatten()
        .map(|bar| bar.ratio)
        .fold(1.0, f64::max);
    let (unit, mut body, mut y) = (LONGEST_BAR / most, String::new(), ROW);
    for (Group { title, .. }, bars) in GROUPS.iter().zip(groups) {
        y += ROW * 3 / 2;
        writeln!(
            body,
            r#"<text x="12" y="{y}" font-weight="bold">{title}</text>"#
        )?;
        for Bar { name, ratio } in bars {
            y += ROW;
            let (width, top, right) = (ratio * unit, y - 12, LEFT - 8);
            let colour = if *ratio < 1.0 { "#d9822b" } else { "#2f7ab9" };
            let figure = LEFT as f64 + width.max(unit) + 6.0;
            writeln!(
                body,
                r#"<text x="{right}" y="{y}" text-anchor="end">{name}</text>"#
            )?;
            writeln!(
                body,
                r#"<rect x="{LEFT}" y="{top}" width="{width:.0}" height="14" fill="{colour}"/>"#
            )?;
            writeln!(body, r#"<text x="{figure:.0}" y="{y}">{ratio:.2}x</text>"#)?;
        }
    }
    let (height, level) = (y + ROW, LEFT as f64 + unit);
    Ok(format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="13" fill="#222">
<title>The speed of posix-lex over that of logos</title>
<rect width="{WIDTH}" height="{height}" fill="#fff"/>
{body}<path d="M{level:.0} 28V{}" stroke="#222" stroke-dasharray="4 3"/>
<text x="{level:.0}" y="22" text-anchor="middle">the speed of logos</text>
</svg>
"##,
        y + 6
    ))
}
