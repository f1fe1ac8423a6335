//! Writes logos' lexer for each grammar of the `speed` table.

use std::{env, fs, io, path::Path};

use rules::Derive;

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    let out = env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR");
    fs::write(Path::new(&out).join("logos.rs"), Derive::Logos.modules())
}
