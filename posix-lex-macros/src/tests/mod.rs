//! Tests of the derive that need no compiler: size, budgets and determinism. Its messages are pinned
//! in `tests/ui`.

mod competing;
mod large;

use posix_lex_core::limits::{MAX_KINDS, MAX_PATTERN_LENGTH, STATE_BUDGET, TABLE_BUDGET};

use crate::check::check;
use crate::derive;
use crate::errors::Errors;
use crate::parse::Input;

fn expansion(source: &str) -> String {
    derive::lexer(&syn::parse_str(source).unwrap()).to_string()
}

/// What the checks make of a lexer.
#[derive(Debug, PartialEq)]
enum Verdict {
    Automaton,
    Derivatives,
    Mistakes(Vec<String>),
}

fn verdict(source: &str) -> Verdict {
    let (item, mut errors) = (syn::parse_str(source).unwrap(), Errors::default());
    let input = Input::new(&item, &mut errors);
    match check(&input, &mut errors) {
        Some(checked) if checked.dense.is_some() => Verdict::Automaton,
        Some(_) => Verdict::Derivatives,
        None => Verdict::Mistakes(errors.into_iter().map(|error| error.to_string()).collect()),
    }
}

#[track_caller]
fn only_mistake(source: &str) -> String {
    match verdict(source) {
        Verdict::Mistakes(mut mistakes) if mistakes.len() == 1 => mistakes.remove(0),
        other => panic!("expected one mistake, got {other:?}"),
    }
}

#[track_caller]
fn assert_expands_on_a_small_stack(source: String) {
    let thread = std::thread::Builder::new().stack_size(256 << 10);
    let expanded = thread
        .spawn(move || expansion(&source))
        .unwrap()
        .join()
        .unwrap();
    assert!(!expanded.contains("compile_error"), "{expanded:.300}");
    assert!(expanded.contains("__POSIX_LEX_SPEC"));
}

#[test]
fn a_long_literal_expands_on_a_small_stack() {
    assert_expands_on_a_small_stack(large::long_literal());
}

#[test]
fn a_wide_alternation_expands_on_a_small_stack() {
    assert_expands_on_a_small_stack(large::wide_alternation());
}

#[test]
fn deeply_nested_groups_are_staged_on_a_thread_of_ordinary_size() {
    let pattern = format!("{}a|ab|b{}", "(?<x>".repeat(120), ")".repeat(120));
    let source = format!("enum Token {{ #[regex(\"({pattern})+\")] A(Vec<String>) }}");
    assert!(expansion(&source).contains(":: Staged"));
}

#[test]
fn many_variants_expand_on_a_small_stack() {
    assert_expands_on_a_small_stack(large::many_variants());
}

#[test]
fn the_expansion_is_the_same_every_time() {
    let sound = r#"
        #[lexer(modes(A, B), skip r"\s+", skip r"/\*(?~\*/)\*/")]
        #[lexer(subpattern name = r"(?&letter)+", subpattern letter = r"[a-zé]", subpattern n = "[0-9]")]
        enum Token<'s> {
            #[token("if", ignore(case))] If,
            #[regex(r"(?&name)\b", except = "else")] Name(&'s str),
            #[regex(r"(?<a>(?&n)+)(\.(?<b>(?&n)+))*(?!\.\.)")] Number { a: u8, b: Vec<u8> },
            #[regex("@(?<l>a|ab)(?<r>bc|c)", push = B)] Pair(&'s str, &'s str),
            #[regex("<.*>", shortest, mode(A, B), pop, |_| true)] Tag,
        }"#;
    let broken = sound.replace("[a-zé]", "(?&name)").replace("Vec<u8>", "u8");
    for (source, has_mistakes) in [(sound, false), (&broken, true)] {
        // Each hash map is seeded anew, so an order that leaked from one would show.
        let first = expansion(source);
        assert_eq!(first.contains("compile_error"), has_mistakes);
        for _ in 0..8 {
            assert_eq!(expansion(source), first);
        }
    }
}

#[test]
fn only_a_lexer_with_when_gets_code_for_conditions() {
    let mentions = |argument: &str| {
        let code = expansion(&format!("enum Token {{ #[token(\"a\" {argument})] A }}"));
        ["CONDITIONS", "Conditions", "conditions", "__failed"].map(|word| code.contains(word))
    };
    assert_eq!(
        (mentions(""), mentions(", when = f")),
        ([false; 4], [true; 4])
    );
}

#[test]
fn macros_nest_as_deep_as_the_compiler_lets_them() {
    let nested = |depth: usize| {
        let text = "concat!(".repeat(depth) + "\"a\"" + &")".repeat(depth);
        format!("enum Token {{ #[token({text})] A }}")
    };
    assert_eq!(verdict(&nested(128)), Verdict::Automaton);
    for depth in [129, 1280] {
        assert!(only_mistake(&nested(depth)).contains("nest more than 128"));
    }
}

#[test]
fn one_costly_rule_leaves_budget_to_check_the_next() {
    let source = r#"enum Token {
        #[regex("[ab]*a[ab]{24}")] Exponential,
        #[regex("[ab]*a[ab]{24}")] Copy,
        #[regex("[x-z]+")] Ident,
        #[token("xyz")] Keyword,
    }"#;
    assert!(only_mistake(source).contains("Ident also matches \"xyz\""));
}

#[test]
fn the_engine_is_an_automaton_unless_another_is_asked_for() {
    let source = "enum Token { #[token(\"a\")] A }";
    assert_eq!(verdict(source), Verdict::Automaton);
    let asked = format!("#[lexer(engine = derivatives)] {source}");
    assert_eq!(verdict(&asked), Verdict::Derivatives);
}

#[test]
fn fields_are_staged_within_the_budget_and_only_beside_an_automaton() {
    let ways = |options: &str, pattern: &str| {
        let source = format!("{options} enum Token {{ #[regex({pattern:?})] A(Vec<String>) }}");
        assert_eq!(verdict(&source) == Verdict::Automaton, options.is_empty());
        let expanded = expansion(&source);
        [":: Staged", ". search (__POSIX_LEX_PATTERNS"].map(|way| expanded.contains(way))
    };
    assert_eq!(ways("", "(?<x>[a-z/]*)/[a-z]+"), [false, false]);
    assert_eq!(ways("", "(?<x>a|ab|b)+"), [true, false]);
    assert_eq!(
        ways("#[lexer(engine = derivatives)]", "(?<x>a|ab|b)+"),
        [false, true]
    );
    // These have small automata, but a thread or a state for each way to have come so far.
    for costly in [
        "(?<x>[ab]*)a[ab]{10}[ab]*",
        "(?<x>a?){400}b",
        "(?<x>a|aa){1,300}",
    ] {
        assert_eq!(ways("", costly), [false, true], "{costly}");
    }
}

#[test]
fn only_a_small_pattern_whose_groups_do_not_repeat_gets_a_sieve() {
    let has_sieve = |pattern: &str| {
        let source = format!("enum Token {{ #[regex({pattern:?})] A(Vec<String>) }}");
        expansion(&source).contains(":: sift (__window")
    };
    assert!(has_sieve("(?<x>[ab]+)b(a[ab]*)*"));
    assert!(!has_sieve("(?<x>[ab]+)b(a[ab]*)*(?<x>a)+"));
    assert!(!has_sieve("(?<x>[ab]+)b[ab]{100,}"));
}

#[test]
fn a_hint_suits_every_rule_and_unwraps_every_level() {
    let source =
        r#"enum Token { #[regex("(?<a>a)(?<b>b)*")] #[regex("(?<a>c)")] A { a: char, b: char } }"#;
    let Verdict::Mistakes(mistakes) = verdict(source) else {
        panic!("no mistake");
    };
    assert!(
        mistakes.iter().all(|it| it.contains("field `Vec<char>`")),
        "{mistakes:?}"
    );
    assert_eq!(
        verdict(&source.replace("b: char", "b: Vec<char>")),
        Verdict::Automaton
    );

    let source = r#"enum Token { #[regex("a(?<b>b)*")] A(Vec<Vec<Option<char>>>) }"#;
    assert!(only_mistake(source).contains("write `Vec<char>`"));
}

#[test]
fn a_pattern_past_the_length_limit_gets_a_short_message() {
    let pattern = "a".repeat(MAX_PATTERN_LENGTH + 1);
    let mistake = only_mistake(&format!("enum Token {{ #[regex({pattern:?})] A }}"));
    assert!(
        mistake.contains("MAX_PATTERN_LENGTH") && mistake.len() < 500,
        "{mistake:.500}"
    );
}

#[test]
fn a_long_example_is_cut_short() {
    let mistake = only_mistake(r#"enum Token { #[regex("a+")] A, #[regex("a{100}")] B }"#);
    assert!(
        mistake.contains(&format!("\"{}\"... and", "a".repeat(60))),
        "{mistake}"
    );
}

#[test]
fn an_example_that_posix_would_read_otherwise_is_left_out() {
    // "aa" looks like two iterations, but the first takes both letters.
    assert_eq!(
        only_mistake(r#"enum Token { #[regex("(?<run>a+)+")] A(String) }"#),
        "the group `run` can occur more than once; make this field `Vec<String>`"
    );
}

#[test]
fn a_subpattern_with_groups_may_stand_in_a_lookahead() {
    let source = r#"#[lexer(subpattern number = "(?<digits>[0-9]+)")]
        enum Token { #[regex("[a-z]+(?=(?&number))")] Word(String) }"#;
    assert_eq!(verdict(source), Verdict::Automaton);
}

#[test]
fn a_subpattern_with_a_broken_filter_hides_no_rule() {
    let source = r#"#[lexer(subpattern(name = "[a-z]+", exept = "if"))]
        enum Token { #[regex("(?&name)")] Name, #[token("if")] If }"#;
    assert!(only_mistake(source).starts_with("unknown argument `exept`"));
}

#[test]
fn empty_matches_are_refused_only_if_they_can_go_on_for_ever() {
    let lexer = |number: &str| {
        format!(
            r#"#[lexer(modes(Code, Number), extras = bool)] enum Token {{
                #[regex("(?=[0-9])", switch = Number)] Begin,
                #[regex({number}, mode = Number)] Digits,
                #[token("", mode = Number, switch = Code)] End,
            }}"#
        )
    };
    assert_eq!(verdict(&lexer(r#""[0-9]+""#)), Verdict::Automaton);
    let start = "in front of \"0\", empty matches lead from Code to Number to Code,";
    assert!(only_mistake(&lexer(r#""[1-9]+""#)).starts_with(start));
    assert!(only_mistake(&lexer(r#""[0-9]+", when = |&on| on"#)).starts_with(start));
}

#[test]
fn an_empty_match_that_gets_nowhere_is_refused() {
    for (modes, rule) in [
        ("A, B", r#""a*""#),
        ("A, B", r#""$", switch = B"#),
        ("A", r#""a*", pop"#),
    ] {
        let source = format!("#[lexer(modes({modes}))] enum Token {{ #[regex({rule})] X }}");
        assert!(only_mistake(&source).contains("matches the empty string"));
    }
}

#[test]
fn a_mode_without_rules_gets_a_warning_only_if_it_is_entered() {
    for (effect, warns) in [("", false), (", push = B", true), (", switch = B", true)] {
        let source = format!(r#"#[lexer(modes(A, B))] enum Token {{ #[token("a" {effect})] X }}"#);
        assert_eq!(verdict(&source), Verdict::Automaton);
        assert_eq!(expansion(&source).contains("has no rules"), warns);
    }
}

#[test]
fn a_grammar_past_a_budget_or_ten_times_past_it_takes_derivatives() {
    let count =
        |states: usize| verdict(&format!(r#"enum Token {{ #[regex("a{{{states}}}")] A }}"#));
    // A literal of so many different characters has as many states and classes.
    let square = |cells: usize| {
        let text = String::from_iter(('\u{4E00}'..).take(cells.isqrt()));
        verdict(&format!("enum Token {{ #[token({text:?})] A }}"))
    };
    assert_eq!(count(STATE_BUDGET - 2), Verdict::Automaton);
    assert_eq!(square(TABLE_BUDGET / 10), Verdict::Automaton);
    for times in [1, 10] {
        assert_eq!(count(times * STATE_BUDGET), Verdict::Derivatives);
        assert_eq!(square(times * TABLE_BUDGET), Verdict::Derivatives);
    }
}

#[test]
fn kinds_up_to_their_limit_are_accepted_and_one_more_or_ten_times_as_many_refused() {
    let source = |count| {
        let variants: String = (1..count).map(|index| format!("V{index},")).collect();
        format!("#[lexer(kind = Kind)] enum Token {{ {variants} #[token(\"a\")] Last }}")
    };
    assert!(matches!(verdict(&source(MAX_KINDS)), Verdict::Automaton));
    for count in [MAX_KINDS + 1, 10 * MAX_KINDS] {
        let (item, mut errors) = (syn::parse_str(&source(count)).unwrap(), Errors::default());
        Input::new(&item, &mut errors);
        let mistakes = Vec::from_iter(errors.into_iter().map(|error| error.to_string()));
        assert!(matches!(&*mistakes, [only] if only.contains("at most 32766 variants")));
    }
}
