//! The examples that use `Tokens`, run as a user runs them.

use crate::run::{assert_quiet_on_closed_pipe, assert_refused, example, run, save};

#[test]
fn the_syntax_tree_prints_its_input_back() {
    let deep = "[{".repeat(50_000);
    let sample = include_str!("../../examples/samples/sample.json");
    for text in [
        sample,
        "",
        "\u{FEFF} {\"é\":\r\n[1, tru}, \"open ]]\t",
        &deep,
    ] {
        let outcome = run(example("syntax_tree").arg(save("tree.json", text)));
        assert!(
            outcome.code == Some(0) && outcome.stdout == text,
            "{}",
            outcome.stderr
        );
    }
    let outcome = run(example("syntax_tree").arg(save("outline.json", " {\"a\": [1], \"b\": [ ")));
    let outline = "Document@0..19\n  Object@1..19\n    Array@7..10\n    Array@17..19\n";
    assert_eq!(outcome.stderr, outline);
}

#[test]
fn the_chumsky_parser_works_out_its_sample() {
    assert_eq!(
        run(&mut example("sums")).stdout,
        "day = 86400\nyear = 31557600\nspare = 21600\n"
    );
    let signs = format!("let é = 1 - 2 - {}3 / 2;", "-".repeat(100_001));
    assert_eq!(
        run(example("sums").arg(save("signs.sums", signs))).stdout,
        "é = 0.5\n"
    );
}

#[test]
fn the_chumsky_parser_names_the_kinds_that_it_expects() {
    let deep = |depth| format!("let a = {}1{}", "(".repeat(depth), ")".repeat(depth));
    for (text, message) in [
        (
            "let a = 1\nlet",
            "2:1: expected `;` or `+` or `-` or `*` or `/`, found `let`",
        ),
        ("let 1", "1:5: expected Name, found Number"),
        ("let a", "1:6: expected `=`, found the end"),
        ("let a = 1 + b;", "1:13: `b` has no value"),
        ("let a = $;", "1:9: unexpected \"$\""),
        (&deep(50), "found the end"),
        (&deep(51), "1:59: brackets nest more than 50 deep"),
    ] {
        assert_refused(
            &run(example("sums").arg(save("mistake.sums", text))),
            message,
        );
    }
}

#[test]
fn the_highlighter_colours_each_language_and_keeps_the_text() {
    for (name, text, expected) in [
        (
            "a.c",
            "int x /* a\nb */= 'c' @",
            "<1;35>int<0> x <90>/* a<0>\n<90>b */<0>= <32>'c'<0> <4;31>@<0>",
        ),
        (
            "a.RS",
            "fn é(1.5) // c\n",
            "<1;35>fn<0> é(<36>1.5<0>) <90>// c<0>\n",
        ),
        ("a.json", "[null,\"a\"]", "[<1;35>null<0>,<32>\"a\"<0>]"),
    ] {
        let outcome = run(example("highlight").arg(save(name, text)));
        assert_eq!(
            outcome.stdout,
            expected.replace('<', "\x1B[").replace('>', "m")
        );
    }
    assert!(
        run(&mut example("highlight"))
            .stdout
            .contains("\x1B[1;35mfn\x1B[0m")
    );
    assert_refused(
        &run(example("highlight").arg(save("a.txt", ""))),
        "the extension must be",
    );
    assert_quiet_on_closed_pipe(example("highlight").arg(save("long.json", "1,".repeat(200_000))));
}
