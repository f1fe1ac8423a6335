//! `Grammar` against the naive lexer, and the derive's search for rules that never win.

use posix_lex::{ErrorKind, Grammar};
use posix_lex_derivatives::check::refused_rules;
use posix_lex_derivatives::rules::encoding::{decode, encode};
use support::lexer::{Item, Naive, Spec};
use support::seeds;

use crate::{BUDGETS, Trial};

#[test]
fn the_lexer_takes_the_longest_match_whatever_its_cache_holds() {
    let mut tokens = 0;
    for trial in seeds(400).map(Trial::new) {
        let grammars = BUDGETS.map(|budget| trial.grammar(budget));
        for input in &trial.inputs {
            let expected: Vec<Item> = Naive::new(&trial.spec, input).collect();
            tokens += expected
                .iter()
                .filter(|item| matches!(item, Item::Token { .. }))
                .count();
            let [roomy, small, none] = grammars
                .each_ref()
                .map(|it| Vec::from_iter(it.byte_lexer(input)));
            let items: Vec<Item> = roomy.iter().cloned().map(Item::from).collect();
            assert_eq!(items, expected, "{}", trial.on(input));
            assert!(small == roomy && none == roomy, "{}", trial.on(input));
        }
    }
    assert!(tokens > 10_000, "only {tokens} tokens");
}

#[test]
fn tokenize_takes_the_longest_token_after_which_the_rest_lexes() {
    let mut rescued = 0;
    for trial in seeds(600).map(Trial::new).filter(|trial| trial.spec.utf8) {
        let grammars = [BUDGETS[0], BUDGETS[1]].map(|budget| trial.grammar(budget));
        for input in &trial.inputs {
            let text = str::from_utf8(input).unwrap();
            let expected = Naive::new(&trial.spec, input).tokenize();
            for grammar in &grammars {
                let tokens = grammar.tokenize(text).map_err(Item::from);
                let tokens = tokens.map(|all| all.into_iter().map(|it| Ok(it).into()).collect());
                assert_eq!(tokens, expected, "{}", trial.on(input));
            }
            rescued +=
                usize::from(expected.is_ok() && grammars[0].lexer(text).any(|it| it.is_err()));
        }
    }
    assert!(rescued > 5, "only {rescued} inputs need another split");
}

#[test]
fn rules_come_back_from_their_encoding_unchanged() {
    for trial in seeds(200).map(Trial::new) {
        let rules = &trial.program.rules;
        let bytes = encode(rules);
        let decoded = decode(&bytes).unwrap();
        assert_eq!((&decoded.list, &decoded.modes), (&rules.list, &rules.modes));
        assert_eq!(decoded.tree.nodes(), rules.tree.nodes());
        assert_eq!(decoded.tree.sets(), rules.tree.sets());
        assert_eq!(
            (decoded.tree.unit, decoded.tree.word),
            (rules.tree.unit, rules.tree.word)
        );
        assert!(decode(&bytes[..bytes.len() - 1]).is_none());
    }
}

#[test]
fn a_rule_that_is_reported_as_useless_never_wins() {
    let mut reported = 0;
    for trial in seeds(500).map(Trial::new) {
        // Without skips or effects, every win shows as a token of the mode that the lexer is put in.
        let mut spec: Spec = trial.spec.clone();
        for rule in &mut spec.rules {
            (rule.skip, rule.effect) = (false, None);
        }
        let useless = Vec::from_iter(refused_rules(&trial.program, vec![false; spec.rules.len()]));
        reported += useless.len();
        for input in trial.inputs.iter().filter(|_| !useless.is_empty()) {
            let text = support::language::Text::new(input, spec.utf8);
            for (start, mode) in text.positions(0).take(40).zip((0..spec.modes).cycle()) {
                let mut lexer = Naive::new(&spec, input);
                (lexer.span, lexer.mode) = (start..start, mode);
                if let Some(Item::Token { rule, .. }) = lexer.next() {
                    let is_reported = useless.iter().any(|it| it.index() == rule);
                    assert!(
                        !is_reported,
                        "rule {rule} wins at {start}: {}",
                        trial.on(input)
                    );
                }
            }
        }
    }
    assert!(reported > 100, "only {reported} rules are reported");
}

#[test]
fn an_error_names_the_rule_that_got_furthest() {
    let grammar = Grammar::new(["ab", "acd", "acce"]).unwrap();
    let name = |text| {
        grammar
            .tokenize(text)
            .unwrap_err()
            .detail()
            .map(String::from)
    };
    assert_eq!(name("a!").as_deref(), Some("rule 0"));
    assert_eq!(name("ac").as_deref(), Some("rule 1"));
    assert_eq!(name("acc!").as_deref(), Some("rule 2"));
    assert_eq!(
        grammar.tokenize("!a").unwrap_err().kind(),
        ErrorKind::Unexpected
    );
}

#[test]
fn a_grammar_of_text_reads_no_character_in_bytes_that_are_not_utf8() {
    let grammar = Grammar::new([r"\x{FFFD}", r"\ba", "(?s)."]).unwrap();
    let rules = |input: &[u8]| Vec::from_iter(grammar.byte_lexer(input).map(|it| it.unwrap().rule));
    let overlong = [&b"\xC1\xA1"[..], b"\xE0\x81\xA1", b"\xF0\x80\x81\xA1"];
    let out_of_range = [&b"\xED\xA0\x80"[..], b"\xF4\x90\x80\x80"];
    for input in overlong.into_iter().chain(out_of_range) {
        assert_eq!(rules(input), vec![0; input.len()], "{input:x?}");
    }
    assert_eq!(
        rules(b"\xC3\xA9\xA9a"),
        [2, 0, 1],
        "a stray byte is no part of a word"
    );
}
