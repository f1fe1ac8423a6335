//! Each item comes with the first piece that makes it certain.

use posix_lex::{ErrorKind, Feed, Lexer, Scanner};
use support::seeds;

use crate::cuts::{Pieces, Shown, lexed};
use crate::error;

/// Cannot be cloned, so that no callback can be undone.
#[derive(Debug, Default)]
struct Count(usize);

macro_rules! tested_against_every_continuation {
    ($test:ident $($option:tt)*) => {
        #[test]
        fn $test() {
            #[derive(Lexer, Debug)]
            #[lexer(skip " +", extras = Count, modes(Code, Text) $($option)*)]
            enum Token<'s> {
                #[regex(r"a+(?= *\()")]
                Call,
                #[regex("a+", count)]
                Word(usize),
                #[token("a(a")]
                Longer,
                #[regex(r"\((?=[^\n]*\.)")]
                Dotted,
                #[regex(r"\(|\( a")]
                Open,
                #[regex(r"(?m)^\.$|\.\.\.")]
                Dots(&'s str),
                #[token("\n", switch = Text)]
                #[regex("[^\n]*\n", mode = Text, switch = Code)]
                Line,
            }

            fn count<'s>(s: &mut Scanner<'s, Token<'s>>) -> usize {
                s.extras.0 += s.slice().len();
                s.extras.0
            }

            const LETTERS: [char; 6] = ['a', ' ', '(', '.', '\n', '?'];
            let mut continuations = vec![String::new()];
            for index in 0..1 + 6 + 36 {
                let longer = LETTERS.map(|letter| format!("{}{letter}", continuations[index]));
                continuations.extend(longer);
            }
            for mut rng in seeds(25) {
                let (mut feed, mut input, mut fed) = (Feed::<Token>::new(), String::new(), vec![]);
                for _ in 0..7 {
                    // Now and then a piece grows long enough to be watched.
                    let times = if rng.u8(..10) == 0 { 40 } else { 1 };
                    let letter = rng.choice(LETTERS).unwrap().to_string();
                    for _ in 0..times {
                        input += &letter;
                        fed.extend(feed.after(&letter));
                    }
                    let mut certain = lexed(Token::lexer(&input));
                    for more in &continuations {
                        let items = lexed(Token::lexer(&format!("{input}{more}")));
                        let same = certain.iter().zip(&items).take_while(|(a, b)| a == b);
                        certain.truncate(same.count());
                    }
                    assert_eq!(fed, certain, "{input:?}");
                }
            }
        }
    };
}

tested_against_every_continuation!(an_automaton_yields_all_that_is_certain_and_no_more);
tested_against_every_continuation!(
    derivatives_yield_all_that_is_certain_and_no_more,
    engine = derivatives
);

#[test]
fn a_long_line_is_yielded_without_another_read() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token {
        #[regex("[^\n]*\n")]
        Line,
    }
    let line = "a".repeat(45_000) + "\n";
    for len in [1, 1460] {
        let socket = Pieces::blocking(line.as_bytes().chunks(len));
        assert_eq!(
            Token::reader(socket).lookahead(0).next(),
            Some(Ok(Token::Line))
        );
    }
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip r"\s+")]
enum Number {
    #[regex("[0-9]+", |s| s.slice().len())]
    Digits(usize),
}

#[test]
fn an_error_is_yielded_without_another_read() {
    let mut reader = Number::reader(Pieces::blocking([&b"1 $\n"[..]])).lookahead(0);
    assert_eq!(reader.next(), Some(Ok(Number::Digits(1))));
    assert_eq!(
        reader.next(),
        Some(Err(error(ErrorKind::Unexpected, 2..3, "")))
    );

    let junk = "$".repeat(5000) + "\n";
    let mut reader = Number::reader(Pieces::blocking(junk.as_bytes().chunks(1)));
    assert_eq!(
        reader.next(),
        Some(Err(error(ErrorKind::Unexpected, 0..5000, "")))
    );
}

#[test]
fn a_reader_does_not_read_ahead_for_a_closure_that_keeps_to_its_token() {
    let mut reader = Number::reader(Pieces::blocking([&b"12\n"[..]]));
    assert_eq!(reader.next(), Some(Ok(Number::Digits(2))));
}

#[test]
fn a_bump_or_a_peek_waits_only_for_what_it_needs() {
    #[derive(Lexer, Debug)]
    enum Token {
        #[token("#", |s| s.bump(3000))]
        Frame,
        #[token("=", |s| Some(s.peek().is_some()))]
        Equals(bool),
        #[regex("a+;")]
        Word,
    }
    let mut feed = Feed::<Token>::new();
    for (first, last, item) in [("#", "a", "Frame) at 0..3001"), ("=", ";", "Equals(true))")] {
        let early = (0..2999).flat_map(|at| {
            feed.after(if at == 0 {
                format!("{first}a")
            } else {
                "a".into()
            })
        });
        assert_eq!(early.count(), 0);
        assert!(feed.after(last)[0].contains(item));
    }
}

#[test]
fn groups_that_depend_on_the_next_character_wait_for_it() {
    #[derive(Lexer, Debug)]
    enum Token {
        #[regex("(?<last>a)$|(?<inner>a)")]
        A {
            last: Option<char>,
            inner: Option<char>,
        },
        #[regex("(?m)^(?<first>b)")]
        B(char),
    }
    let mut feed = Feed::<Token>::new();
    assert_eq!(feed.after("b"), ["Ok(B('b')) at 0..1"]);
    assert_eq!(feed.all(["a", "a"]), lexed(Token::lexer("baa"))[1..]);
}

#[test]
fn the_input_is_complete_where_only_a_skip_is_begun() {
    #[derive(Lexer, Debug)]
    #[lexer(modes(Code), extras = usize, skip " +", skip(r"\n+", |s| s.extras += 1))]
    #[lexer(skip r"/\*(?~\*/)\*/", skip "#[^\n]*")]
    enum Token {
        #[regex("[a-zé]+")]
        Word,
        #[regex("'[^']*'")]
        Text,
        #[token("(", push = Code)]
        Open,
        #[token(")", pop)]
        Close,
    }
    let long = " ".repeat(100);
    let complete = ["", "a ", "a\n", "'a'", "(a)", "a # b", "/* */", "? ", &long];
    let open = [
        "a",
        "'a\n",
        "(a\n",
        "(() ",
        "/* \n",
        "?",
        &format!("'{long}"),
    ];
    for (inputs, expected) in [(&complete[..], true), (&open[..], false)] {
        for (input, len) in inputs.iter().flat_map(|input| [(input, 1), (input, 200)]) {
            let mut feed = Feed::<Token>::new();
            input
                .as_bytes()
                .chunks(len)
                .for_each(|piece| drop(feed.after(piece)));
            assert_eq!(feed.is_complete(), expected, "{input:?}");
        }
    }
    let mut feed = Feed::<Token>::new();
    feed.after(b" \xC3");
    assert!(!feed.is_complete(), "a character is begun");
}
