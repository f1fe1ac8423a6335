//! Runs the example programs as a user does.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

use serde_json::Value;

#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// The command that runs an example. `cargo test --test NAME` alone would leave them stale, so they
/// are built first.
pub fn example(name: &str) -> Command {
    static PROGRAMS: LazyLock<Vec<PathBuf>> = LazyLock::new(|| {
        let arguments = [
            "build",
            "--workspace",
            "--examples",
            "--bins",
            "--message-format=json",
        ];
        let build = run(Command::new(env!("CARGO")).args(arguments));
        assert_eq!(build.code, Some(0), "{}", build.stderr);
        let program = |line| {
            Some(
                serde_json::from_str::<Value>(line).ok()?["executable"]
                    .as_str()?
                    .into(),
            )
        };
        build.stdout.lines().filter_map(program).collect()
    });
    Command::new(
        PROGRAMS
            .iter()
            .find(|program| program.file_stem().unwrap() == name)
            .unwrap(),
    )
}

pub fn run(command: &mut Command) -> Outcome {
    let output = command.output().unwrap();
    Outcome {
        code: output.status.code(),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

pub fn save(name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::write(&path, bytes).unwrap();
    path
}

#[track_caller]
pub fn assert_refused(outcome: &Outcome, cause: &str) {
    assert_eq!(outcome.code, Some(1), "{outcome:?}");
    assert!(outcome.stderr.contains(cause), "{outcome:?}");
}

/// Closes the pipe after one byte. The command must print far more than a pipe holds.
#[track_caller]
pub fn assert_quiet_on_closed_pipe(command: &mut Command) {
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{output:?}"
    );
}
