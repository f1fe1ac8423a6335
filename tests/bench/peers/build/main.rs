//! Writes the peers' lexers for each grammar of the `speed` table.

#[cfg(feature = "others")]
mod others;

use std::path::PathBuf;
use std::{env, fs, io};

use common::rules::Derive;

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    #[cfg(feature = "others")]
    others::generate(&out)?;
    fs::write(out.join("logos.rs"), Derive::Logos.modules())
}
