//! Writes seeded grammars as `#[derive(Lexer)]` enums. `POSIX_LEX_GRAMMARS=42..126` picks others.

#[path = "../../posix-lex-macros/src/tests/large.rs"]
mod large;

use std::fmt::{self, Write};
use std::ops::Range;
use std::{env, fs, path::Path};

use posix_lex_derivatives::fields::Occurrences;
use posix_lex_derivatives::rules::Rules;
use support::conditional::{Conditional, chosen};
use support::lexer::Spec;
use support::nested::{CASES, Case};
use support::programs::{ROUND, is_utf8, skips_by_callback, spec, takes_derivatives};
use support::random::NAMES;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=POSIX_LEX_GRAMMARS");
    write_large().unwrap();
    let range = env::var("POSIX_LEX_GRAMMARS").unwrap_or(format!("0..{ROUND}"));
    let (start, end) = range.split_once("..").expect("a range, such as 0..42");
    let indices: Range<u64> = start.parse().unwrap()..end.parse().unwrap();
    let (mut lexers, mut conditional) = (String::new(), String::new());
    write_all(indices.clone(), &mut lexers).unwrap();
    write_conditional(indices, &mut conditional).unwrap();
    for (name, code) in [
        ("lexers.rs", lexers),
        ("conditional.rs", conditional),
        ("nested.rs", nested()),
    ] {
        fs::write(Path::new(&env::var("OUT_DIR").unwrap()).join(name), code).unwrap();
    }
}

/// Writes some of the grammars again, with `when` and without fields.
fn write_conditional(indices: Range<u64>, out: &mut String) -> fmt::Result {
    let mut subjects = String::new();
    for index in chosen(indices) {
        let Conditional { spec, conditions } = Conditional::new(index);
        write_options(index, &spec, out)?;
        writeln!(out, "#[lexer(extras = u8)]")?;
        let mut variants = String::new();
        for (number, (rule, condition)) in spec.rules.iter().zip(conditions).enumerate() {
            let when = condition.map(|bit| format!(", when = |failed| failed & {} == 0", 1 << bit));
            let when = when.unwrap_or_default();
            if rule.skip {
                writeln!(out, "#[lexer(skip({rule}{when}))]")?;
            } else {
                writeln!(variants, "    #[regex({rule}{when})]\n    R{number},")?;
            }
        }
        let (text, convert) = if spec.utf8 {
            ("str", "str::from_utf8(input).unwrap()")
        } else {
            ("[u8]", "input")
        };
        writeln!(
            out,
            "enum Token{index} {{\n{variants}}}\n\
             impl Generated for Token{index} {{\n    type Text = {text};\n    \
             fn text(input: &[u8]) -> &{text} {{ {convert} }}\n    \
             fn rule(self) -> usize {{ self as usize }}\n}}\n"
        )?;
        write!(subjects, "Subject::new::<Token{index}>({index}),")?;
    }
    writeln!(out, "fn subjects() -> Vec<Subject> {{ vec![{subjects}] }}")
}

/// Very large lexers, whose patterns must be literals.
fn write_large() -> std::io::Result<()> {
    let lexers = [
        large::long_literal(),
        large::wide_alternation(),
        large::many_variants(),
    ];
    let mut source = lexers
        .map(|lexer| format!("#[derive(Lexer)] {lexer}\n"))
        .concat();
    let words: Vec<String> = (0..large::WORDS).map(large::word).collect();
    source += &format!("const WORDS: &[&str] = &{words:?};\n");
    source += &format!("const LONG_TEXT: &str = {:?};\n", large::long_text());
    fs::write(
        Path::new(&env::var_os("OUT_DIR").unwrap()).join("large.rs"),
        source,
    )
}

fn write_all(indices: Range<u64>, out: &mut String) -> fmt::Result {
    let mut subjects = String::new();
    for index in indices.clone() {
        // Each morphs into the next that reads the same type of input.
        let mut others = (index + 1..indices.end).chain(indices.clone());
        let next = others
            .find(|&other| is_utf8(other) == is_utf8(index))
            .unwrap();
        write_lexer(index, out)?;
        write!(
            subjects,
            "subject!(Token{index} = {index}, Kind{index}, Token{next} = {next}),"
        )?;
    }
    writeln!(
        out,
        "pub fn subjects() -> Vec<Subject> {{ vec![{subjects}] }}"
    )
}

fn write_options(index: u64, spec: &Spec, out: &mut String) -> fmt::Result {
    // Random rules are meant to lose ties.
    writeln!(out, "#[allow(deprecated_in_future)]")?;
    writeln!(
        out,
        "#[derive(Lexer, Clone)]\n#[lexer(kind = Kind{index}, utf8 = {})]",
        spec.utf8
    )?;
    if takes_derivatives(index) {
        writeln!(out, "#[lexer(engine = derivatives)]")?;
    }
    if spec.modes > 1 {
        let modes: Vec<String> = (0..spec.modes).map(|mode| format!("M{mode}")).collect();
        writeln!(out, "#[lexer(modes({}))]", modes.join(", "))?;
    }
    Ok(())
}

fn write_lexer(index: u64, out: &mut String) -> fmt::Result {
    let spec = spec(index);
    let program = support::compile::program(&spec);
    let source = if spec.utf8 { "&'s str" } else { "&'s [u8]" };
    write_options(index, &spec, out)?;
    let (mut variants, mut arms) = (String::new(), String::new());
    for (number, rule) in spec.rules.iter().enumerate() {
        if rule.skip && skips_by_callback(index) {
            let rule = format!("{rule}, callback = posix_lex::skip");
            writeln!(variants, "    #[regex({rule})]\n    R{number},")?;
            writeln!(arms, "    Self::R{number} => Described::new({number}),")?;
            continue;
        }
        if rule.skip {
            writeln!(out, "#[lexer(skip({rule}))]")?;
            continue;
        }
        let Shape {
            declared,
            bound,
            described,
        } = match rule.bump {
            0 => Shape::new(&program.rules, number, source),
            _ => Shape::default(),
        };
        writeln!(variants, "    #[regex({rule})]\n    R{number}{declared},")?;
        writeln!(
            arms,
            "    Self::R{number}{bound} => Described::new({number}){described},"
        )?;
    }
    writeln!(
        out,
        "enum Token{index}<'s> {{\n{variants}    #[allow(dead_code)]\n    Unused({source}),\n}}\n\
         impl Describe for Token{index}<'_> {{ fn describe(&self) -> Described {{ match self {{\n\
         {arms}    Self::Unused(_) => unreachable!(),\n}} }} }}\n"
    )
}

/// The code for the fields of a variant.
#[derive(Default)]
struct Shape {
    declared: String,
    /// The pattern that binds them.
    bound: String,
    /// The calls that add them to a `Described`.
    described: String,
}

impl Shape {
    /// A field of the narrowest type for each name of a group. Some other variants take their text.
    fn new(rules: &Rules, rule: usize, source: &str) -> Self {
        let body = rules.list[rule].pattern.body;
        let groups = rules.tree.named_groups(body);
        let is_used = |name: &&str| groups.iter().any(|group| *group.name == **name);
        let mut shape = Self::default();
        for name in NAMES.into_iter().filter(is_used) {
            let (ty, spans) = match Occurrences::of(&rules.tree, body, name) {
                Occurrences { most: 2.., .. } => ("Vec<Span>", name.into()),
                Occurrences { always: false, .. } => ("Option<Span>", name.into()),
                _ => ("Span", format!("[{name}]")),
            };
            shape.declared += &format!("{name}: {ty}, ");
            shape.bound += &format!("{name}, ");
            shape.described += &format!(".field({name:?}, {spans})");
        }
        if !groups.is_empty() {
            shape.declared = format!(" {{ {} }}", shape.declared);
            shape.bound = format!(" {{ {} }}", shape.bound);
        } else if rule % 3 == 1 {
            shape.declared = format!("({source})");
            (shape.bound, shape.described) = ("(text)".into(), ".text(text)".into());
        }
        shape
    }
}

/// The cases of nested fields, once with an automaton and once with derivatives at run time.
fn nested() -> String {
    let variant = |index| {
        let Case { expr, field } = Case::new(index);
        format!(
            "    #[regex({:?})]\n    R{index}({field}),\n",
            expr.to_string()
        )
    };
    let variants: String = (0..CASES).map(variant).collect();
    let head = "#[allow(dead_code, clippy::type_complexity)]\n#[derive(Lexer, Debug)]";
    format!(
        "{head}\nenum Staged<'s> {{\n{variants}}}\n\
         {head}\n#[lexer(engine = derivatives)]\nenum Unstaged<'s> {{\n{variants}}}\n"
    )
}
