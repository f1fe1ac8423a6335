//! Runs published crates' own tests on logos, and again with the one line changed that puts
//! posix-lex-logos in its place. Packages often lack files that their tests need, so what counts is
//! that every test which passes on logos passes with us.

mod manifest;
mod outcome;
mod registry;
mod trial;

use std::env;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use trial::{Side, Trial};

const USAGE: &str = "\
usage: cargo run --manifest-path tests/published/Cargo.toml -- [NAME[@VERSION]]...

Takes each crate from the registry, and runs its tests on logos and on posix-lex-logos. Fails if a
test passes on logos alone, or if none passes there. A NAME alone means the latest version that this
compiler can build. Without any, the crates are:
";

const USUAL: [&str; 5] = [
    "protox-parse@0.10.0",
    "wgsl-parse@0.4.0",
    "nickel-lang-parser@0.4.0",
    "lelwel@0.10.4",
    "wac-parser@0.12.0",
];

fn main() -> Result<()> {
    let mut packages: Vec<String> = env::args().skip(1).collect();
    match packages.iter().find(|argument| argument.starts_with('-')) {
        Some(option) if option == "-h" || option == "--help" => {
            println!("{USAGE}{}", USUAL.join(" "));
            return Ok(());
        }
        Some(option) => bail!("{option} is not an option; try --help"),
        None if packages.is_empty() => packages = USUAL.map(String::from).into(),
        None => {}
    }
    let folder = env::current_exe()?.with_file_name("crates");
    let mut failed = Vec::new();
    for package in &packages {
        if let Err(error) = compare(package, &folder) {
            println!("{package}: {error:#}");
            failed.push(package.as_str());
        }
    }
    ensure!(failed.is_empty(), "failed: {}", failed.join(", "));
    Ok(())
}

fn compare(package: &str, folder: &Path) -> Result<()> {
    let trial = Trial::new(package, folder)?;
    let on_logos = trial.run(Side::Logos)?;
    let log = |side| trial.log(side).display().to_string();
    ensure!(
        on_logos.passed() > 0,
        "no test passes on logos; see {}",
        log(Side::Logos)
    );
    let ours = trial.run(Side::Ours).context("with posix-lex-logos")?;
    let lost = on_logos.lost_in(&ours);
    ensure!(
        lost.is_empty(),
        "these pass on logos alone; see {}\n  {}",
        log(Side::Ours),
        lost.join("\n  ")
    );
    println!(
        "{}: all {} tests that pass on logos pass on posix-lex-logos",
        trial.name(),
        on_logos.passed()
    );
    for target in on_logos.failed_targets() {
        println!("  `cargo test {target}` fails on logos too");
    }
    Ok(())
}
