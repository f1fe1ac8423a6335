//! Runs published crates' own tests on logos, and again with the one line changed that puts
//! posix-lex-logos in its place. Packages often lack files that their tests need, so what counts is
//! that every test which passes on logos passes with us.

mod manifest;
mod outcome;
mod registry;
mod trial;

use std::env;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use trial::{Side, Trial};

const USUAL: &str =
    "protox-parse@0.10.0 wgsl-parse@0.4.0 nickel-lang-parser@0.4.0 lelwel@0.10.4 wac-parser@0.12.0";

/// `POSIX_LEX_CRATES` names other crates, as `NAME@VERSION`, or as `NAME` for the latest version that this
/// compiler can build.
#[test]
#[ignore = "fetches and builds other crates, which takes minutes"]
fn published_crates_pass_their_own_tests() -> Result<()> {
    let packages = env::var("POSIX_LEX_CRATES").unwrap_or(USUAL.to_owned());
    ensure!(!packages.trim().is_empty(), "POSIX_LEX_CRATES is empty");
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("published");
    let mut failed = Vec::new();
    for package in packages.split_whitespace() {
        if let Err(error) = compare(package, &folder) {
            println!("{package}: {error:#}");
            failed.push(package);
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
