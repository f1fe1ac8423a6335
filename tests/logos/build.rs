//! Writes the seeded grammars that logos accepts as `#[derive(Logos)]` enums. `POSIX_LEX_GRAMMARS=100..400`
//! picks other seeds.

#[allow(dead_code, reason = "only the tests need inputs")]
#[path = "src/grammars/mod.rs"]
mod grammars;

use std::{env, fs, path::Path};

use self::grammars::Grammar;

fn main() {
    println!("cargo::rerun-if-env-changed=POSIX_LEX_GRAMMARS");
    let range = env::var("POSIX_LEX_GRAMMARS").unwrap_or("0..80".into());
    let (start, end) = range.split_once("..").expect("a range, such as 0..32");
    let (mut theirs, mut ours, mut subjects) = (String::new(), String::new(), String::new());
    for seed in start.parse().unwrap()..end.parse().unwrap() {
        let grammar = Grammar::new(seed);
        if grammar.refusal().is_some() {
            continue;
        }
        // Only an automaton knows that an assertion has made a token hopeless.
        let engine = if !grammar.has_assertions && seed % 4 == 0 {
            "#[logos(engine = derivatives)]\n"
        } else {
            ""
        };
        theirs += &format!("#[derive(Logos)]\n{grammar}");
        ours += &format!("#[derive(Logos)]\n{engine}{grammar}");
        let source = if grammar.utf8 {
            "str::from_utf8(input).unwrap()"
        } else {
            "input"
        };
        subjects += &format!(
            "Subject {{ seed: {seed}, lex: |input, extent| items({source}, extent, |token: Token{seed}| token as usize) }},\n"
        );
    }
    // Each is named for the crate that includes it.
    for (name, enums) in [("logos_oracle.rs", theirs), ("ours.rs", ours)] {
        fs::write(
            Path::new(&env::var("OUT_DIR").unwrap()).join(name),
            format!("{enums}\npub const SUBJECTS: &[Subject] = &[\n{subjects}];\n"),
        )
        .unwrap();
    }
}
