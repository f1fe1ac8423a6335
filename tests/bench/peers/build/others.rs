//! Generates the lexers of lexgen, re2c and flex from the shared rules, and compiles those in C.

use std::path::Path;
use std::process::Command;
use std::{env, fs, io};

use common::rules::{Grammar, grammars, sources};

/// One way to run a generator of C. The table shows each program at its fastest.
struct Setting {
    program: &'static str,
    flag: &'static str,
    source: fn(&Grammar) -> String,
}

const SETTINGS: [Setting; 4] = [
    Setting {
        program: "re2c",
        flag: "-b",
        source: sources::re2c,
    },
    Setting {
        program: "re2c",
        flag: "-g",
        source: sources::re2c,
    },
    Setting {
        program: "flex",
        flag: "-f",
        source: sources::flex,
    },
    Setting {
        program: "flex",
        flag: "-F",
        source: sources::flex,
    },
];

/// Writes `lexgen.rs`, and `native.rs`: an array with a `native!` for each C scanner.
pub fn generate(out: &Path) -> io::Result<()> {
    println!("cargo::rerun-if-changed=src/others/scan.h");
    let grammars = grammars::plain();
    // lexgen's code for SQL's 500 keywords was still compiling after seven minutes and 4 GB.
    let feasible = grammars.iter().filter(|grammar| grammar.name != "sql");
    let lexgen: String = feasible.map(sources::lexgen).collect();
    fs::write(out.join("lexgen.rs"), lexgen)?;

    let mut entries = String::new();
    for (index, setting) in SETTINGS.iter().enumerate() {
        let Setting { program, flag, .. } = setting;
        if Command::new(program).arg("--version").output().is_err() {
            println!("cargo::warning={program} is not installed: leaving out `{program} {flag}`");
            continue;
        }
        for grammar in &grammars {
            let name = grammar.name;
            let symbol = format!("{program}{index}_{name}");
            for function in ["digest", "record"] {
                setting.compile(
                    grammar,
                    &format!("{symbol}_{function}"),
                    function == "record",
                    out,
                )?;
            }
            entries +=
                &format!("native!({program:?}, {name:?}, {symbol}_digest, {symbol}_record),\n");
        }
    }
    fs::write(out.join("native.rs"), format!("&[\n{entries}]"))
}

impl Setting {
    /// Links in the scanner `symbol`. Only one that will be timed is optimised, which is slow.
    fn compile(
        &self,
        grammar: &Grammar,
        symbol: &str,
        records: bool,
        out: &Path,
    ) -> io::Result<()> {
        let source = out.join(symbol).with_extension(self.program);
        let generated = source.with_extension("c");
        fs::write(&source, (self.source)(grammar))?;

        let mut command = Command::new(self.program);
        command.arg(self.flag).arg("-o").arg(&generated);
        if self.program == "flex" {
            command.arg(format!("--prefix={symbol}_"));
        }
        if !command.arg(&source).status()?.success() {
            return Err(io::Error::other(format!("{command:?} failed")));
        }

        let timed = !records && env::var("PROFILE").is_ok_and(|profile| profile == "release");
        cc::Build::new()
            .file(generated)
            .include("src/others")
            .define("SCAN", symbol)
            .define("RECORDS", if records { "1" } else { "0" })
            .opt_level(if timed { 3 } else { 0 })
            .pic(false)
            .flag("-fPIE")
            .debug(false)
            .warnings(false)
            .compile(symbol);
        Ok(())
    }
}
