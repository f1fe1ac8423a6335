//! The prefilter of searches, against a simple scan from every position.

use posix_lex::{Grammar, Regex, Span};
use posix_lex_core::support::id::ModeId;
use posix_lex_derivatives::automaton::Dense;
use posix_lex_patterns::grammar::program;
use support::seeds;

use crate::sweeps::{mixed, simple};

/// The matches of a `pattern` that is never empty, by a simple scan from every position.
fn simple_search(pattern: &str, text: &str) -> Vec<Span> {
    let dense = Dense::build(program(&Grammar::new([pattern]).unwrap())).unwrap();
    let mut all: Vec<Span> = Vec::new();
    for (at, _) in text.char_indices() {
        if all.last().is_none_or(|last| last.end <= at) {
            all.extend(simple(&dense, text.as_bytes(), ModeId::START, at).map(|it| at..it.end));
        }
    }
    all
}

#[test]
fn the_prefilter_passes_over_no_match_of_literals_and_classes_in_any_order() {
    let needed = [
        "a",
        "ab",
        "@",
        "Q",
        "é",
        "€",
        "🦀",
        "[0-9]",
        "[a-z]",
        "[@Q1b]",
        "[1é🦀]",
        "(?i:q)",
        "(Q1|@|éa)",
        "[^a]",
        "[ab]+",
        "a{30}",
        "(a|é){2,3}",
    ];
    let optional = [
        "a*", "[a-z ]*", "é?", r"\b", "(?m:^)", "(Q|ab)*", "(?~@)", "1{0,2}",
    ];
    let parts = [
        "a", "b", "ab", "@", "Q", "q", "1", "é", "€", "🦀", " ", "\n", "Q1",
    ];
    let mut found = 0;
    for mut rng in seeds(600) {
        let mut items = vec![rng.choice(needed).unwrap()];
        for _ in 0..rng.usize(..4) {
            let item = if rng.u8(..3) == 0 {
                rng.choice(optional)
            } else {
                rng.choice(needed)
            };
            items.insert(rng.usize(..=items.len()), item.unwrap());
        }
        let (pattern, text) = (items.concat(), mixed(&mut rng, &parts, 150));
        let all = Vec::from_iter(Regex::new(&pattern).unwrap().find_iter(&text));
        assert_eq!(all, simple_search(&pattern, &text), "{pattern} on {text:?}");
        found += all.len();
    }
    assert!(found > 2000, "only {found} matches");
}

#[test]
fn a_search_starts_no_scan_where_the_prefilter_sees_no_match() {
    let text = "some plain words, ".repeat(500)
        + "to me@home 0x1F at 12:30 TODO Deadlock, "
        + &" ".repeat(40);
    for pattern in [
        "me@home",
        "[a-z]+@[a-z]+",
        "0x[0-9A-F]+",
        "[0-9]{2}:[0-9]{2}",
        "TODO|FIXME",
        "(?i)deadlock",
    ] {
        let regex = Regex::new(pattern).unwrap();
        let mut matches = regex.find_iter(&text);
        assert_eq!(matches.by_ref().count(), 1, "{pattern}");
        let steps = posix_lex_patterns::regex::steps(&matches);
        assert!(steps < 50, "{pattern}: {steps} steps");
    }
}

#[test]
fn a_literal_for_each_branch_passes_over_no_match_however_far_apart_they_lie() {
    let words = [
        "Q", "QQ", "Qa", "aQ", "abQ", "é@", "@é", "Z1", "1Z", "ZZZ", "Q[ab]", "@a*", "Z(1|@)",
    ];
    let parts = ["Q", "a", "ab", "é", "@", "Z", "1", " ", "b"];
    let mut found = 0;
    for mut rng in seeds(150) {
        let branches = Vec::from_iter((0..rng.usize(2..20)).map(|_| rng.choice(words).unwrap()));
        let [before, after] =
            [["", "", r"\b", "a"], ["", "", "$", "[ab]"]].map(|list| rng.choice(list).unwrap());
        let pattern = format!("{before}({}){after}", branches.join("|"));
        // The gaps put matches at the edges of the first windows, and past the largest.
        let gaps = (0..5).map(|_| {
            let gap = rng.choice([0, 0, 245, 500, 8180]).unwrap() + rng.usize(..12);
            "-".repeat(gap) + &mixed(&mut rng, &parts, 12)
        });
        let text: String = gaps.collect();
        let all = Vec::from_iter(Regex::new(&pattern).unwrap().find_iter(&text));
        assert_eq!(all, simple_search(&pattern, &text), "{pattern} on {text:?}");
        found += all.len();
    }
    assert!(found > 400, "only {found} matches");
}

#[test]
fn the_bytes_of_different_branches_do_not_add_up_to_a_landmark() {
    let text = "ef wf il rh eh ilse ".repeat(500) + "while";
    let regex = Regex::new("if|else|while|return").unwrap();
    let mut matches = regex.find_iter(&text);
    assert_eq!(matches.by_ref().count(), 1);
    assert!(posix_lex_patterns::regex::steps(&matches) < 50);
}
