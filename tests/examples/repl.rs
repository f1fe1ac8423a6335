//! The REPL example, typed at through a pipe. No line is sent before the answer to the last has come.

use std::io::{Read, Write};
use std::process::Stdio;
use std::sync::mpsc;
use std::time::Duration;

/// Only a REPL that waits for input it does not need takes this long.
const PATIENCE: Duration = Duration::from_secs(60);

/// Types each line and expects its answer, and then expects `last` at the end of the input.
fn converse(turns: &[(&[u8], &str)], last: &str) {
    let mut command = crate::run::example("repl");
    let command = command.stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut repl = command.spawn().unwrap();
    let (mut keys, mut screen) = (repl.stdin.take().unwrap(), repl.stdout.take().unwrap());
    let (sender, shown) = mpsc::channel();
    std::thread::spawn(move || {
        let mut byte = [0];
        while screen.read_exact(&mut byte).is_ok() && sender.send(byte[0]).is_ok() {}
    });
    let expect = |answer: &str| {
        let bytes = std::iter::from_fn(|| shown.recv_timeout(PATIENCE).ok()).take(answer.len());
        assert_eq!(String::from_utf8_lossy(&Vec::from_iter(bytes)), answer);
    };
    expect("> ");
    for (line, answer) in turns {
        keys.write_all(line).unwrap();
        expect(answer);
    }
    drop(keys);
    expect(last);
    assert!(repl.wait().unwrap().success() && shown.recv().is_err());
}

#[test]
fn it_asks_for_more_inside_a_string_a_comment_or_a_bracket() {
    let turns: [(&[u8], _); 9] = [
        (b"x = 1 # one\n", "Name(\"x\") Sign('=') Number(1)\n> "),
        (b"\r\n", "> "),
        (b"\"a (\n", ". "),
        (b"b\"\n", "Text(\"a (\\nb\")\n> "),
        (b"([\n", ". "),
        (b"]\n", ". "),
        (b")\n", "Open('(') Open('[') Close(']') Close(')')\n> "),
        (b"/* \"\n", ". "),
        (b"*/ 2\n", "Number(2)\n> "),
    ];
    converse(&turns, "\n");
}

#[test]
fn it_reports_a_mistake_at_once_and_goes_on() {
    let turns: [(&[u8], _); 4] = [
        (b"1 $\n", "Number(1) <1:3: unexpected input>\n> "),
        (b")\n", "<2:1: nothing is open to be closed>\n> "),
        (b"\xE9\n", "<3:1: invalid UTF-8>\n> "),
        (b"(\n", ". "),
    ];
    let last = "Open('(') <5:1: the input ends inside Code, which was opened>\n\n";
    converse(&turns, last);
}
