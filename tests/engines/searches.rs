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

/// Asserts that a search finds what [`simple_search`] does, and returns how many matches that is.
#[track_caller]
fn checked_matches(pattern: &str, text: &str) -> usize {
    let all = Vec::from_iter(Regex::new(pattern).unwrap().find_iter(text));
    assert_eq!(all, simple_search(pattern, text), "{pattern} on {text:?}");
    all.len()
}

/// Asserts that a search finds `count` matches, and returns the steps of its scans.
#[track_caller]
fn steps_to_find(count: usize, pattern: &str, text: &str) -> usize {
    let regex = Regex::new(pattern).unwrap();
    let mut matches = regex.find_iter(text);
    assert_eq!(matches.by_ref().count(), count, "{pattern}");
    posix_lex_patterns::regex::steps(&matches)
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
        "[@Q]",
        "[@Q1]",
        "[@Q1b]",
        "[1é🦀]",
        "(?i:q)",
        "(?i:é)",
        "[é€🦀]",
        "(Q1|@|éa)",
        "[^a]",
        "[ab]+",
        "([aé ]){2,}",
        "[ab]{1,2}",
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
        found += checked_matches(&pattern, &text);
    }
    assert!(found > 2000, "only {found} matches");
}

#[test]
fn a_class_of_scattered_bytes_is_found_at_any_place() {
    let bytes = ["!", "%", ",", "1", "4", "=", "@", "Q", "Z", "q", "z", "~"];
    let mut found = 0;
    for mut rng in seeds(100) {
        let count = rng.usize(4..=bytes.len());
        let class = rng.choose_multiple(bytes, count).concat();
        let pattern = format!("{}[{class}]", rng.choice(["", "", "-*"]).unwrap());
        let piece = |_| {
            rng.choice(["-", "é"]).unwrap().repeat(rng.usize(..40)) + rng.choice(bytes).unwrap()
        };
        found += checked_matches(&pattern, &String::from_iter((0..30).map(piece)));
    }
    assert!(found > 1000, "only {found} matches");
}

#[test]
fn literals_and_small_classes_are_found_without_a_scan_and_their_likes_with_one() {
    let long = "ab".repeat(15);
    let plain = [
        "a",
        "aa",
        "(a)(b)",
        "é",
        "a€🦀",
        "[@#]",
        "[!#@^~]",
        &long[..22],
    ];
    let others = [
        "[aé]",
        "[éè]",
        "a[ab]",
        "aa?",
        "a(?=b)",
        "a(?!b)",
        "[@#](?=a)",
        r"a\b",
        "(?i)k",
        &long,
    ];
    let parts = [
        "a", "ab", &long, "é", "è", "a€🦀", "@a", "#", "~", "k", "\u{212A}", " ",
    ];
    for mut rng in seeds(10) {
        let text = mixed(&mut rng, &parts, 100) + &parts.concat();
        for pattern in plain.into_iter().chain(others) {
            let steps = steps_to_find(checked_matches(pattern, &text), pattern, &text);
            assert_eq!(steps == 0, plain.contains(&pattern), "{pattern}");
        }
    }
}

#[test]
fn a_class_with_no_member_finds_nothing() {
    let text = "a\0@=".repeat(100);
    for pattern in [r"[^\s\S]", r"@[^\s\S]", r"[@#]=[^\s\S]a", r"a+[^\s\S]"] {
        assert_eq!(Regex::new(pattern).unwrap().find(&text), None, "{pattern}");
    }
}

#[test]
fn no_match_is_passed_over_while_the_parts_of_a_landmark_take_turns_and_pause() {
    let patterns = [
        "[!&|~]=",
        "[«»]",
        "[a-z]+@[0-9]",
        "[0-9]{2}-[<>]",
        "(?m)[ @]+$",
    ];
    let matching = ["&=", "~=", "»", "ab@1", "12-<", "@ \n"];
    // Each has a part of some landmark, and no match.
    let decoys = [
        "& ", "= ", "&|;=;", "л", "©", "л©", "@;", "-;", "<;", "-;<;", ";\n", ".",
    ];
    for (mut rng, pattern) in seeds(10).zip(patterns.into_iter().cycle()) {
        let (regex, mut text, mut expected) =
            (Regex::new(pattern).unwrap(), String::new(), Vec::new());
        // Long enough for several pauses, so the matches are put together from those of the pieces.
        while text.len() < 600_000 {
            let times = rng.choice([0, 1, 30, 300, 3000]).unwrap() + rng.usize(..40);
            text += &rng.choice(decoys).unwrap().repeat(times);
            let piece = format!(";{};", rng.choice(matching).unwrap());
            expected.extend(
                regex
                    .find(&piece)
                    .map(|it| text.len() + it.start..text.len() + it.end),
            );
            text += &piece;
        }
        assert!(expected.len() > 20, "only {} matches", expected.len());
        assert_eq!(
            Vec::from_iter(regex.find_iter(&text)),
            expected,
            "{pattern}"
        );
        checked_matches(pattern, &matching.concat());
    }
}

#[test]
fn a_match_is_found_just_where_a_part_of_its_landmark_gives_way() {
    let regex = Regex::new("[!&|~][#<=@]").unwrap();
    for decoy in ["&;=", "&", "="] {
        for times in 0..100 {
            let front = format!("{decoy:20}").repeat(times);
            let text = format!("{front}!@{:600}~#{:40}", "", "");
            let starts = Vec::from_iter(regex.find_iter(&text).map(|it| it.start - front.len()));
            assert_eq!(starts, [0, 602], "after {times} of {decoy}");
        }
    }
}

#[test]
fn the_end_of_a_line_is_a_landmark_in_each_of_its_forms() {
    let items = [
        " ", "[ @]+", "é", r"\s+", "[aé]{2}", "@?", " *", "(a|@é)", ".*", "[^a]", "a{9}",
    ];
    let parts = [
        "a",
        "aaaaaaaaa",
        "@",
        "é",
        " ",
        "\u{2003}",
        "\n",
        "\r",
        "\r\n",
        "-",
    ];
    let mut found = 0;
    for mut rng in seeds(300) {
        let middle = String::from_iter((0..rng.usize(..3)).map(|_| rng.choice(items).unwrap()));
        // The second start puts the end past the items that are tried one by one.
        let start = rng.choice(["[ @aé]", "aaaaaaaaa"]).unwrap();
        let pattern = format!("(?{}){start}{middle}$", rng.choice(["m", "mR"]).unwrap());
        found += checked_matches(&pattern, &mixed(&mut rng, &parts, 80));
    }
    assert!(found > 500, "only {found} matches");
}

#[test]
fn anchored_searches_pass_over_no_match_and_no_empty_one() {
    let items = [
        "a",
        "@",
        "é",
        "€",
        " ",
        "[a-z]",
        "[^a]",
        "(a|€@)",
        r"\s+",
        "a*",
        "[é🦀]*",
        "@?",
        ".*",
        r"\b",
    ];
    let [starts, ends] = [["", "^", "(?m:^)", "^?"], ["", "$", "(?m:$)", "$?"]];
    let parts = ["a", "@", "é", "©", "€", "🦀", " ", "\n"];
    let (mut full, mut empty) = (0, 0);
    for mut rng in seeds(600) {
        let middle = String::from_iter((0..rng.usize(..3)).map(|_| rng.choice(items).unwrap()));
        let [start, end] = [starts, ends].map(|list| list[rng.choice([0, 1, 1, 2, 3]).unwrap()]);
        let pattern = format!("{start}{middle}{end}");
        // A branch that never matches hides the anchors from the prefilter, and leaves it no first byte to rule out.
        let [regex, plain] =
            [pattern.clone(), format!(r"{pattern}|\b\B")].map(|it| Regex::new(&it).unwrap());
        for _ in 0..8 {
            let text = String::from_iter((0..rng.usize(..6)).map(|_| rng.choice(parts).unwrap()));
            let all = Vec::from_iter(regex.find_iter(&text));
            assert_eq!(
                all,
                Vec::from_iter(plain.find_iter(&text)),
                "{pattern} on {text:?}"
            );
            empty += all.iter().filter(|span| span.is_empty()).count();
            full += all.iter().filter(|span| !span.is_empty()).count();
        }
    }
    assert!(full > 500 && empty > 500, "only {full} and {empty} matches");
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
        "(?i)todo|fixme",
        "(?i)deadlock|task",
        "[@#]",
        "[@!?|^~]",
        "[@#]h",
        "[@!?|^~]h",
        " +0",
        r"(?m)[ \t]+$",
        "^[a-z]+",
        "^[a-z]*",
        r"\s+$",
        r"\s*$",
    ] {
        let steps = steps_to_find(1, pattern, &text);
        assert!(steps < 50, "{pattern}: {steps} steps");
    }
}

#[test]
fn the_first_byte_of_a_letter_outside_ascii_is_no_landmark() {
    let text = "какой-то другой текст ".repeat(500) + "привет" + &" ".repeat(40);
    for pattern in ["привет|здравствуй", "(?i)привет|здравствуй", "(?i)привет"]
    {
        let steps = steps_to_find(1, pattern, &text);
        assert!(steps < 100, "{pattern}: {steps} steps");
    }
}

#[test]
fn a_landmark_leads_back_over_no_letter_that_a_match_cannot_hold() {
    let text = "какой-то другой (текст) ".repeat(500) + "да, и(" + &" ".repeat(40);
    for pattern in [r"\s*,\s*", r"\w+\("] {
        let steps = steps_to_find(1, pattern, &text);
        assert!(steps < 100, "{pattern}: {steps} steps");
    }
}

#[test]
fn a_run_of_the_first_class_is_scanned_once_if_no_match_starts_in_it() {
    let text = "            word\n".repeat(100);
    for pattern in [r"(?m)[ \t]+$", r"[ \t]+[^a-z ]"] {
        let steps = steps_to_find(0, pattern, &text);
        assert!(steps < text.len(), "{pattern}: {steps} steps");
    }
}

#[test]
fn a_literal_for_each_branch_passes_over_no_match_however_far_apart_they_lie() {
    let words = [
        "Q",
        "QQ",
        "Qa",
        "aQ",
        "abQ",
        "é@",
        "@é",
        "Z1",
        "1Z",
        "ZZZ",
        "Q[ab]",
        "@a*",
        "Z(1|@)",
        "[ab]Q",
        "[aZ][b1]Z1",
        "[aé]@Z",
    ];
    let parts = ["Q", "a", "ab", "é", "@", "Z", "1", " ", "b"];
    let mut found = 0;
    for mut rng in seeds(150) {
        let branches = Vec::from_iter((0..rng.usize(2..20)).map(|_| rng.choice(words).unwrap()));
        let [before, after] =
            [["", "", r"\b", "a"], ["", "", "$", "[ab]"]].map(|list| rng.choice(list).unwrap());
        let pattern = format!("{before}({}){after}", branches.join("|"));
        // The gaps put matches at the edges of the first windows, and past several.
        let gaps = (0..5).map(|_| {
            let gap = rng.choice([0, 0, 245, 500, 8180]).unwrap() + rng.usize(..12);
            "-".repeat(gap) + &mixed(&mut rng, &parts, 12)
        });
        let text: String = gaps.collect();
        found += checked_matches(&pattern, &text);
    }
    assert!(found > 400, "only {found} matches");
}

#[test]
fn a_literal_is_found_across_the_edge_of_a_window() {
    let regex = Regex::new("TODO|[a-z]FIXME").unwrap();
    for (gap, word) in (0..600).flat_map(|gap| [(gap, "TODO"), (gap, "aFIXME")]) {
        let text = "-".repeat(gap) + word;
        assert_eq!(regex.find(&text), Some(gap..text.len()));
    }
}

#[test]
fn buckets_pass_over_no_match_of_branches_of_any_number_length_and_case() {
    // In another case, `s` and `k` can take two and three bytes.
    let letters = ["e", "t", "s", "k", "o", "n", "é", "[0-9]", "a?", "t+"];
    let parts = [
        "e", "E", "t", "T", "s", "ſ", "k", "\u{212A}", "o", "n", "É", "1", "a", " ",
    ];
    let mut found = 0;
    for mut rng in seeds(200) {
        let count = rng.choice([2, 3, 5, 8, 9, 20, 64, 65]).unwrap();
        let least = rng.usize(1..5);
        let words = Vec::from_iter((0..count).map(|_| {
            let rest = (0..rng.usize(least..8)).map(|_| rng.choice(letters).unwrap());
            rest.collect::<String>() + letters[rng.usize(..6)]
        }));
        let before = rng.choice(["", "", r"\b", "e"]).unwrap();
        let pattern = format!("(?i){before}({})", words.join("|"));
        let mut text = String::new();
        for _ in 0..rng.usize(..12) {
            let word = rng.choice(&words).unwrap().replace("[0-9]", "1");
            text += &mixed(&mut rng, &parts, 6);
            text += &word.replace(['?', '+'], "");
        }
        let text = match rng.u8(..3) {
            0 => text.to_uppercase(),
            1 => text.replace('s', "ſ").replace('k', "\u{212A}"),
            _ => text,
        };
        found += checked_matches(&pattern, &text);
    }
    assert!(found > 400, "only {found} matches");
}

#[test]
fn stencils_pass_over_no_match_wherever_it_lies_and_however_it_is_spelt() {
    // Each item, and the texts that it matches. `{` and `[` differ as the cases of a letter do.
    let items: [(&str, &[&str]); 12] = [
        ("t", &["t", "T"]),
        ("e", &["e", "E"]),
        ("o", &["o", "O"]),
        ("d", &["d", "D"]),
        ("n", &["n", "N"]),
        ("s", &["s", "S", "ſ"]),
        ("k", &["k", "K", "\u{212A}"]),
        (r"\[", &["["]),
        ("[ad]", &["a", "D"]),
        ("[té]", &["t", "É"]),
        ("(?:é|ton)", &["é", "ton"]),
        ("x?", &["", "X"]),
    ];
    let mut found = 0;
    for mut rng in seeds(400) {
        let kinds = rng.choice([7, 7, items.len()]).unwrap();
        let words = Vec::from_iter((0..rng.usize(2..=4)).map(|_| {
            let rest = (0..rng.choice([3, 4, 6, 30]).unwrap()).map(|_| items[rng.usize(..kinds)]);
            Vec::from_iter(rest.chain([items[0]]))
        }));
        let branches = (words.iter()).map(|word| String::from_iter(word.iter().map(|item| item.0)));
        let pattern = format!("(?i){}", Vec::from_iter(branches).join("|"));
        let mut text = String::new();
        for _ in 0..12 {
            // The gaps put a match at each place of a block, and past a detour.
            let gap = rng.choice([0, 64, 480]).unwrap() + rng.usize(..64);
            text += &rng.choice(["-", "{", "é"]).unwrap().repeat(gap);
            let in_ascii = rng.bool();
            for (_, spellings) in rng.choice(&words).unwrap() {
                let fitting = spellings.iter().filter(|it| !in_ascii || it.is_ascii());
                text += rng.choice(Vec::from_iter(fitting)).unwrap();
            }
        }
        found += checked_matches(&pattern, &text);
    }
    assert!(found >= 12 * 400, "only {found} matches");
}

#[test]
fn the_bytes_of_different_branches_do_not_add_up_to_a_landmark() {
    let text = "ef wf il rh eh ilse ".repeat(500) + "while";
    for pattern in ["if|else|while|return", "(?i)if|else|while|return"] {
        let steps = steps_to_find(1, pattern, &text);
        assert!(steps < 50, "{pattern}: {steps} steps");
    }
}
