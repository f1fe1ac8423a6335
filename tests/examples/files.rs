//! The example programs, run as a user runs them, on files saved as people save them.

use std::fs;
use std::path::Path;

use crate::run::{Outcome, assert_quiet_on_closed_pipe, assert_refused, example, run, save};

/// Each sample, and the example that reads it.
const SAMPLES: [Sample; 4] = [
    Sample {
        example: "tokenize",
        file: "sample.c",
    },
    Sample {
        example: "tokenize",
        file: "sample.rs",
    },
    Sample {
        example: "tokenize",
        file: "sample.json",
    },
    Sample {
        example: "access_log",
        file: "access.log",
    },
];

struct Sample {
    example: &'static str,
    file: &'static str,
}

impl Sample {
    fn text(&self) -> String {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/samples");
        fs::read_to_string(folder.join(self.file)).unwrap()
    }

    /// Runs the example on `bytes`, saved with this sample's extension.
    fn run_on(&self, variant: &str, bytes: impl AsRef<[u8]>) -> Outcome {
        run(example(self.example).arg(save(&format!("{variant}-{}", self.file), bytes)))
    }
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn tokenize_prints_tokens_with_lines_and_columns() {
    let outcome = run(example("tokenize").arg(save("columns.JSON", "{\"é\":\n  true}")));
    let expected = "\
1:1      OpenBrace
1:2      String(\"é\")
1:5      Colon
2:3      Bool(true)
2:7      CloseBrace
";
    assert_eq!(
        outcome,
        Outcome {
            code: Some(0),
            stdout: expected.into(),
            stderr: String::new()
        }
    );
}

#[test]
fn tokenize_has_a_sample_of_each_language() {
    let first_line = |arguments: &[&str]| {
        let outcome = run(example("tokenize").args(arguments));
        assert_eq!(outcome.code, Some(0), "{outcome:?}");
        outcome.stdout.lines().next().unwrap().to_owned()
    };
    assert_eq!(
        first_line(&[]),
        "1:1      DocComment(\"/// The mean of `readings`, in °C.\")"
    );
    assert_eq!(
        first_line(&["--language", "c"]),
        "1:1      Include { header: \"<stdio.h>\" }"
    );
    assert_eq!(first_line(&["--language", "json"]), "1:1      OpenBrace");
}

#[test]
fn tokenize_needs_a_language_and_a_file_that_exists() {
    let file = save("notes.txt", "int");
    assert_refused(&run(example("tokenize").arg(&file)), "pass --language");
    assert_eq!(
        run(example("tokenize").arg(&file).args(["--language", "c"])).stdout,
        "1:1      Int\n"
    );
    assert_refused(
        &run(example("tokenize").args(["--language", "cobol"])),
        "takes c, rust or json",
    );
    assert_refused(&run(example("tokenize").arg("missing.c")), "missing.c: ");
    assert_refused(
        &run(example("tokenize").arg("--colour")),
        "unexpected argument --colour",
    );
}

#[test]
fn tokenize_goes_on_after_an_error_and_then_fails() {
    let outcome = run(example("tokenize").arg(save("error.c", "a @@ b")));
    assert_refused(&outcome, "1 lexical error");
    let lines: Vec<&str> = outcome.stdout.lines().collect();
    assert!(
        lines[1].starts_with("1:3      error: ") && lines[1].ends_with("\"@@\""),
        "{lines:?}"
    );
    assert_eq!(lines[2..], ["1:6      Identifier(\"b\")"]);
}

#[test]
fn access_log_fills_typed_fields() {
    let outcome = run(&mut example("access_log"));
    let lines: Vec<&str> = outcome.stdout.lines().collect();
    let expected = [
        "2025-03-03T08:15:03+0100 192.0.2.14 304 GET /style.css",
        "    query: [], bytes: None, user: None, agent: None",
        "2025-03-03T08:16:41+0100 198.51.100.7 200 GET /search",
        r#"    query: ["q=lexer", "page=2", "sort=new"], bytes: Some(18211), user: Some("zoë"), agent: Some("Mozilla/5.0 (X11; Linux x86_64)")"#,
    ];
    assert_eq!(lines[2..6], expected);
    assert_eq!(lines[10..], ["requests: 5, failed: 2, bytes sent: 23428"]);
    assert_eq!(outcome.code, Some(0));
}

#[test]
fn access_log_points_at_what_it_cannot_read() {
    let good = r#"::1 - - [01/Jan/2025:00:00:00 +0000] "GET / HTTP/1.1" 200 7"#;
    let log = [&good.replace("Jan", "Foo"), "rotated", good].join("\n");
    let outcome = run(example("access_log").arg(save("damaged.log", log)));
    assert_refused(&outcome, "could not read 2 of the lines");
    let lines: Vec<&str> = outcome.stdout.lines().collect();
    assert!(
        lines[0].starts_with("line 1: ") && lines[0].ends_with("\"Foo\""),
        "{lines:?}"
    );
    assert_eq!(lines[1], "line 2: not a request: \"rotated\"");
    assert_eq!(lines[4..], ["requests: 1, failed: 0, bytes sent: 7"]);
}

#[test]
fn access_log_reads_host_names_and_further_fields() {
    let read = |client: &str, end: &str| {
        let line =
            format!(r#"{client} - - [01/Jan/2025:00:00:00 +0000] "GET / HTTP/1.1" 200 7{end}"#);
        run(example("access_log").arg(save("further.log", line)))
    };
    for client in [
        "localhost",
        "a-1.example.org",
        "1.2.3.4.example",
        "cafe",
        "fe80::1%eth0",
        "::ffff:1.2.3.4",
    ] {
        let expected = format!("2025-01-01T00:00:00+0000 {client} 200 GET /");
        assert_eq!(read(client, "").stdout.lines().next(), Some(&*expected));
    }
    for (end, expected) in [
        (
            r#" "-" "curl" "192.0.2.1, 192.0.2.2""#,
            "Some(\"curl\")\n    more: \"192.0.2.1, 192.0.2.2\"\n",
        ),
        (
            r#" "-" "-" 0.003 up="a \" b" "#,
            "None\n    more: 0.003 up=\"a \\\" b\"\n",
        ),
        (r#" "-""#, "None\n    more: \"-\"\n"),
    ] {
        let outcome = read("::1", end);
        assert!(
            outcome
                .stdout
                .contains(&format!("agent: {expected}requests: 1,")),
            "{outcome:?}"
        );
    }
    assert_refused(&read("192.0.2.256", ""), "could not read 1");
    assert_refused(&read("::1", r#" "-" "cut off"#), "could not read 1");
    // Two requests that have lost the line break between them.
    assert_refused(
        &read("::1", " ::1 - - [01/Jan/2025:00:00:00 +0000]"),
        "could not read 1",
    );
}

#[test]
fn a_lone_carriage_return_ends_a_line_of_c_among_other_line_ends() {
    let outcome = run(example("tokenize").arg(save("mixed.c", "// a\rint // b\\\r\r\n;\n")));
    assert_eq!(outcome.stdout, "2:1      Int\n4:1      Semicolon\n");
}

#[test]
fn python_reads_a_file_in_the_coding_that_it_declares() {
    let read = |bytes: &[u8]| run(example("python").arg(save("declared.py", bytes)));
    let outcome = read(b"# coding: latin-1\rcaf\xE9\n");
    assert!(
        outcome.stdout.contains("2:1      NAME       \"café\""),
        "{outcome:?}"
    );
    assert_refused(&read(b"caf\xE9\n"), "or declare its coding");
    assert_refused(
        &read(b"# coding: klingon\n"),
        "declared.py: the coding `klingon`",
    );
}

#[test]
fn the_way_a_file_is_saved_changes_nothing() {
    for sample in SAMPLES {
        let text = sample.text();
        let marked = format!("\u{FEFF}{text}");
        let expected = sample.run_on("plain", &text);
        assert_eq!(expected.code, Some(0), "{expected:?}");
        assert_eq!(sample.run_on("marked", &marked), expected);
        assert_eq!(sample.run_on("crlf", text.replace('\n', "\r\n")), expected);
        assert_eq!(sample.run_on("cr", text.replace('\n', "\r")), expected);
        assert_eq!(sample.run_on("unended", text.trim_end()), expected);
        assert_eq!(
            sample.run_on("little", utf16(&marked, u16::to_le_bytes)),
            expected
        );
        assert_eq!(
            sample.run_on("big", utf16(&marked, u16::to_be_bytes)),
            expected
        );
    }
}

#[test]
fn other_encodings_are_refused_with_the_cause() {
    for sample in SAMPLES {
        let refuses = |bytes: &[u8], cause| {
            let outcome = sample.run_on("refused", bytes);
            assert_refused(&outcome, cause);
            assert_eq!(outcome.stdout, "");
        };
        refuses(b"a\n\"caf\xE9\"", "byte 0xE9 on line 2 is not UTF-8");
        refuses(
            &utf16("all ASCII", u16::to_le_bytes),
            "UTF-16 without a byte-order mark",
        );
        refuses(
            &utf16(&sample.text(), u16::to_be_bytes),
            "UTF-16 without a byte-order mark",
        );
        refuses(b"\xFF\xFEa\0b", "half a character");
        refuses(b"\xFF\xFE\x00\xD8a\0", "half a character");
        refuses(b"\xFF\xFE\0\0a\0\0\0", "UTF-32");
    }
}

#[test]
fn a_closed_pipe_is_a_quiet_success() {
    for sample in SAMPLES {
        let file = save(
            &format!("long-{}", sample.file),
            sample.text().repeat(2_000),
        );
        assert_quiet_on_closed_pipe(example(sample.example).arg(file));
    }
}
