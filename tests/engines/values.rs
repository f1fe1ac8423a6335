//! `tokenize` against the papers' value of `(r1|…|rn)*`, and values of texts longer than the bitcoded
//! walk holds at once.

use posix_lex::reference::{Rexp, in_language, posix_value};
use posix_lex::{Grammar, Lexer, Regex, Span, Value};
use support::rexps::{all_strings, random_match, random_rexp};
use support::seeds;

use crate::BUDGETS;

/// One iteration of `(r1|…|rn)*`.
#[derive(Debug, PartialEq)]
struct Token {
    rule: usize,
    span: Span,
    value: Value,
}

/// The iterations of the POSIX value of `text`.
fn iterations(rules: &[Rexp], text: &str) -> Option<Vec<Token>> {
    // A last branch that matches nothing puts a `Left` around every rule.
    let any = rules
        .iter()
        .rfold(Rexp::Zero, |rest, r| Rexp::alt(r.clone(), rest));
    let Value::Stars(values) = &posix_value(&Rexp::star(any), text)? else {
        panic!("the value of a star is `Stars`");
    };
    let mut end = 0;
    let token = |mut value: &Value| {
        let (mut rule, start) = (0, end);
        end += value.flat().len();
        loop {
            match value {
                Value::Right(rest) => (rule, value) = (rule + 1, rest),
                Value::Left(own) => {
                    break Token {
                        rule,
                        span: start..end,
                        value: (**own).clone(),
                    };
                }
                other => panic!("{other} is not the value of an alternation"),
            }
        }
    };
    Some(values.iter().map(token).collect())
}

#[test]
fn tokenize_gives_the_posix_value_of_the_starred_rules() {
    let mut rescued = 0;
    for mut rng in seeds(500) {
        let sizes = [3, 5, 1, 3].map(|size| random_rexp(&mut rng, size));
        let rules: Vec<Rexp> = sizes.into_iter().filter(|r| !in_language(r, "")).collect();
        let grammar = Grammar::new(rules.iter().map(Rexp::to_string)).unwrap();
        for _ in 0..4 {
            let mut sample = |_| rng.choice(&rules).and_then(|r| random_match(&mut rng, r));
            let text: String = (0..3).filter_map(&mut sample).collect();
            let text: String = text.chars().take(7).collect();
            let token = |lexeme: posix_lex::Lexeme| Token {
                value: grammar.value(&text, &lexeme).unwrap(),
                rule: lexeme.rule,
                span: lexeme.span,
            };
            let tokens = grammar
                .tokenize(&text)
                .ok()
                .map(|all| all.into_iter().map(token).collect());
            assert_eq!(tokens, iterations(&rules, &text), "{rules:?} on {text:?}");
            rescued += usize::from(tokens.is_some() && grammar.lexer(&text).any(|it| it.is_err()));
        }
    }
    assert!(rescued > 5, "only {rescued} inputs need another split");
}

macro_rules! overlapping {
    ($($name:ident $(($engine:meta))?),*) => {$(
        #[derive(Lexer, Clone, Copy)]
        $(#[lexer($engine)])?
        enum $name {
            #[regex("(ab)+")]
            Pairs,
            #[regex("aa?")]
            As,
            #[regex("bc|cca")]
            Tail,
            #[regex("b[ab]*cc")]
            Long,
        }
    )*};
}

overlapping!(Tabled, Derived(engine = derivatives));

#[test]
fn derived_tokenize_gives_the_posix_value_of_the_starred_rules() {
    let text = Rexp::literal;
    let any = Rexp::star(Rexp::alt(text("a"), text("b")));
    let rules = [
        Rexp::seq(text("ab"), Rexp::star(text("ab"))),
        Rexp::alt(text("a"), text("aa")),
        Rexp::alt(text("bc"), text("cca")),
        Rexp::seq(text("b"), Rexp::seq(any, text("cc"))),
    ];
    for text in all_strings(&['a', 'b', 'c'], 6) {
        let expected = iterations(&rules, &text)
            .map(|all| Vec::from_iter(all.into_iter().map(|token| (token.rule, token.span))));
        let tabled = Tabled::tokenize(&text).ok();
        let derived = Derived::tokenize(&text).ok();
        let tabled = tabled.map(|all| all.into_iter().map(|(it, at)| (it as usize, at)).collect());
        let derived =
            derived.map(|all| all.into_iter().map(|(it, at)| (it as usize, at)).collect());
        assert_eq!((&tabled, &derived), (&expected, &expected), "{text:?}");
    }
}

#[test]
fn a_choice_at_the_start_of_a_long_text_may_depend_on_its_last_character() {
    let regex = Regex::new("(?<x>(aé|a)(éa|€)*)é?x|(?<y>a(?~y))y").unwrap();
    for (budget, pairs) in BUDGETS.into_iter().zip([50_000, 2000, 500]) {
        let regex = regex.with_cache_budget(budget);
        let body = format!("a{}", "éa€".repeat(pairs));
        for name in ["x", "y"] {
            let text = format!("{body}{name}");
            let captures = regex.captures(&text).unwrap();
            assert_eq!(captures.name_span(name), Some(0..body.len()));
            assert_eq!(captures.get(2), (name == "x").then_some("a"));
            assert_eq!(regex.value(&text).unwrap().flat(), text);
        }
    }
}

#[test]
fn the_code_of_a_long_text_is_that_of_the_papers_lexer() {
    let [a, ab, ba] = ["a", "aé", "éa"].map(Rexp::literal);
    let r = Rexp::star(Rexp::alt(a, Rexp::alt(ab, ba)));
    let mut rng = support::seeded(1);
    let text: String = (0..30_000)
        .map(|_| rng.choice(["a", "aé", "éa"]).unwrap())
        .collect();
    let value = Regex::new(&r.to_string()).unwrap().value(&text).unwrap();
    assert!(Some(value) == posix_lex::reference::blexer_simp(&r, &text));
}
