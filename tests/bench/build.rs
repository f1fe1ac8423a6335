//! Writes our lexer for each grammar of the `speed` table, and again with no automaton for `runtime`.

use std::{env, fs, io, path::Path};

use common::rules::Derive;

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    let out = env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR");
    let (out, modules) = (Path::new(&out), Derive::PosixLex.modules());
    let deriving = modules.replace("pub enum", "#[lexer(engine = derivatives)]\npub enum");
    fs::write(out.join("ours.rs"), modules)?;
    fs::write(out.join("derivatives.rs"), deriving)
}
