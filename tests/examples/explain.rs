//! The `explain` example: what it prints, and that it stops at its limits.

use posix_lex::{Grammar, Regex};

use crate::run::{Outcome, assert_quiet_on_closed_pipe, assert_refused, example, run};

fn explain(arguments: &[&str]) -> Outcome {
    run(example("explain").args(arguments))
}

#[test]
fn the_sample_shows_derivatives_then_the_code_and_the_tree() {
    let expected = r#"
read         size  derivative
                8  (⟨Z⟩x|⟨S⟩(⟨Z⟩y|⟨S⟩xy))*
'x'       16 → 12  ⟨Z⟩(⟨Z⟩ε|⟨SS⟩y)(⟨Z⟩x|⟨S⟩(⟨Z⟩y|⟨S⟩xy))*
'y'        29 → 8  ⟨ZSS⟩(⟨Z⟩x|⟨S⟩(⟨Z⟩y|⟨S⟩xy))*

code   ZSSS
value  Stars[Right(Right(Seq(Char 'x', Char 'y')))]

Stars "xy"
└─ Right "xy"
   └─ Right "xy"
      └─ Seq "xy"
         ├─ Char 'x'
         └─ Char 'y'
"#;
    let outcome = explain(&[]);
    assert!(outcome.stdout.ends_with(expected), "{}", outcome.stdout);
    assert_eq!(outcome, explain(&["(x|y|xy)*", "xy"]));
}

#[test]
fn the_value_is_that_of_regex() {
    for [pattern, string] in [
        [r"\w+(\.\d{2})?", "é1.50"],
        ["(a?){3}", "a"],
        ["", ""],
        ["--dot", "--dot"],
    ] {
        let value = Regex::new(pattern).unwrap().value(string).unwrap();
        let outcome = explain(&["--", pattern, string]);
        assert!(
            outcome.stdout.contains(&format!("\nvalue  {value}\n")),
            "{outcome:?}"
        );
    }
}

#[test]
fn a_failed_match_says_why() {
    assert!(
        explain(&["ab", "axb"])
            .stdout
            .ends_with("∅\n\nno match: nothing can follow character 2\n")
    );
    assert!(
        explain(&["ab", "a"])
            .stdout
            .ends_with("does not match the empty string\n")
    );
}

#[test]
fn dot_draws_a_pattern_or_a_grammar() {
    assert_eq!(
        explain(&["--dot", "^(?~a)"]).stdout,
        Regex::new("^(?~a)").unwrap().to_dot()
    );
    assert_eq!(
        explain(&["--dot", "a", "b+"]).stdout,
        Grammar::new(["a", "b+"]).unwrap().to_dot()
    );
}

#[test]
fn mistakes_and_limits_are_errors() {
    let long = "a".repeat(200);
    assert_refused(&explain(&["a"]), "usage: explain");
    assert_refused(&explain(&[&"a?".repeat(198), "a"]), "before simplification");
    assert_refused(&explain(&["a(", "a"]), "unclosed group");
    assert_refused(&explain(&["^a", "a"]), "do not cover assertions");
    assert_refused(
        &explain(&[&"a".repeat(20_000), "a"]),
        "more than 200 levels deep",
    );
    assert_refused(
        &explain(&["a*", &long.repeat(2)]),
        "more than 200 characters",
    );
    assert_refused(
        &explain(&["((){100}){100}", ""]),
        "the pattern has more than 1000 nodes",
    );
    assert_refused(
        &explain(&[&format!("a{}", "*".repeat(60)), &long]),
        "derivative has more than 1000 nodes",
    );
    assert_refused(&explain(&["(a{0,99}){0,99}", &long]), "the next derivative");
    assert_refused(
        &explain(&["((a|b)(|){200})*", &long]),
        "prints in more than 20000 characters",
    );
}

#[test]
fn a_closed_pipe_is_a_quiet_success() {
    assert_quiet_on_closed_pipe(example("explain").args(["(a|aa|aaa|aaaa)*", &"a".repeat(200)]));
}
