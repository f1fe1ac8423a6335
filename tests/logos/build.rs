//! Writes the seeded grammars that logos accepts as `#[derive(Logos)]` enums. `POSIX_LEX_GRAMMARS=100..400`
//! picks other seeds.

use std::{env, fs, path::Path};

use logos_grammars::Grammar;

fn main() {
    println!("cargo::rerun-if-env-changed=POSIX_LEX_GRAMMARS");
    let range = env::var("POSIX_LEX_GRAMMARS").unwrap_or("0..80".into());
    let (start, end) = range.split_once("..").expect("a range, such as 0..32");
    let is_oracle = env!("CARGO_PKG_NAME") == "logos-oracle";
    let (mut enums, mut subjects) = (String::new(), String::new());
    for seed in start.parse().unwrap()..end.parse().unwrap() {
        let grammar = Grammar::new(seed);
        if grammar.refusal().is_some() {
            continue;
        }
        enums += "#[derive(Logos)]\n";
        // Only an automaton knows that an assertion has made a token hopeless.
        if !is_oracle && !grammar.has_assertions && seed % 4 == 0 {
            enums += "#[logos(engine = derivatives)]\n";
        }
        enums += &grammar.to_string();
        let source = if grammar.utf8 {
            "str::from_utf8(input).unwrap()"
        } else {
            "input"
        };
        subjects += &format!(
            "Subject {{ seed: {seed}, lex: |input, extent| items({source}, extent, |token: Token{seed}| token as usize) }},\n"
        );
    }
    fs::write(
        Path::new(&env::var("OUT_DIR").unwrap()).join("lexers.rs"),
        format!("{enums}\npub const SUBJECTS: &[Subject] = &[\n{subjects}];\n"),
    )
    .unwrap();
}
