//! The parser against regex-syntax, and its advice against a backtracking matcher.

use alloc::{format, string::String, string::ToString, vec, vec::Vec};

use posix_lex_core::Span;
use posix_lex_core::scan::{Memo, Scan};
use posix_lex_core::support::id::{ModeId, RuleId};
use posix_lex_core::symbol::Unit;
use posix_lex_patterns::{Grammar, Regex};
use regex_syntax::hir::{Class, Hir, HirKind, Look};

use super::leaves::Symbols;
use super::{Dialect, Options, Parser, Source};
use crate::rules::{Rule, Rules};
use crate::runner::Runner;
use crate::tree::Node;

/// Every text made of one of each of `parts`.
fn product(parts: &[&[&str]]) -> Vec<String> {
    parts.iter().fold(vec![String::new()], |texts, part| {
        let longer = |text: &String| Vec::from_iter(part.iter().map(|it| format!("{text}{it}")));
        texts.iter().flat_map(longer).collect()
    })
}

/// Every text of up to `len` of `units`.
fn texts(units: &[&str], len: usize) -> Vec<String> {
    (0..=len)
        .flat_map(|len| product(&vec![units; len]))
        .collect()
}

#[track_caller]
fn assert_same_class(pattern: &str) {
    let mut parser = Parser::new(Unit::Char);
    let ours = parser.plain(pattern).ok().map(|it| {
        let node = *parser.tree.items(it.body).last().unwrap();
        match *parser.tree.node(node) {
            Node::Set(set) => parser.tree.set(set).clone(),
            ref other => panic!("{pattern} is no class, but {other:?}"),
        }
    });
    let theirs = regex_syntax::parse(pattern).ok();
    assert!(ours == theirs.map(|hir| Symbols::of(&hir).set), "{pattern}");
}

#[test]
fn classes_have_the_characters_that_regex_syntax_gives_them() {
    let members = ["k", "ſ-ƀ", r"\d", r"\p{Greek}", "[:^upper:]", "[^K]"];
    let joints = ["", "&&", "--", "~~"];
    let flags: &[&str] = &["", "(?i)"];
    // What regex-syntax folds slowly is tried only once, below.
    let small = ["K", "a-ӿ", r"\p{Greek}", "[:upper:]", r"[\x{D7FF}\x{E001}]"];
    let mut patterns = product(&[flags, &["[", "[^"], &small, &joints, &small, &["]"]]);
    patterns.extend(product(&[
        &["[", "[^"],
        &members,
        &joints,
        &members,
        &["]"],
    ]));
    let named = [
        r"\p{Lu}",
        r"\P{Ll}",
        r"\p{sc!=Greek}",
        r"\P{sc!=Greek}",
        r"\W",
        r"[\w\w-]",
        r"\p{Nope}",
    ];
    patterns.extend(product(&[flags, &named]));
    patterns.extend(
        [
            r"(?i)[ -\u{20000}]",
            "(?i)[[:^upper:]k]",
            "(?i)[a-z--[^K]]",
            "[a&&b]",
        ]
        .map(String::from),
    );
    patterns
        .iter()
        .for_each(|pattern| assert_same_class(pattern));
}

#[test]
fn what_looks_like_one_of_our_groups_is_only_characters_in_a_class() {
    let openings = [
        "(?!", "(?=", "(?~", "(?<a>", "(?P<a>", "(?&a)", "(?<a[b]>", "(?&", "(?<",
    ];
    let before = [
        "[",
        "[^]",
        "[!-",
        "[[:alpha:]",
        "[[a]",
        "[+-[",
        r"[\]",
        "(?x)[ ]",
        "(?x)[ #]\n",
    ];
    for pattern in product(&[&before, &openings, &["]", "-/]", "-~]", "~a]", "&&!]"]]) {
        // Some have an unclosed bracket, or a range that runs backwards.
        assert_same_class(&pattern);
    }
    for (pattern, text) in [
        ("[(?<a]>", "?>"),
        ("([(?&a]b)", "&b"),
        ("[(?<a]>(?<a]>x)(?<a]>y)", "a>xy"),
    ] {
        assert!(Regex::new(pattern).unwrap().matches(text), "{pattern}");
    }
    let regex = Regex::new("(?x) [(?!-/] # (?<a[> (?= [\n (?<n>a) (?<n>[(?=]) (?!b)").unwrap();
    assert_eq!(regex.find("#a=b #a=c"), Some(5..8));
}

#[test]
fn a_mistake_after_our_groups_is_shown_at_its_place() {
    let error = Regex::new("(?<é>a)(?~b)[(?P<n>-!]").unwrap_err();
    assert_eq!(&error.pattern()[error.span()], ">-!");
}

type Groups = Vec<Option<Span>>;

/// Tries the ways in which `hir` matches at `at`, the preferred first, until `then` takes one.
fn backtrack(
    hir: &Hir,
    text: &str,
    (at, groups): (usize, &Groups),
    then: &mut dyn FnMut(usize, &Groups) -> bool,
) -> bool {
    let rest = &text[at..];
    match hir.kind() {
        HirKind::Empty => then(at, groups),
        HirKind::Literal(it) => rest.as_bytes().starts_with(&it.0) && then(at + it.0.len(), groups),
        HirKind::Class(Class::Unicode(_) | Class::Bytes(_)) => {
            let set = Symbols::of(hir).set;
            let first = rest.chars().next().filter(|&c| set.contains(c.into()));
            first.is_some_and(|c| then(at + c.len_utf8(), groups))
        }
        HirKind::Look(look) => {
            assert_eq!(*look, Look::EndLF);
            (rest.is_empty() || rest.starts_with('\n')) && then(at, groups)
        }
        HirKind::Capture(group) => backtrack(&group.sub, text, (at, groups), &mut |end, groups| {
            let mut groups = groups.clone();
            groups[group.index as usize] = Some(at..end);
            then(end, &groups)
        }),
        HirKind::Alternation(all) => all.iter().any(|it| backtrack(it, text, (at, groups), then)),
        HirKind::Concat(all) => {
            let tail = Hir::concat(all[1..].to_vec());
            backtrack(&all[0], text, (at, groups), &mut |at, groups| {
                backtrack(&tail, text, (at, groups), then)
            })
        }
        HirKind::Repetition(it) => {
            let mut left = it.clone();
            (left.min, left.max) = (it.min.saturating_sub(1), it.max.map(|max| max - 1));
            let left = Hir::repetition(left);
            let may_stop = it.min == 0;
            (may_stop && !it.greedy && then(at, groups))
                || backtrack(&it.sub, text, (at, groups), &mut |at, groups| {
                    backtrack(&left, text, (at, groups), then)
                })
                || (may_stop && it.greedy && then(at, groups))
        }
    }
}

/// The groups of the first match at the start of `text`, with the whole match in front.
fn first_match(hir: &Hir, text: &str) -> Option<Groups> {
    let none = vec![None; hir.properties().explicit_captures_len() + 1];
    let mut found = None;
    backtrack(hir, text, (0, &none), &mut |end, groups| {
        found.insert(groups.clone())[0] = Some(0..end);
        true
    });
    found
}

/// The pattern that `message` says to write, and whether with `shortest`.
fn advised(message: &str) -> Option<(String, bool)> {
    let (pattern, rest) = message.split_once("help: write `")?.1.split_once('`')?;
    Some((pattern.into(), rest.contains("add `shortest`")))
}

fn advice_in_derive(pattern: &str) -> Option<(String, bool)> {
    let error = Parser::new(Unit::Char).pattern(&Source::regex(pattern).into(), Options::default());
    advised(&error.unwrap_err().to_string())
}

/// Asserts that the advice for the lazy `pattern`, if there is any, gives its matches on all `inputs`.
fn follow_advice(pattern: &str, inputs: &[String]) -> bool {
    let Some((rewrite, shortest)) = advice_in_derive(pattern) else {
        return false;
    };
    let mut parser = Parser::new(Unit::Char);
    let options = Options {
        shortest,
        ..Options::default()
    };
    let parsed = parser.pattern(&Source::regex(&rewrite).into(), options);
    let rule = Rule::new(parsed.unwrap().unwrap(), "");
    parser.check_not_empty(&rule.pattern, &rewrite).unwrap();
    let count = rule.pattern.groups as usize;
    let engine = Runner::new(Rules::without_modes(parser.tree, vec![rule]));
    let hir = regex_syntax::parse(pattern).unwrap();
    for text in inputs {
        let memo = &mut Memo::default();
        let token =
            Scan::new(text.as_bytes(), memo).longest(&mut *engine.automaton(), ModeId::START, 0);
        let groups = token.map(|token| {
            let captures = engine
                .captures(RuleId(0), &**text, 0..token.end, 0)
                .unwrap();
            Vec::from_iter((0..=count).map(|group| captures.span(group)))
        });
        assert_eq!(
            groups,
            first_match(&hir, text),
            "{pattern} as {rewrite} on {text:?}"
        );
    }
    true
}

#[test]
fn a_rewrite_gives_the_tokens_and_groups_of_the_lazy_pattern() {
    let repeats = [
        ".*?",
        "(.+?)",
        "[ab]*?",
        "(?s:.)*?",
        "(?:ba|.)*?",
        "[ab]{1,2}?",
        "b??",
        "(?U:.*)",
    ];
    let ends = ["", "a", "aa", "ab", "[ac]", "a(.*)", "(?m:$)", "a.*?b"];
    let inputs = product(&[
        &["c"],
        &Vec::from_iter(texts(&["a", "b", "\n"], 4).iter().map(|it| &**it)),
    ]);
    let patterns = product(&[&["c"], &repeats, &ends]);
    let rewritten = patterns
        .iter()
        .filter(|it| follow_advice(it, &inputs))
        .count();
    assert!((40..patterns.len()).contains(&rewritten), "{rewritten}");
}

#[test]
fn the_simplest_rewrite_that_is_right_is_offered() {
    for (pattern, rewrite, shortest) in [
        ("<[a-z]*?>", "<[a-z]*>", false),
        ("'(?<text>.*?)'", r"'(?<text>[^'\n]*)'", false),
        (r"(?s)\[.*?]", r"(?s)\[[^\]]*]", false),
        (r"<\w*?_", r"<[\w--_]*_", false),
        (r"(?s)/\*.*?\*/", r"(?s)/\*(?~\*/)\*/", false),
        ("<!--.*?-->", r"<!--(?~-->|\n)-->", false),
        (r"\{\{.*?\}\}", r"\{\{(?:\}?[^\}\n])*\}\}", false),
        (
            "(?<key>.*?)=(?<value>.*)",
            r"(?<key>[^=\n]*)=(?<value>.*)",
            false,
        ),
        ("#.*?\n", r"#.*\n", false),
        ("<.*?(?=>)", "<.*(?=>)", true),
        ("(?s)'''.*?'''", "(?s)'''.*'''", true),
    ] {
        assert_eq!(advice_in_derive(pattern), Some((rewrite.into(), shortest)));
    }
}

#[test]
fn no_rewrite_is_offered_unless_one_is_shown_to_be_right() {
    // The last is past the budget.
    for pattern in [
        r#""(\\.|.)*?""#,
        ".*?",
        "<.*?(?=end)",
        "(a*)*?b",
        "[ab]*?a[ab]{20}",
    ] {
        assert_eq!(advice_in_derive(pattern), None, "{pattern}");
    }
}

#[test]
fn a_pattern_at_run_time_is_advised_nothing_that_only_the_derive_has() {
    let long = "a".repeat(200_000);
    let patterns = [
        "(?s)'''.*?'''",
        "(?=a)b",
        "(?<=a)b",
        r"(a)\1",
        r"(?-u:\xFF)",
        "(?&a)",
        "a?",
        "$",
        &long,
    ];
    for pattern in patterns {
        let message = Grammar::new([pattern]).unwrap_err().to_string();
        let help = message.split_once("help:").map_or("", |(_, help)| help);
        for word in ["shortest", "callback", "mode", "#[", "except", "(?&"] {
            assert!(!help.contains(word), "{message}");
        }
    }
}

#[test]
fn a_plus_is_advised_only_where_it_takes_away_just_the_empty_string() {
    let units = [
        "a*",
        "(a|b)*",
        "(?<n>[ab]*)",
        "(a?)*",
        r"\**",
        "b?",
        "(?i)",
        "|",
    ];
    let mut count = 0;
    for pattern in texts(&units, 2).into_iter().chain(["(?x)a* #*".into()]) {
        let error = Grammar::new([&pattern]).unwrap_err();
        assert_eq!(
            error.kind(),
            posix_lex_patterns::PatternErrorKind::EmptyMatch
        );
        if let Some((rewrite, _)) = advised(&error.to_string()) {
            let others = Regex::new(&pattern)
                .unwrap()
                .and(&Regex::new("(?s).+").unwrap());
            assert!(
                Regex::new(&rewrite)
                    .unwrap()
                    .equivalent(&others.unwrap())
                    .holds(),
                "{pattern}"
            );
            count += 1;
        }
    }
    assert!(count >= 8, "{count}");
}

#[test]
fn an_octal_escape_is_no_backreference() {
    for (pattern, text) in [
        (r"\0", "\0"),
        (r"\033", "\x1B"),
        (r"\101", "A"),
        (r"\08", "\0"),
    ] {
        let (rewrite, _) = advised(&Regex::new(pattern).unwrap_err().to_string()).unwrap();
        assert!(Regex::new(&rewrite).unwrap().matches(text), "{pattern}");
    }
}

#[test]
fn a_sign_is_said_to_need_an_escape_only_if_that_mends_the_pattern() {
    let mut count = 0;
    for pattern in product(&[
        &["", "a", "(?", "(?i", "a{1", r"\p"],
        &["(", ")", "[", "{", "*", "+", "?"],
    ]) {
        let parsed =
            Parser::new(Unit::Char).pattern(&Source::regex(&pattern).into(), Options::default());
        if let Some(error) = parsed
            .err()
            .filter(|it| it.to_string().contains("escape it"))
        {
            let mut mended = pattern.clone();
            mended.insert(error.span().start, '\\');
            assert!(Regex::new(&mended).is_ok(), "{pattern}");
            count += 1;
        }
    }
    assert!(count >= 10, "{count}");
}

#[test]
fn a_blank_in_the_opening_of_a_lookahead_is_not_called_a_lookbehind() {
    let message = Regex::new("(?x)a( ?=b)").unwrap_err().to_string();
    assert!(
        message.contains("write `(?=` or `(?!` in one piece"),
        "{message}"
    );
    assert_eq!(Regex::new("(?x)a(?= b)").unwrap().find("aab"), Some(1..2));
}

#[test]
fn advice_for_logos_names_its_attribute_and_nothing_that_it_lacks() {
    let mut parser = Parser::in_dialect(Unit::Char, Dialect::Logos);
    let mut parse = |text| parser.pattern(&Source::regex(text).into(), Options::default());
    for (pattern, advice) in [
        (r"(?-u:\xFF)", "`#[logos(utf8 = false)]`"),
        ("(?&a)", "`#[logos(subpattern a"),
    ] {
        assert!(parse(pattern).unwrap_err().to_string().contains(advice));
    }
    let end = parse("$").unwrap().unwrap();
    let message = parser.check_not_empty(&end, "$").unwrap_err().to_string();
    assert!(!message.contains("#[eof]"), "{message}");
}

#[test]
fn long_classes_are_told_apart_by_their_text_and_their_flags() {
    let [a, b] = ["a", "b"].map(|letter| format!("[{}]", letter.repeat(100)));
    let grammar = Grammar::new([&a, &b, &format!("(?i){a}")]).unwrap();
    assert!(
        grammar
            .lexer("abA")
            .flatten()
            .map(|it| it.rule)
            .eq([0, 1, 2])
    );
}
