//! Shows how a pattern matches a string: each bitcoded derivative with its size, then the code that
//! is left at the end, and the POSIX value that it decodes to.
//!
//! ```text
//! cargo run --example explain -- '(x|y|xy)*' xy
//! cargo run --example explain -- --dot '(x|y|xy)*' | dot -Tsvg > graph.svg
//! ```

#[expect(dead_code, reason = "this example reads no file")]
mod common;

use std::io::{self, Write};
use std::process::ExitCode;

use common::Failure;
use posix_lex::reference::{
    ARexp, MAX_DEPTH, Rexp, asize, bder, bmkeps, bnullable, bsimp, decode_with, intern,
};
use posix_lex::{Grammar, Regex, Value};

// The reference algorithms recurse, and copy freely. Within these limits they need little stack and time.
const MAX_STRING: usize = 200;
const MAX_SIZE: usize = 1_000;
const MAX_RAW_SIZE: usize = 10_000;
const MAX_LINE: usize = 20_000;

const SAMPLE_PATTERN: &str = "(x|y|xy)*";
const SAMPLE_STRING: &str = "xy";

fn usage() -> String {
    format!(
        "\
usage: explain [--] PATTERN STRING
       explain --dot [PATTERN...]

Prints the derivative of PATTERN after each character of STRING, then the POSIX value.
With --dot, prints the automaton for Graphviz. Several patterns are the rules of a lexer.

Limits, without --dot:
  STRING        {MAX_STRING} characters
  PATTERN       {MAX_DEPTH} levels; {MAX_SIZE} nodes, counting r{{n,m}} as n copies of r;
                no assertions, lookaheads or (?~...)
  a derivative  {MAX_RAW_SIZE} nodes before simplification and {MAX_SIZE} after; {MAX_LINE} characters"
    )
}

fn main() -> ExitCode {
    common::run(|out| {
        let arguments = std::env::args_os()
            .skip(1)
            .map(|argument| argument.into_string());
        let arguments: Vec<String> = arguments
            .collect::<Result<_, _>>()
            .map_err(|argument| format!("{argument:?} is not UTF-8"))?;
        match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            [] => explain(SAMPLE_PATTERN, SAMPLE_STRING, out),
            ["--", pattern, string] => explain(pattern, string, out),
            ["--help" | "-h"] => Ok(writeln!(out, "{}", usage())?),
            ["--dot"] => draw(&[SAMPLE_PATTERN], out),
            ["--dot", ref patterns @ ..] | [ref patterns @ .., "--dot"] => draw(patterns, out),
            [pattern, string] => explain(pattern, string, out),
            _ => Err(format!("expected a pattern and a string\n{}", usage()).into()),
        }
    })
}

fn draw(patterns: &[&str], out: &mut dyn Write) -> Result<(), Failure> {
    let dot = match patterns {
        [pattern] => Regex::new(pattern)?.to_dot(),
        rules => Grammar::new(rules)?.to_dot(),
    };
    Ok(out.write_all(dot.as_bytes())?)
}

fn explain(pattern: &str, string: &str, out: &mut dyn Write) -> Result<(), Failure> {
    let rexp: Rexp = pattern.parse()?;
    if unrolled_size(&rexp) > MAX_SIZE {
        return Err(format!(
            "the pattern has more than {MAX_SIZE} nodes, counting r{{n,m}} as n copies of r"
        )
        .into());
    }
    if string.chars().count() > MAX_STRING {
        return Err(format!("the string has more than {MAX_STRING} characters").into());
    }

    writeln!(
        out,
        "Bits stand in ⟨⟩. Z: the left branch, or one more iteration. S: the right branch, or no more."
    )?;
    writeln!(
        out,
        "The size is in nodes, before and after simplification.\n"
    )?;
    writeln!(out, "read         size  derivative")?;
    let mut derivative = intern(&rexp);
    print_step("", asize(&derivative).to_string(), &derivative, out)?;
    for (index, c) in string.chars().enumerate() {
        let raw = bder(c, &derivative);
        if asize(&raw) > MAX_RAW_SIZE {
            return Err(format!(
                "the next derivative has more than {MAX_RAW_SIZE} nodes before simplification"
            )
            .into());
        }
        derivative = bsimp(&raw);
        let size = format!("{} → {}", asize(&raw), asize(&derivative));
        print_step(&format!("{c:?}"), size, &derivative, out)?;
        if derivative == ARexp::Zero {
            return Ok(writeln!(
                out,
                "\nno match: nothing can follow character {}",
                index + 1
            )?);
        }
    }
    if !bnullable(&derivative) {
        return Ok(writeln!(
            out,
            "\nno match: the last derivative does not match the empty string"
        )?);
    }

    let code = bmkeps(&derivative);
    let value = decode_with(&code, &rexp, string).ok_or("the code does not fit the pattern")?;
    let bits = if code.as_slice().is_empty() {
        "(no bits)".into()
    } else {
        code.to_string()
    };
    writeln!(out, "\ncode   {bits}\nvalue  {value}\n")?;
    Ok(print_tree(&value, "", out)?)
}

/// The nodes of `rexp` with the required iterations written out. A value holds each of them, even
/// for the empty string, so this is what keeps `(a?){1000000}` out.
fn unrolled_size(rexp: &Rexp) -> usize {
    let below = match rexp {
        Rexp::Alt(r1, r2) | Rexp::Seq(r1, r2) => {
            unrolled_size(r1).saturating_add(unrolled_size(r2))
        }
        Rexp::Star(body) => unrolled_size(body),
        Rexp::Rep(body, bounds) => unrolled_size(body).saturating_mul(bounds.lower().max(1)),
        _ => 0,
    };
    below.saturating_add(1)
}

/// Prints a row of the table, or fails if the derivative is too large to go on from.
fn print_step(
    read: &str,
    size: String,
    derivative: &ARexp,
    out: &mut dyn Write,
) -> Result<(), Failure> {
    if asize(derivative) > MAX_SIZE {
        return Err(format!("the next derivative has more than {MAX_SIZE} nodes").into());
    }
    let line = derivative.to_string();
    if line.chars().count() > MAX_LINE {
        return Err(
            format!("the next derivative prints in more than {MAX_LINE} characters").into(),
        );
    }
    Ok(writeln!(out, "{read:<6} {size:>10}  {line}")?)
}

/// Prints each node with the text that it matched. A value is no deeper than its pattern.
fn print_tree(value: &Value, indent: &str, out: &mut dyn Write) -> io::Result<()> {
    let (name, children): (&str, Vec<&Value>) = match value {
        Value::Left(inner) => ("Left", vec![inner]),
        Value::Right(inner) => ("Right", vec![inner]),
        Value::Seq(first, second) => ("Seq", vec![first, second]),
        Value::Stars(iterations) => ("Stars", iterations.iter().collect()),
        leaf => return writeln!(out, "{leaf}"),
    };
    writeln!(out, "{name} {:?}", value.flat())?;
    for (index, child) in children.iter().enumerate() {
        let is_last = index + 1 == children.len();
        write!(out, "{indent}{}", if is_last { "└─ " } else { "├─ " })?;
        let indent = format!("{indent}{}", if is_last { "   " } else { "│  " });
        print_tree(child, &indent, out)?;
    }
    Ok(())
}
