//! The examples that put a parser or a layout rule behind a lexer, run as a user runs them.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::run::{Outcome, assert_quiet_on_closed_pipe, assert_refused, example, run, save};

const TINY: &str = "interpreter";
const CALCULATOR: &str = "lalrpop-calculator";
const SETTINGS: &str = "settings";
const PYTHON: &str = "python";
const JAVASCRIPT: &str = "javascript";

struct Sample {
    program: &'static str,
    text: &'static str,
}

const SAMPLES: [Sample; 5] = [
    Sample {
        program: TINY,
        text: include_str!("../../examples/samples/sample.tiny"),
    },
    Sample {
        program: CALCULATOR,
        text: include_str!("../../examples/samples/sample.calc"),
    },
    Sample {
        program: SETTINGS,
        text: include_str!("../../examples/samples/sample.conf"),
    },
    Sample {
        program: PYTHON,
        text: include_str!("../../examples/samples/sample.py"),
    },
    Sample {
        program: JAVASCRIPT,
        text: include_str!("../../examples/samples/sample.js"),
    },
];

fn run_on(program: &str, bytes: impl AsRef<[u8]>) -> Outcome {
    static FILES: AtomicUsize = AtomicUsize::new(0);
    let name = format!("front-end-{}", FILES.fetch_add(1, Ordering::Relaxed));
    run(example(program).arg(save(&name, bytes)))
}

#[track_caller]
fn printed(outcome: Outcome) -> String {
    assert_eq!((outcome.code, outcome.stderr.as_str()), (Some(0), ""));
    outcome.stdout
}

/// Each report of a failed Tiny program, as `line:column message`.
#[track_caller]
fn reports(program: &str) -> Vec<String> {
    let outcome = run_on(TINY, program);
    assert_refused(&outcome, "could not run");
    let report = |report: &str| {
        let mut lines = report.lines();
        let message = lines.next().unwrap();
        let place: Vec<&str> = lines
            .next()
            .unwrap()
            .trim_end_matches([' ', ']'])
            .rsplit(':')
            .collect();
        format!("{}:{} {message}", place[1], place[0])
    };
    outcome
        .stderr
        .split("Error: ")
        .skip(1)
        .map(report)
        .collect()
}

#[test]
fn tiny_runs_its_sample() {
    let expected = r#"1 reaches 1 in 0 steps
2 reaches 1 in one step
3 reaches 1 in 7 steps
Holes nest: "2 cafés", and { /* this is text */ }
"#;
    assert_eq!(printed(run(&mut example(TINY))), expected);
}

#[test]
fn tiny_takes_layout_from_code_and_not_from_comments() {
    let program = "\
for i in 1..2:
\tif i == 2:
/* at the margin /* nested
*/ */

\t\t/* before code */ /**/ print -i /* after
   code */
print 10 - 2 - 3";
    assert_eq!(printed(run_on(TINY, program)), "-2\n5\n");
}

#[test]
fn tiny_underlines_a_mistake_after_wide_characters() {
    let outcome = run_on(TINY, "print 1\nprint \"é {1 / (2 - 2)}\"");
    assert_eq!(outcome.stdout, "1\n");
    let drawing = " 2 │ print \"é {1 / (2 - 2)}\"\n   │           ─────┬─────";
    assert_refused(&outcome, drawing);
}

#[test]
fn tiny_reports_every_lexical_error() {
    let expected = [
        r#"1:7 unexpected "@\u{a0}""#,
        r#"2:9 unknown escape; the escapes are \n \t \" \\ and \{"#,
        "2:13 this `}` closes nothing",
        "3:5 this number does not fit in 64 bits",
        "4:1 this `/*` is never closed",
    ];
    assert_eq!(
        reports("x = 1 @\u{a0}2\nprint \"a\\q\" }\ny = 9223372036854775808\n/* a /* b */\n"),
        expected
    );
}

#[test]
fn tiny_says_where_a_program_is_wrong() {
    for (program, expected) in [
        ("print \"abc\nprint 2", "1:7 this `\"` is never closed"),
        ("print \"a {1 +", "1:10 this `{` is never closed"),
        ("print \"{1 + }\"", "1:13 expected a value"),
        ("if 1 < 2\n  print 1", "1:9 expected `:`"),
        ("if 1 < 2:\nprint 1", "2:1 expected an indented block"),
        (
            "if 1 < 2:\n    x = 1\n  x = 2",
            "3:1 this indentation matches no enclosing block",
        ),
        (
            "if 1 < 2:\n\tx = 1\n    x = 2",
            "3:1 this indentation matches no enclosing block",
        ),
        (
            "  print 1",
            "1:3 this line is indented, but no block starts here",
        ),
        (
            "x = 1\nfn f():\n  return x\nprint f()",
            "3:10 no variable is named `x`",
        ),
        (
            "fn f(a, b):\n  return a\nprint f(1)",
            "3:7 this call does not fit `f(a, b)`",
        ),
        (
            "print 9223372036854775807 + 1",
            "1:7 the result does not fit in 64 bits",
        ),
    ] {
        assert_eq!(reports(program), [expected], "{program}");
    }
}

#[test]
fn no_input_overflows_the_stack() {
    for opener in ["(", "-", "f("] {
        assert_refused(
            &run_on(TINY, format!("print {}", opener.repeat(10_000))),
            "nested more than",
        );
    }
    let holes = format!("print {}1{}", "\"{".repeat(10_000), "}\"".repeat(10_000));
    assert_refused(&run_on(TINY, holes), "nested more than");
    let deep_call = format!("fn f():\n  return {}f()\nprint f()", "-".repeat(60));
    assert_refused(&run_on(TINY, deep_call), "the calls go too deep");
    assert_refused(
        &run_on(TINY, "s = 1\nfor i in 1..99:\n  s = \"{s}{s}\""),
        "longer than",
    );
    assert_eq!(
        printed(run_on(TINY, format!("print 0{}", "+1".repeat(50_000)))),
        "50000\n"
    );

    assert_refused(
        &run_on(SETTINGS, "a = {".repeat(10_000)),
        "expected less nesting",
    );
    let brackets = format!("{}1{};", "(".repeat(50_000), ")".repeat(50_000));
    assert_eq!(printed(run_on(CALCULATOR, brackets)), "1\n");
}

#[test]
fn lalrpop_parses_triples_and_passes_on_their_errors() {
    assert_eq!(printed(run(&mut example(CALCULATOR))), "2250\n-5.5\n");
    assert_refused(
        &run_on(CALCULATOR, "1;\n2 $ 3;"),
        ":2: unexpected input: \"$\"",
    );
    assert_refused(&run_on(CALCULATOR, "let 1"), ":1: found `1`, expected name");
    assert_refused(
        &run_on(CALCULATOR, "let x"),
        ":1: found the end, expected \"=\"",
    );
    assert_refused(
        &run_on(CALCULATOR, "\n\n1 + é;"),
        ":3: unknown variable: \"é\"",
    );
}

#[test]
fn winnow_parses_a_slice_of_tokens() {
    let expected = r#"name = "Zürich roof"
enabled = true
upload.every = 300000 ms
upload.retry-after[0] = 250 ms
upload.retry-after[1] = 2000 ms
sensors[0].kind = "wind"
sensors[0].offset = -3
sensors[1].kind = "rain"
"#;
    assert_eq!(printed(run(&mut example(SETTINGS))), expected);
    assert_eq!(printed(run_on(SETTINGS, "on = TRUE")), "on = true\n");
    assert_refused(
        &run_on(SETTINGS, "a = 1\nb 2"),
        ":2: expected `=`, found `2`",
    );
    assert_refused(
        &run_on(SETTINGS, "a = [1 2]"),
        ":1: expected `,` or `]`, found `2`",
    );
    assert_refused(
        &run_on(SETTINGS, "a = { b = 1"),
        "expected a name or `}`, found the end",
    );
    assert_refused(
        &run_on(SETTINGS, "a = 1 }"),
        ":1: expected a name, found `}`",
    );
    assert_refused(&run_on(SETTINGS, "a = \"b\nc = 1"), ":1: unfinished Text");
    assert_refused(
        &run_on(SETTINGS, "a = 5000000000s"),
        ":1: invalid value for",
    );
}

#[test]
fn python_prints_indents_and_dedents() {
    let expected = r#"1:1      NAME       "try"
1:4      OP         ":"
1:5      NEWLINE    "\n"
2:1      INDENT     "  "
2:3      NAME       "é"
2:4      NEWLINE    "\n"
3:1      DEDENT     ""
3:1      ENDMARKER  ""
"#;
    assert_eq!(printed(run_on(PYTHON, "try:\n  é")), expected);
    assert_refused(&run_on(PYTHON, "a\nb ? c"), ":2:3: unexpected input: \"?\"");
}

#[test]
fn javascript_is_a_module_if_its_name_says_so() {
    let source = "a <!--b";
    assert_eq!(
        printed(run_on(JAVASCRIPT, source)),
        "1:1      Name           \"a\"\n"
    );
    let module = run(example(JAVASCRIPT).arg(save("front-end.mjs", source)));
    assert_eq!(printed(module).lines().count(), 5);
    assert_refused(
        &run_on(JAVASCRIPT, "a\nb @ c"),
        ":2:3: unexpected input: \"@\"",
    );
}

#[test]
fn the_way_a_file_is_saved_changes_nothing() {
    for Sample { program, text } in SAMPLES {
        let text = text.replace("\r\n", "\n");
        let marked = format!("\u{FEFF}{text}");
        let expected = printed(run(&mut example(program)));
        let saved: [Vec<u8>; 4] = [
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.into(),
            text.replace('\n', "\r\n").into(),
            text.trim_end().into(),
        ];
        for bytes in saved {
            assert_eq!(printed(run_on(program, bytes)), expected, "{program}");
        }
        assert_refused(&run_on(program, b"caf\xE9"), "is not UTF-8");
        assert_refused(&run(example(program).arg("missing")), "missing: ");
        assert_refused(&run(example(program).args(["a", "b"])), "give one file");
    }
}

#[test]
fn a_closed_pipe_is_a_quiet_success() {
    for Sample { program, text } in SAMPLES {
        let copies = if program == CALCULATOR { 20_000 } else { 2_000 };
        // A hashbang can only be the first line.
        let text = text.replace("#!", "//").repeat(copies);
        let file = save(&format!("long-{program}"), text);
        assert_quiet_on_closed_pipe(example(program).arg(file));
    }
}
