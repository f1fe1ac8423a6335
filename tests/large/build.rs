//! Writes out the large lexers, whose patterns must be literals.

#[path = "../../posix-lex-macros/src/tests/large.rs"]
mod large;

use std::{env, fs, io, path::Path};

fn main() -> io::Result<()> {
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
    println!("cargo::rerun-if-changed=build.rs");
    fs::write(
        Path::new(&env::var_os("OUT_DIR").unwrap()).join("lexers.rs"),
        source,
    )
}
