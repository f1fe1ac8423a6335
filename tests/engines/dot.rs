//! The graphs of `to_dot`: their shape, their labels as Graphviz reads them, and their size.

use std::collections::BTreeSet;

use posix_lex::limits::DOT_BUDGET;
use posix_lex::{Grammar, Lexer, Regex};

/// A node, or with `to` an arrow.
#[derive(Debug)]
struct Statement {
    from: String,
    to: Option<String>,
    label: String,
    accepts: bool,
}

struct Graph(Vec<Statement>);

impl Graph {
    /// Reads a graph, and checks that every label is well quoted and every arrow joins two nodes.
    fn read(dot: &str) -> Self {
        assert!(dot.starts_with("digraph derivatives {\n") && dot.ends_with("}\n"));
        let statement = |line: &str| {
            let (head, rest) = line.split_once("label=\"")?;
            let (names, _) = head.trim().split_once(" [").unwrap();
            let mut names = names.split(" -> ").map(String::from);
            let (mut label, mut rest) = (String::new(), rest.chars());
            loop {
                match rest.next().expect("an unclosed label") {
                    '"' => break,
                    '\\' => match rest.next().unwrap() {
                        'l' => label.push('\n'),
                        c @ ('\\' | '"') => label.push(c),
                        c => panic!("Graphviz would expand \\{c} in {line}"),
                    },
                    c => label.push(c),
                }
            }
            let rest = rest.as_str();
            assert!(
                rest == "];" || rest.starts_with(", peripheries=2"),
                "{line}"
            );
            assert_eq!(label.matches('&').count(), label.matches("&amp;").count());
            assert!(
                label.len() < 4096 && !label.contains(['\0', '\r', '\t']),
                "{line}"
            );
            Some(Statement {
                from: names.next()?,
                to: names.next(),
                label: label.replace("&amp;", "&"),
                accepts: rest != "];",
            })
        };
        let graph = Self(dot.lines().filter_map(statement).collect());
        let nodes: BTreeSet<&String> = graph.nodes().map(|node| &node.from).collect();
        for arrow in graph.arrows() {
            assert!(
                arrow
                    .to
                    .iter()
                    .chain([&arrow.from])
                    .all(|end| nodes.contains(end)),
                "{arrow:?}"
            );
        }
        graph
    }

    fn of(pattern: &str) -> Self {
        Self::read(&Regex::new(pattern).unwrap().to_dot())
    }

    fn nodes(&self) -> impl Iterator<Item = &Statement> {
        self.0.iter().filter(|statement| statement.to.is_none())
    }

    fn arrows(&self) -> impl Iterator<Item = &Statement> {
        self.0.iter().filter(|statement| statement.to.is_some())
    }

    #[track_caller]
    fn node(&self, label: &str) -> &Statement {
        let found = self.nodes().find(|node| node.label == label);
        found.unwrap_or_else(|| panic!("no {label:?} in {:#?}", self.0))
    }
}

fn labels<'g>(statements: impl Iterator<Item = &'g Statement>) -> Vec<&'g str> {
    statements
        .map(|statement| statement.label.as_str())
        .collect()
}

#[test]
fn states_are_derivatives_and_the_nullable_ones_accept() {
    let graph = Graph::of("a[b-d]+");
    assert_eq!(
        labels(graph.nodes()),
        ["start", "a[b-d]+", "[b-d]+", "[b-d]*"]
    );
    assert_eq!(
        labels(graph.nodes().filter(|node| node.accepts)),
        ["[b-d]*"]
    );
    assert_eq!(labels(graph.arrows()), ["", "a", "[b-d]", "[b-d]"]);
    assert_eq!(labels(Graph::of("[a&&b]").nodes()), ["start"]);
}

#[test]
fn quotes_backslashes_and_other_scripts_survive_in_labels() {
    let graph = Graph::of(r#""\\N\n\x00 é🦀ε\x{202E}&lt;"#);
    let expected = [
        "",
        "\"",
        r"\\",
        "N",
        r"\n",
        r"\0",
        "␣",
        "é",
        "🦀",
        r"\u{3b5}",
        r"\u{202e}",
        r"\&",
        "l",
        "t",
        ";",
    ];
    assert_eq!(labels(graph.arrows()), expected);
    assert!(!graph.node(&expected.concat()).accepts);
}

#[test]
fn common_classes_and_assertions_have_their_names() {
    for pattern in [
        r"\w\d\S.",
        r"\p{XID_Start}\p{XID_Continue}*",
        r"\Aa\z",
        r"\ba(?m:$)",
        "[^a-c]",
        "a(bc)?",
    ] {
        assert!(!Graph::of(pattern).node(pattern).accepts);
    }
}

#[test]
fn start_arrows_say_what_an_assertion_needs_before_the_token() {
    let graph = Graph::of("(?m)^a|b");
    let entries = labels(graph.arrows().filter(|arrow| arrow.from == "mode0"));
    assert!(
        entries.len() > 1 && entries.iter().all(|label| label.starts_with("after ")),
        "{entries:?}"
    );
}

#[test]
fn a_grammar_marks_the_winner_and_enters_at_each_mode() {
    #[derive(Lexer)]
    #[lexer(modes(Code, Text))]
    enum Token {
        #[token("if")]
        If,
        #[regex("[a-z]+")]
        Name,
        #[token("\"", push = Text)]
        #[token("\"", mode = Text, pop)]
        Quote,
    }

    let graph = Graph::read(&Token::grammar().to_dot());
    assert!(graph.node("If ✓: ε\nName: [a-z]*\n").accepts);
    for (mode, start) in [
        ("Code", "If: if\nName: [a-z]+\nQuote: \"\n"),
        ("Text", "Quote: \"\n"),
    ] {
        let entry = graph
            .arrows()
            .find(|arrow| arrow.from == graph.node(mode).from)
            .unwrap();
        assert_eq!(entry.to.as_ref(), Some(&graph.node(start).from));
    }
}

#[test]
fn bytes_are_shown_in_hexadecimal() {
    #[derive(Lexer)]
    #[lexer(utf8 = false)]
    enum Token {
        #[regex(b"\xE9[\x80-\xFF]")]
        Pair,
    }

    let graph = Graph::read(&Token::grammar().to_dot());
    assert_eq!(labels(graph.arrows()), ["", r"\xE9", r"[\x80-\xFF]"]);
}

#[test]
fn a_crowded_state_still_lists_its_winner() {
    let keywords = (0..20).map(|n| format!("k{n}"));
    let grammar = Grammar::new(keywords.chain(["[a-z]".into()])).unwrap();
    let graph = Graph::read(&grammar.to_dot());
    assert!(
        graph
            .nodes()
            .any(|node| node.label.ends_with("rule 20 ✓: ε\nand 12 more\n"))
    );
}

#[test]
fn huge_automata_are_cut_short() {
    let wide: Vec<String> = ('一'..).take(3_000).map(|c| format!("{c}{c}")).collect();
    for pattern in [
        "[ab]*a[ab]{40}",
        "a{1000000}",
        &"ab".repeat(20_000),
        &wide.join("|"),
    ] {
        let graph = Graph::of(pattern);
        assert!(graph.nodes().count() <= DOT_BUDGET + 2);
        assert_eq!(graph.node("more states…").from, "more");
    }
}
