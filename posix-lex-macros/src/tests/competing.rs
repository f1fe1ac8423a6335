//! Hidden rules, lost ties, and checks that give up: what is said, at which rule, and how loudly.

use super::large::word;
use crate::check::check;
use crate::errors::Errors;
use crate::parse::Input;

/// What the checks say about a lexer.
#[derive(Debug, Default, PartialEq)]
struct Said {
    errors: Vec<String>,
    warnings: Vec<String>,
}

fn said(source: &str) -> Said {
    let (item, mut errors) = (syn::parse_str(source).unwrap(), Errors::default());
    check(&Input::new(&item, &mut errors), &mut errors);
    let warnings = errors.warnings.drain(..).map(|it| it.message).collect();
    let errors = errors.into_iter().map(|error| error.to_string()).collect();
    Said { errors, warnings }
}

/// What is said about a small lexer, which is the same for both engines.
#[track_caller]
fn said_of_both(options: &str, variants: &str) -> Said {
    let source = format!("{options} enum Token {{ {variants} }}");
    let dense = said(&source);
    assert_eq!(
        said(&format!("#[lexer(engine = derivatives)] {source}")),
        dense
    );
    dense
}

#[track_caller]
fn assert_each_has(messages: &[String], parts: &[&str]) {
    let fits = |(message, part): (&String, &&str)| message.contains(part);
    assert!(
        messages.len() == parts.len() && messages.iter().zip(parts).all(fits),
        "{messages:#?}"
    );
}

/// Asserts that the lexer compiles, with one warning for each of `parts`.
#[track_caller]
fn assert_warns(options: &str, variants: &str, parts: &[&str]) {
    let Said { errors, warnings } = said_of_both(options, variants);
    assert_each_has(&errors, &[]);
    assert_each_has(&warnings, parts);
}

#[track_caller]
fn assert_refuses(options: &str, variants: &str, parts: &[&str]) {
    assert_each_has(&said_of_both(options, variants).errors, parts);
}

fn keywords(count: usize, text: impl Fn(usize) -> String) -> String {
    let variant = |index| format!("#[token({:?})] K{index},", text(index));
    (0..count).map(variant).collect()
}

#[test]
fn a_rule_that_wins_other_texts_is_warned_about_and_either_fix_silences_it() {
    let cases = [
        ("[a-zA-Z]+", r#"token("select", ignore(case)"#, "\"select\""),
        ("[a-z0-9]+", r#"regex("0x[0-9a-fA-F]+""#, "\"0xa\""),
        (r"\w+", r#"regex("if!?""#, "\"if\""),
    ];
    for (word, rule, text) in cases {
        let word = format!("#[regex({word:?})] Word,");
        let warning = format!(
            "Word also matches {text} and comes first; move Other just above Word or give this rule \
             `priority = 1`;"
        );
        assert_warns("", &format!("{word} #[{rule})] Other"), &[&warning]);
        assert_warns("", &format!("#[{rule})] Other, {word}"), &[]);
        for priority in [-1, 0, 1] {
            let variants = format!("{word} #[{rule}, priority = {priority})] Other");
            assert_warns("", &variants, &[]);
        }
    }
}

#[test]
fn moving_is_not_advised_against_a_priority_or_for_a_skip() {
    assert_warns(
        "",
        r#"#[regex("[a-z0-9-]+", priority = 2)] Word, #[regex(r"\d{4}-\d\d-\d\d")] Date"#,
        &["\"0000-00-00\" and has a higher priority; give this rule `priority = 3`;"],
    );
    assert_warns(
        r#"#[lexer(skip r"--[^\n]*")]"#,
        r#"#[regex("[-+*]+")] Operator"#,
        &["\"--\" and comes first, as variants do before skips; give this rule `priority = 1`;"],
    );
}

#[test]
fn a_priority_that_would_hide_another_rule_is_not_advised() {
    assert_warns(
        "",
        r#"#[token("0x0")] Null, #[regex("[a-z0-9]+")] Word, #[regex("0x[0-9A-F]+")] Hex"#,
        &["comes first; move Hex just above Word; if"],
    );
    assert_warns(
        r#"#[lexer(skip r"--[^\n]*")]"#,
        r#"#[token("--")] Decrement, #[regex("[-+]+")] Operator"#,
        &["; give Operator `priority = -1`; if"],
    );
}

#[test]
fn rules_tie_only_in_a_mode_that_they_share() {
    let modes = "#[lexer(modes(A, B))]";
    let word = r#"#[regex("[a-z]+", mode = B)] Word, #[token("?", mode(A, B))] Other,"#;
    assert_warns(modes, &format!(r#"{word} #[token("if")] If"#), &[]);
    let both = format!(r#"{word} #[token("if", mode(A, B))] If"#);
    assert_warns(modes, &both, &["\"if\" in the mode B and"]);
}

#[test]
fn rules_tie_only_where_their_lookaheads_and_assertions_agree() {
    let call = r#"#[regex(r"[a-z]+(?= *\()")] Call,"#;
    assert_warns("", &format!(r#"{call} #[regex("if(?= *=)")] If"#), &[]);
    assert_warns("", &format!(r#"{call} #[regex(r"if(?! *\()")] If"#), &[]);
    let spaced = format!(r#"{call} #[regex("if(?= +[(=])")] If"#);
    assert_warns("", &spaced, &["\"if\" before \" (\" and"]);
    let inner = r#"#[regex(r"\B[a-z]+")] Rest,"#;
    assert_warns("", &format!(r#"{inner} #[regex(r"\bif")] If"#), &[]);
    let anywhere = format!(r#"{inner} #[token("if")] If"#);
    assert_warns("", &anywhere, &["\"if\" after \"a\" and"]);
}

#[test]
fn bytes_tie_as_text_does() {
    assert_warns(
        "#[lexer(utf8 = false)]",
        r#"#[regex(b"[\x80-\xFF]+")] High, #[regex(b"\xFF[\x00\xFE]")] Mark"#,
        &[r#"High also matches b"\xff\xfe""#],
    );
}

#[test]
fn a_tie_with_a_rule_that_is_no_less_specific_is_taken_as_meant() {
    let variants = r#"#[regex("[0-9]+")] Number, #[regex("[a-z0-9]+")] Word"#;
    assert_warns("", variants, &[]);
    let variants = r#"#[regex("if|do")] Known, #[regex("i[a-z]")] Word"#;
    assert_warns("", variants, &[]);
}

#[test]
fn a_tie_whose_winner_gives_the_same_token_is_no_loss() {
    let skips = |more| format!(r#"#[lexer(skip "[ #]+", skip("[#][#a-z]+"{more}))]"#);
    assert_warns(&skips(""), r#"#[token("a")] A"#, &[]);
    let part = "the skip \"[ #]+\" also matches \"##\"";
    assert_warns(&skips(", count"), r#"#[token("a")] A"#, &[part]);
    let number = |hex| format!(r#"#[regex("[0-9x]+")] #[regex("0x{hex}")] Number(Option<u8>)"#);
    assert_warns(
        "",
        r#"#[regex("[0-9x]+")] #[regex("0x[0-9a-f]")] Number"#,
        &[],
    );
    let part = "Number's rule \"[0-9x]+\" also matches \"0x0\"";
    assert_warns("", &number("(?<digit>[0-9a-f])"), &[part]);
}

#[test]
fn a_rule_that_hides_many_gets_one_error() {
    let keywords = keywords(800, word);
    let name = r#"#[regex("[a-z]+")] Name,"#;
    let error = "Name hides 800 rules, which can never win (K0, K1, K2 and 797 more): it also matches \
                 \"aaaa\" and comes first; move it last";
    assert_refuses("", &format!("{name} {keywords}"), &[error]);
    assert_warns("", &format!("{keywords} {name}"), &[]);
}

#[test]
fn every_rule_that_has_to_make_way_is_reported_at_once() {
    let (name, word) = (r#"#[regex("[a-z]+")] Name,"#, r#"#[regex(r"\w+")] Word,"#);
    let keywords = r#"#[token("if")] If, #[token("do")] Do,"#;
    let advice = "move Name and Word last, in that order";
    assert_refuses("", &format!("{name} {word} {keywords}"), &[advice, advice]);
    assert_warns("", &format!("{keywords} {name} {word}"), &[]);
    let hiders = ["Word hides 3 rules", "Name hides 2 rules"];
    assert_refuses("", &format!("{word} {name} {keywords}"), &hiders);
    assert_refuses("", &format!("{word} {name} {keywords}"), &[advice, advice]);
}

#[test]
fn a_hiding_rule_is_not_sent_below_a_catch_all() {
    let variants = r#"#[regex("[a-z]+")] Name, #[token("if")] If, #[token("do")] Do,
        #[token("as", ignore(case))] As, #[regex(".")] Other"#;
    assert_refuses("", variants, &["; move it just below As"]);
}

#[test]
fn a_copy_is_to_be_removed_and_not_moved() {
    let variants = r#"#[regex("[a-z]+")] Name, #[regex("[a-z]+")] Copy, #[token("if")] If"#;
    let advice = "move If just above Name or give If `priority = 1`; also remove Copy,";
    assert_refuses("", variants, &[advice]);
}

#[test]
fn keywords_past_the_automatons_budget_are_all_checked() {
    let keywords = keywords(3000, |index| word(index).repeat(2));
    let name = r#"#[regex("[a-z]+")] Name,"#;
    let sound = format!("enum Token {{ {keywords} {name} }}");
    assert_eq!(super::verdict(&sound), super::Verdict::Derivatives);
    assert_eq!(said(&sound), Said::default());
    let Said { errors, .. } = said(&format!("enum Token {{ {name} {keywords} }}"));
    assert_each_has(&errors, &["Name hides 3000 rules"]);
}

#[test]
fn a_rule_that_wins_only_past_the_budget_is_accepted_with_a_word() {
    let Said { errors, warnings } = said(
        r#"enum Token {
            #[regex("[ab]*a[ab]{24}")] Exponential,
            #[regex("[ab]*a[ab]{24}|b[ab]{900000}", priority = 0)] Late,
        }"#,
    );
    assert_each_has(&errors, &[]);
    assert_each_has(&warnings, &["the check of this rule gave up"]);
}

#[test]
fn too_many_states_are_not_mentioned_if_they_leave_nothing_open() {
    let costly = r#"#[regex("[ab]*a[ab]{24}")] Exponential,"#;
    for other in [r#"#[token("x")] X"#, r#"#[regex("[a-z]+")] Word"#] {
        assert_eq!(
            said(&format!("enum Token {{ {costly} {other} }}")),
            Said::default()
        );
    }
}

#[test]
fn a_hidden_rule_that_the_first_release_accepted_is_only_a_warning() {
    // There the copies spent the budget before the last rule was looked at.
    let copy = |index| format!("#[regex(\"[ab]*a[ab]{{24}}\")] V{index},");
    let copies: String = (0..20).map(copy).collect();
    let source = format!("enum Token {{ {copies} #[token(\"x\")] X, #[token(\"x\")] Again }}");
    let Said { errors, warnings } = said(&source);
    assert_each_has(&errors, &[]);
    let parts = [
        "never win: X also matches \"x\"",
        "V2, V3, V4 and 15 more) gave up",
    ];
    assert_each_has(&warnings, &parts);
    // And a long lookahead was taken to fail sometimes, whatever the others did.
    let variants = r#"#[regex("[a-z]+(?= *=)")] Key, #[regex("if(?= +=)")] If"#;
    assert_warns(
        "",
        variants,
        &["never win: Key also matches \"if\" before \" =\""],
    );
}

#[test]
fn a_rule_that_can_be_off_hides_only_those_that_are_off_with_it() {
    let word = r#"#[regex("[a-z]+", when = f)] Word,"#;
    assert_warns("", &format!(r#"{word} #[token("if")] If"#), &[]);
    assert_warns("", &format!(r#"{word} #[token("if", when = g)] If"#), &[]);
    let hidden = "can never win: Word also matches \"if\" and comes first; move If just above Word";
    assert_refuses(
        "",
        &format!(r#"{word} #[token("if", when = f)] If"#),
        &[hidden],
    );
    let always = r#"#[regex("[a-z]+")] Word,"#;
    assert_refuses(
        "",
        &format!(r#"{always} #[token("if", when = f)] If"#),
        &[hidden],
    );
    let between = format!(r#"#[token("if", when = f)] First, {always} #[token("if")] If"#);
    assert_refuses("", &between, &[hidden]);
}

#[test]
fn a_tie_is_judged_among_the_rules_that_are_on_with_the_loser() {
    let hex = r#"#[regex("0x[0-9a-fA-F]+")] Hex"#;
    let raw = r#"#[regex("[a-z0-9]+", when = f)] Raw,"#;
    assert_warns("", &format!("{raw} {hex}"), &[]);
    let lost = "loses a tie to a less specific one: Word also matches";
    assert_warns(
        "",
        &format!(r#"{raw} #[regex("[a-z0-9]+")] Word, {hex}"#),
        &[lost],
    );
    let alike = r#"#[regex("[a-z0-9]+", when = f)] Word, #[regex("0x[0-9a-fA-F]+", when = f)] Hex"#;
    assert_warns("", alike, &[lost]);
}

#[test]
fn conditions_that_are_written_alike_count_once_towards_their_limit() {
    use posix_lex_core::limits::MAX_CONDITIONS;
    let rules = |different: usize| -> String {
        let rule = |n| format!(r#"#[token("k{n}", when = f{})] K{n},"#, n % different);
        (0..2 * different).map(rule).collect()
    };
    assert_warns("", &rules(MAX_CONDITIONS), &[]);
    for different in [MAX_CONDITIONS + 1, 10 * MAX_CONDITIONS] {
        assert_refuses("", &rules(different), &["MAX_CONDITIONS"]);
    }
}
