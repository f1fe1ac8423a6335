//! `Regex` against the oracle: searching, values, groups, combinations and comparisons.

use posix_lex::{Comparison, Regex};
use support::compile::combined;
use support::expr::{Anchor, Count, Expr, Pattern};
use support::language::Text;
use support::parse::Parse;
use support::random::{CHARS, Random};
use support::rexps::all_strings;
use support::seeds;

use crate::BUDGETS;

fn matches(pattern: &Pattern, text: &str) -> bool {
    Text::from(text)
        .pattern_ends(pattern, 0)
        .contains(&text.len())
}

/// Checks all that `regex` says about each of `texts`, and returns how many it matches.
fn assert_agrees(regex: &Regex, pattern: &Pattern, texts: &[String]) -> usize {
    let regexes = BUDGETS.map(|budget| regex.with_cache_budget(budget));
    for text in texts {
        let parse = |span| Parse::new(text.as_str().into(), &pattern.body, span);
        let value = matches(pattern, text).then(|| parse(0..text.len()).value);
        let all = Text::from(text.as_str()).find_all(pattern);
        let groups = all.first().map(|found| parse(found.clone()).captures);
        for (regex, budget) in regexes.iter().zip(BUDGETS) {
            let case = format!("{regex:?} on {text:?}, budget {budget}");
            assert_eq!(regex.matches(text), value.is_some(), "{case}");
            assert_eq!(regex.value(text).map(|it| it.to_string()), value, "{case}");
            assert_eq!(regex.find(text).as_ref(), all.first(), "{case}");
            assert_eq!(regex.find_iter(text).collect::<Vec<_>>(), all, "{case}");
            let captures = regex.captures(text).map(|captures| {
                // The groups of a lookahead come last, and are never set.
                let mut spans: Vec<_> = (0..captures.len()).map(|at| captures.span(at)).collect();
                let unset = spans.split_off(pattern.body.groups() + 1);
                assert!(unset.iter().all(Option::is_none), "{case}");
                spans
            });
            assert_eq!(captures, groups, "{case}");
        }
    }
    texts.iter().filter(|text| matches(pattern, text)).count()
}

fn parsed(pattern: &Pattern) -> Regex {
    Regex::new(&pattern.to_string()).unwrap()
}

#[test]
fn searches_values_and_groups_are_those_of_the_definitions() {
    let (mut tried, mut matched) = (0, 0);
    for mut rng in seeds(1000) {
        let mut random = Random::new(&mut rng, true);
        let pattern = random.pattern(16);
        let texts = [4, 8, 8, 12].map(|most| random.haystack(&pattern, most));
        matched += assert_agrees(&parsed(&pattern), &pattern, &texts);
        tried += texts.len();
    }
    assert!(matched * 4 > tried, "only {matched} of {tried} texts match");
}

#[test]
fn searches_that_remember_failed_scans_miss_no_match() {
    for mut rng in seeds(200) {
        let mut random = Random::new(&mut rng, true);
        let mut pattern = random.pattern(4);
        pattern.body = Expr::sequence([
            random.up_to(2),
            random.up_to(5).repeat(Count::STAR),
            pattern.body,
        ]);
        let text: String = (0..4)
            .map(|_| random.haystack(&pattern, 3).repeat(25))
            .collect();
        let expected = Text::from(text.as_str()).find_all(&pattern);
        for budget in &BUDGETS[..2] {
            let regex = parsed(&pattern).with_cache_budget(*budget);
            let found: Vec<_> = regex.find_iter(&text).collect();
            assert_eq!(found, expected, "{regex:?} on {text:?}");
        }
    }
}

#[test]
fn anchors_under_a_count_may_fill_the_required_iterations_anywhere() {
    let anchors = [
        Anchor::Caret,
        Anchor::Dollar,
        Anchor::LineStart { crlf: true },
        Anchor::LineEnd { crlf: false },
        Anchor::Boundary { ascii: true },
        Anchor::NotBoundary { ascii: true },
    ];
    let texts = all_strings(&['a', '\n'], 3);
    for anchor in anchors.map(|anchor| Expr::Anchor(anchor).named("x")) {
        for (min, max) in [(1, Some(2)), (3, Some(3)), (2, Some(4)), (3, None)] {
            let symbol = Expr::literal("a").or(Expr::literal("\n")).named("y");
            let pattern = anchor.clone().or(symbol).repeat(Count { min, max }).into();
            assert!(assert_agrees(&parsed(&pattern), &pattern, &texts) > 0);
        }
    }
}

#[test]
fn intersection_union_complement_and_projection_are_those_of_the_definitions() {
    let (mut tried, mut matched) = (0, 0);
    for mut rng in seeds(150) {
        let mut random = Random::new(&mut rng, true);
        let pattern = Pattern::from(random.combination(2));
        let mut texts = all_strings(&['a', 'b'], 2);
        texts.extend([4, 5, 5].map(|most| random.haystack(&pattern, most)));
        matched += assert_agrees(&combined(&pattern.body), &pattern, &texts);
        tried += texts.len();
    }
    assert!(matched * 5 > tried, "only {matched} of {tried} texts match");
}

/// Checks `answer` about a claim that `refutes` tests on one string, and returns whether it holds.
fn assert_shortest(answer: Comparison, refutes: impl Fn(&str) -> bool, case: &str) -> bool {
    let len = |text: &str| text.chars().count();
    let mut short = all_strings(&CHARS, 2);
    short.extend(all_strings(&CHARS[..3], 5));
    let shortest = short
        .iter()
        .filter(|text| refutes(text))
        .map(|text| len(text))
        .min();
    match answer {
        Comparison::Holds => assert_eq!(shortest, None, "{case}"),
        Comparison::Counterexample(ref text) => {
            assert!(refutes(text), "{case}: {text:?}");
            assert!(
                shortest.is_none_or(|least| len(text) <= least),
                "{case}: {text:?}"
            );
        }
        Comparison::Undecided => panic!("{case} is undecided"),
    }
    answer.holds()
}

#[test]
fn comparisons_hold_or_give_a_shortest_counterexample() {
    let (mut tried, mut held) = (0, 0);
    for mut rng in seeds(300) {
        let mut random = Random::new(&mut rng, true);
        let left = random.pattern(7);
        // Related patterns differ late, if at all.
        let right = match random.rng.u8(..4) {
            0 => left.body.clone().or(random.up_to(4)).into(),
            1 => left.body.clone().repeat(Count::PLUS).into(),
            2 => left.body.clone().then(random.up_to(3)).into(),
            _ => random.pattern(7),
        };
        let (first, second) = (parsed(&left), parsed(&right));
        let case = format!("{first:?} against {second:?}");
        let differs = |text: &str| matches(&left, text) != matches(&right, text);
        let exceeds = |text: &str| matches(&left, text) && !matches(&right, text);
        held += usize::from(assert_shortest(first.equivalent(&second), differs, &case));
        held += usize::from(assert_shortest(first.subset_of(&second), exceeds, &case));
        tried += 2;
    }
    assert!(
        (tried / 5..tried * 4 / 5).contains(&held),
        "{held} of {tried} hold"
    );
}

#[test]
fn de_morgans_law_is_found_to_hold() {
    for mut rng in seeds(60) {
        let mut random = Random::new(&mut rng, true);
        let [left, right] = [(); 2].map(|()| combined(&random.up_to(8)));
        let neither = left.or(&right).unwrap().not().unwrap();
        let both_not = left.not().unwrap().and(&right.not().unwrap()).unwrap();
        assert_eq!(
            neither.equivalent(&both_not),
            Comparison::Holds,
            "{neither:?}"
        );
    }
}
