//! Patterns parsed into the reference module's expressions: the same values as `Regex` gives,
//! classes in every algorithm, and errors for the rest.

use posix_lex::reference::*;
use posix_lex::{PatternErrorKind, Regex};

fn parse(pattern: &str) -> Rexp {
    pattern.parse().unwrap()
}

#[test]
fn every_algorithm_gives_the_value_of_regex_on_patterns_with_classes() {
    let atoms = ["a", "[ab]", "[^a]", "(?i:É)", ".", "(b|[aé]|)", "[a&&b]"];
    let items: Vec<String> = atoms
        .iter()
        .flat_map(|atom| ["", "*", "?", "{1,2}"].map(|count| format!("{atom}{count}")))
        .collect();
    let strings = support::rexps::all_strings(&support::rexps::LETTERS, 3);
    for (first, second) in items
        .iter()
        .flat_map(|first| items.iter().map(move |second| (first, second)))
    {
        let pattern = format!("({first}{second}|[bé]a)+");
        let (rexp, regex) = (parse(&pattern), Regex::new(&pattern).unwrap());
        assert_eq!(erase(&intern(&rexp)), rexp);
        for s in &strings {
            let expected = regex.value(s);
            for algorithm in [posix_value, lexer, slexer, blexer, blexer_simp] {
                assert_eq!(algorithm(&rexp, s), expected, "{pattern} on {s:?}");
            }
            assert_eq!(lexical_values(&rexp, s).into_iter().min(), expected);
            assert_eq!(pders(&rexp, s).iter().any(nullable), expected.is_some());
            if let Some(value) = expected {
                assert!(inhabits(&value, &rexp) && is_posix(&rexp, s, &value));
                assert_eq!(retrieve(&intern(&rexp), &value), value.code());
            }
        }
    }
}

#[test]
fn a_named_group_leaves_the_value_but_not_the_code() {
    let pattern = "(?<x>a|b)*";
    let value = blexer_simp(&parse(pattern), "b").unwrap();
    assert_eq!(value.to_string(), "Stars[Right(Char 'b')]");
    assert_eq!(
        value.code(),
        Regex::new(pattern).unwrap().value("b").unwrap().code()
    );
}

#[test]
fn printed_expressions_parse_back() {
    let classes = [
        r"\w",
        r"\P{L}",
        "(?s).",
        r"[\^\]\-&~ \n\\]",
        r"[^\x{D7FF}]",
        r"[^\x{E000}]",
    ];
    for rexp in support::rexps::all_rexps(5)
        .into_iter()
        .chain(classes.map(parse))
    {
        assert_eq!(parse(&rexp.to_string()), rexp);
    }
    assert_eq!(parse(&Class::new([]).to_string()), Rexp::Zero);
}

#[test]
fn what_the_papers_lack_is_named() {
    for (pattern, named) in [
        ("^a", "assertions"),
        (r"a\b", "assertions"),
        ("(?~a)", "complement"),
        ("a(?!b)", "lookahead"),
    ] {
        let error = pattern.parse::<Rexp>().unwrap_err();
        assert_eq!(error.kind(), PatternErrorKind::Unsupported);
        assert!(error.to_string().contains(named), "{error}");
    }
    assert_eq!(
        "a(".parse::<Rexp>().unwrap_err(),
        Regex::new("a(").unwrap_err()
    );
}

#[test]
fn the_deepest_patterns_run_and_deeper_ones_are_refused() {
    let shapes: [fn(usize) -> String; 3] = [
        |depth| "a".repeat(depth),
        |depth| "b|".repeat(depth - 1) + "a",
        |depth| "a".to_owned() + &"{1}".repeat(depth - 1),
    ];
    for (shape, length) in shapes.into_iter().zip([MAX_DEPTH, 1, 1]) {
        assert!(blexer_simp(&parse(&shape(MAX_DEPTH)), &"a".repeat(length)).is_some());
        for depth in [MAX_DEPTH + 1, 50_000] {
            assert_eq!(
                shape(depth).parse::<Rexp>().unwrap_err().kind(),
                PatternErrorKind::Limit
            );
        }
    }
}

#[test]
fn annotated_expressions_show_which_node_has_the_bits() {
    let shown = |pattern, s| bders_simp(&intern(&parse(pattern)), s).to_string();
    assert_eq!(shown("a|bc|d*", ""), "⟨Z⟩a|⟨S⟩(⟨Z⟩bc|⟨S⟩d*)");
    assert_eq!(shown("(a|b)*", "b"), "⟨ZS⟩(⟨Z⟩a|⟨S⟩b)*");
    assert_eq!(shown(r"\w{2,3}[a-c] ε", "x"), r"⟨Z⟩\w{1,2}[a-c]␣\u{3b5}");
    assert_eq!(shown("a", "b"), "∅");
    let marked = fuse(&[posix_lex::Bit::Z], intern(&parse("a")));
    assert_eq!(ARexp::Star(vec![], marked.into()).to_string(), "(⟨Z⟩a)*");
}
