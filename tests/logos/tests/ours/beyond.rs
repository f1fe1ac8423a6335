//! What logos 0.16 refuses and we take: our own features, and the forms of logos 0.13 to 0.15.

use logos::{Lexer, Logos, Source};

fn items<'s, T: Logos<'s, Extras = ()>>(source: &'s T::Source) -> Vec<Result<T, T::Error>> {
    T::lexer(source).collect()
}

#[test]
fn groups_fill_fields_and_one_that_does_not_convert_is_the_lexers_error() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(skip " ", error(usize, |lex| lex.slice().len()), subpattern part = "(?<parts>[0-9]+)")]
    enum Token<'a> {
        #[regex("[0-9]+")]
        Byte(u8),
        #[regex("#(?<id>[0-9]+)")]
        Id(u16),
        #[regex("(?<key>[a-z]+)(=(?<value>[a-z]+))?")]
        Pair(&'a str, Option<String>),
        #[regex("'(?<text>[a-z]*)'")]
        Quoted { text: &'a str },
        #[regex(r"V(?&part)(\.(?&part))*")]
        Version(Vec<u8>),
        #[token("@", |lex| Some((lex.span().start, 'x')))]
        At { place: usize, mark: char },
    }
    use Token::*;
    let tokens = [
        At {
            place: 0,
            mark: 'x',
        },
        Byte(7),
        Id(300),
        Pair("a", Some("b".into())),
        Quoted { text: "q" },
        Version(vec![1, 2]),
    ];
    assert_eq!(items("@ 7 #300 a=b 'q' V1.2"), tokens.map(Ok));
    assert_eq!(items::<Token>("256 V1.300"), [Err(3), Err(6)]);
}

#[test]
fn lookahead_absence_filters_and_anchors_work() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(skip r"\s", subpattern(name = "[a-z]+", except = "if"))]
    enum Token {
        #[regex(r"(?&name)\b")]
        Name,
        #[regex(r"[a-z]+(?=\s*\()", priority = 3)]
        Call,
        #[regex(r"/\*(?~\*/)\*/")]
        Comment,
        #[regex("<.*>", shortest = true)]
        Tag,
        #[regex("(?m)^#")]
        Directive,
        #[regex("[0-9]+", except = "0.+")]
        Number,
        #[token("(")]
        Open,
    }
    use Token::*;
    let tokens = [
        Directive, Name, Call, Open, Comment, Comment, Tag, Tag, Number, Number,
    ];
    assert_eq!(items("#a f (/**/ /**/<a><b>01"), tokens.map(Ok));
    assert_eq!(items::<Token>("if #"), [Err(()), Err(())]);
}

#[test]
fn modes_keep_rules_from_tying_and_their_mistakes_are_errors() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(modes(Code, Text))]
    enum Token {
        #[token("a")]
        Name,
        #[token("a", mode = Text)]
        Letter,
        #[token("<", push = Text)]
        Open,
        #[token(">", mode(Code, Text), pop)]
        Close,
    }
    use Token::*;
    assert_eq!(items("a<a>a"), [Name, Open, Letter, Close, Name].map(Ok));
    assert_eq!(items("><"), [Err(()), Ok(Open), Err(())]);
}

#[test]
fn parameters_may_stay_generic() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(type S = &str)]
    enum Token<S, N, const K: usize> {
        #[regex("[a-z]+")]
        Word(S),
        #[regex("[0-9]+")]
        Number(N),
    }
    assert_eq!(
        items("a1"),
        [Token::<_, u8, 0>::Word("a"), Token::Number(1)].map(Ok)
    );
}

#[test]
fn kind_declares_the_enum_without_its_fields() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(kind = Kind)]
    enum Token {
        #[token("+")]
        Plus,
        #[regex("[0-9]+")]
        Number(u8),
    }
    let kinds = Token::lexer("+1").flatten().map(|token| token.kind());
    assert!(kinds.eq(Kind::ALL.iter().copied()));
    assert_eq!(format!("{} {}", Kind::Plus, Kind::Number), "`+` Number");
}

#[test]
fn the_forms_of_older_versions_work() {
    #[derive(Logos, Debug, PartialEq)]
    enum Text {
        #[regex("#.*")]
        Comment,
        #[token("k", ignore(ascii_case))]
        Key,
    }
    assert_eq!(
        items("K\u{212A}#x"),
        [Ok(Text::Key), Err(()), Ok(Text::Comment)]
    );

    #[derive(Logos, Debug, PartialEq)]
    enum Inferred {
        #[token(b"\xCA\xFE")]
        Magic,
    }
    assert_eq!(items(&b"\xCA\xFE"[..]), [Ok(Inferred::Magic)]);

    #[derive(Logos, Debug, PartialEq)]
    #[logos(source = Vec<u8>)]
    enum Named<'a> {
        #[regex("[a-z]+")]
        Word(&'a [u8]),
    }
    assert_eq!(items(&Vec::from("ab")), [Ok(Named::Word(b"ab"))]);
}

#[test]
fn a_partial_input_does_not_end_for_an_anchor() {
    #[derive(Logos, Debug, PartialEq)]
    enum Token {
        #[regex("a$")]
        Last,
    }
    assert_eq!(Lexer::<Token>::new_partial("a").next(), None);
}

#[test]
#[should_panic = "boundary"]
fn slice_unchecked_checks() {
    Source::slice_unchecked("é", 0..1);
}

#[derive(Logos)]
#[logos(skip " ")]
enum Hostile {
    #[token("a")]
    #[regex("a*b", priority = 3)]
    #[regex("(cd)+e")]
    #[regex("f(?=f*g)")]
    Any,
}

#[test]
fn time_is_linear_where_scans_fail_far_away() {
    for unit in ["a", "cd", "cd?", "é", "f"] {
        let [few, many] = [500, 4000].map(|count| {
            let source = unit.repeat(count);
            let mut lexer = Hostile::lexer(&source);
            lexer.by_ref().for_each(drop);
            logos::__private::steps(&lexer)
        });
        assert!(
            0 < many && many <= 12 * few,
            "{unit}: {few} steps, then {many}"
        );
    }
}

#[test]
fn time_is_linear_where_clones_try_other_rules_and_are_dropped() {
    #[derive(Logos, Clone)]
    enum Text {
        #[regex("[a<]")]
        Any,
    }
    #[derive(Logos)]
    enum Markup {
        #[regex("<[^>]*>|<")]
        Tag,
    }
    let [few, many] = [500, 4000].map(|count| {
        let source = "a<".repeat(count);
        let mut lexer = Text::lexer(&source);
        while lexer.next().is_some() {
            lexer.clone().morph::<Markup>().next();
        }
        // The steps of the clones show here only if they share what they learn.
        logos::__private::steps(&lexer)
    });
    assert!(4000 < many && many <= 12 * few, "{few} steps, then {many}");
}

#[test]
fn long_tokens_and_long_runs_of_skips_need_no_stack() {
    let source = "cd".repeat(100_000) + "e" + &" ".repeat(200_000) + "a";
    let thread = std::thread::Builder::new().stack_size(64 << 10);
    let count = thread.spawn(move || Hostile::lexer(&source).flatten().count());
    assert_eq!(count.unwrap().join().unwrap(), 2);
}

#[test]
fn a_rule_that_is_off_leaves_the_items_and_errors_of_a_lexer_without_it() {
    macro_rules! lexer {
        ($name:ident, $(#[$rule:meta])*) => {
            #[derive(Logos, Clone, Copy, Debug)]
            #[logos(extras = bool, skip " ")]
            enum $name {
                #[regex("[a-c]+")]
                Word,
                #[regex("'a*'")]
                Quoted,
                $(#[$rule])*
                #[allow(dead_code)]
                Optional,
            }
        };
    }
    lexer!(With, #[regex("ab|'[a-c ]*!", priority = 9)]);
    lexer!(Without,);
    lexer!(Either, #[regex("ab|'[a-c ]*!", priority = 9, when = |on| *on)]);
    macro_rules! seen {
        ($lexer:expr) => {
            Vec::from_iter(($lexer.spanned()).map(|(item, span)| (item.map(|it| it as u8), span)))
        };
    }
    let mut rng = fastrand::Rng::with_seed(0);
    for _ in 0..2000 {
        let part = |_| ["a", "b", " ", "'", "!", &"a".repeat(40)][rng.usize(..6)].to_owned();
        let text: String = (0..12).map(part).collect();
        let either = |on| seen!(Either::lexer_with_extras(&text, on));
        assert_eq!(either(true), seen!(With::lexer(&text)), "{text}");
        assert_eq!(either(false), seen!(Without::lexer(&text)), "{text}");
        let partial = Lexer::<Either>::partial_with_extras(&text, false);
        assert_eq!(
            seen!(partial),
            seen!(Lexer::<Without>::new_partial(&text)),
            "{text}"
        );
    }
}

#[test]
fn an_empty_match_may_change_the_mode() {
    macro_rules! lexer {
        ($($engine:meta)?) => {{
            #[derive(Logos, Debug, PartialEq)]
            #[logos(modes(Start, Line, Number) $(, $engine)?)]
            enum Token {
                #[regex("(?m)^ *", |lex| lex.slice().len(), switch = Line)]
                Indent(usize),
                #[token("\n", mode = Line, switch = Start)]
                Break,
                #[regex("(?=[0-9])", mode = Line, push = Number)]
                Begin,
                #[regex("[0-9]", mode = Number)]
                Digit,
                #[regex("(?![0-9])", mode = Number, pop)]
                #[regex("(?=é)", mode = Line, pop)]
                End,
            }
            use Token::*;
            let expected = [
                (Ok(Indent(0)), 0..0),
                (Ok(Begin), 0..0),
                (Ok(Digit), 0..1),
                (Ok(End), 1..1),
                (Ok(Break), 1..2),
                (Ok(Indent(1)), 2..3),
                (Err(()), 3..5),
                (Ok(Break), 5..6),
            ];
            assert_eq!(Vec::from_iter(Token::lexer("1\n é\n").spanned().take(20)), expected);
        }};
    }
    lexer!();
    lexer!(engine = derivatives);
}
