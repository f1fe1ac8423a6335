//! The derive as a function: what it refuses, and the files that it writes.

#![allow(
    dead_code,
    unused_imports,
    reason = "the derive's own dialect is not called"
)]

#[path = "../../../posix-lex-macros/src/check/mod.rs"]
mod check;
#[path = "../../../posix-lex-macros/src/derive.rs"]
mod derive;
#[path = "../../../posix-lex-macros/src/errors.rs"]
mod errors;
#[path = "../../../posix-lex-macros/src/expand/mod.rs"]
mod expand;
#[path = "../../../posix-lex-macros/src/export.rs"]
mod export;
#[path = "../../../posix-lex-macros/src/parse/mod.rs"]
mod parse;

use std::{fs, path::Path};

use logos_oracle::grammars::Grammar;
use posix_lex_derivatives::syntax::Dialect;

fn mistakes(source: &str) -> Vec<String> {
    let (item, mut errors) = (syn::parse_str(source).unwrap(), errors::Errors::default());
    let input = parse::Input::in_dialect(&item, Dialect::Logos, &mut errors);
    check::check(&input, &mut errors);
    errors.into_iter().map(|error| error.to_string()).collect()
}

/// The numbers that follow `words` in `text`, in order and each once.
fn numbers_after(words: &str, text: &str) -> Vec<u32> {
    let leading = |rest: &str| {
        rest.split(|c: char| !c.is_ascii_digit())
            .next()?
            .parse()
            .ok()
    };
    let mut numbers: Vec<u32> = text.split(words).skip(1).filter_map(leading).collect();
    numbers.sort_unstable();
    numbers.dedup();
    numbers
}

#[test]
fn the_ties_that_logos_refuses_are_refused_and_no_others() {
    let scale = std::env::var("POSIX_LEX_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let (mut accepted, mut refused) = (0, 0);
    for grammar in (1000..1000 + 300 * scale).map(Grammar::new) {
        let ours = mistakes(&grammar.to_string()).join("\n");
        match grammar.refusal() {
            None => {
                assert_eq!(ours, "", "{grammar}");
                accepted += 1;
            }
            Some(theirs) => {
                let priorities = numbers_after("at the priority ", &theirs);
                assert!(!priorities.is_empty(), "{grammar}{theirs}");
                assert_eq!(
                    numbers_after("with priority ", &ours),
                    priorities,
                    "{grammar}{ours}"
                );
                refused += 1;
            }
        }
    }
    assert!(accepted > 50 && refused > 50, "{accepted} and {refused}");
}

#[test]
fn a_tie_is_refused_without_an_automaton_too() {
    let source =
        r#"#[logos(engine = derivatives)] enum T { #[regex("[ab]")] A, #[regex("[bc]")] B }"#;
    assert_eq!(
        numbers_after("with priority ", &mistakes(source).concat()),
        [2]
    );
}

#[test]
fn a_tie_is_refused_if_it_can_show_while_a_higher_rule_is_off() {
    let ties = |higher: &str, others: &str| {
        let source = format!(
            r#"enum T {{ #[token("b", priority = 9 {higher})] H, #[regex("[ab]" {others})] A, #[regex("[bc]")] B }}"#
        );
        mistakes(&source).len()
    };
    assert_eq!(ties("", ", when = f"), 0);
    assert_eq!(ties(", when = f", ", when = f"), 0);
    assert_eq!(ties(", when = f", ", when = g"), 1);
    assert_eq!(ties(", when = f", ""), 1);
}

#[test]
fn subpatterns_that_double_again_and_again_meet_a_limit() {
    let doubled = |level: usize| {
        format!(
            "subpattern p{} = \"[(?&p{level})(?&p{level})]\",",
            level + 1
        )
    };
    let levels: String = (0..60).map(doubled).collect();
    let wide = "a".repeat(1 << 16);
    let source = format!(r#"#[logos(subpattern p0 = "[{wide}]", {levels})] enum T {{}}"#);
    assert!(mistakes(&source)[0].contains("MAX_PATTERN_LENGTH"));
}

/// `.ci/packages` checks that it writes none without the feature.
#[test]
fn export_dir_writes_graphs() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("export");
    let _ = fs::remove_dir_all(&folder);
    let derive = |place: &Path| {
        let source =
            format!(r#"#[logos(export_dir = {place:?})] enum MyToken {{ #[token("<\"")] Open }}"#);
        derive::logos(syn::parse_str(&source).unwrap()).to_string()
    };
    let read = |name| fs::read_to_string(folder.join(name)).unwrap();
    derive(&folder);
    assert!(read("mytoken.dot").starts_with("digraph"));
    let mermaid = read("mytoken.mmd");
    assert!(mermaid.starts_with("flowchart LR\n  nmode0[\"start\"]\n  nmode0 --> n1\n"));
    assert!(
        mermaid.contains("n1 -->|\"#60;\"| n2\n  n2[\"Open: #34;<br>\"]"),
        "{mermaid}"
    );

    derive(&folder.join("deep/one.mmd"));
    assert_eq!(read("deep/one.mmd"), mermaid);
    assert!(derive(&folder.join("mytoken.dot/below")).contains("cannot write"));
}
