//! Writes the graphs that `export_dir` asks for.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

use posix_lex_derivatives::automaton::Program;
use posix_lex_derivatives::runner::Runner;
use posix_lex_patterns::grammar;
use syn::{Ident, LitStr};

use crate::parse::name_of;

/// Writes the automaton of the enum `token` to `place`: a `.dot` or `.mmd` file, or a folder for both.
pub fn write(place: &LitStr, token: &Ident, program: &Program) -> syn::Result<()> {
    let path = PathBuf::from(place.value());
    let in_folder = |extension| path.join(format!("{}.{extension}", name_of(token).to_lowercase()));
    let files = match path.extension() {
        Some(extension) if extension == "dot" || extension == "mmd" => vec![path.clone()],
        _ => vec![in_folder("dot"), in_folder("mmd")],
    };
    let dot = grammar::from_runner(Arc::new(Runner::new(program.rules.clone()))).to_dot();
    for file in files {
        write_graph(&file, &dot).map_err(|error| {
            syn::Error::new(
                place.span(),
                format!("cannot write {}: {error}", file.display()),
            )
        })?;
    }
    Ok(())
}

fn write_graph(file: &Path, dot: &str) -> io::Result<()> {
    file.parent().map_or(Ok(()), fs::create_dir_all)?;
    if file.extension().is_some_and(|extension| extension == "mmd") {
        let lines: String = dot.lines().filter_map(mermaid).collect();
        fs::write(file, format!("flowchart LR\n{lines}"))
    } else {
        fs::write(file, dot)
    }
}

/// The Mermaid for a line of our DOT, if that is a node or an arrow.
fn mermaid(line: &str) -> Option<String> {
    let (subject, attributes) = line.trim().split_once(" [")?;
    let mut quoted = attributes.split_once("label=\"")?.1.chars();
    let mut label = String::new();
    loop {
        match quoted.next()? {
            '"' => break,
            '\\' => match quoted.next()? {
                'l' => label += "<br>",
                escaped => label += &format!("#{};", u32::from(escaped)),
            },
            sign @ ('#' | '<' | '>' | '`') => label += &format!("#{};", u32::from(sign)),
            other => label.push(other),
        }
    }
    Some(match subject.split_once(" -> ") {
        Some((from, to)) if label.is_empty() => format!("  n{from} --> n{to}\n"),
        Some((from, to)) => format!("  n{from} -->|\"{label}\"| n{to}\n"),
        None => format!("  n{subject}[\"{label}\"]\n"),
    })
}
