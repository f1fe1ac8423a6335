//! A stream takes linear time however it is cut, counted in steps.

use posix_lex::__private::feed_steps;
use posix_lex::limits::RETRY_BUDGET;
use posix_lex::{Engine, Feed, Lexer};

use crate::cuts::{Shown, lexed};

const LEN: usize = 16_000;

macro_rules! linear {
    ($test:ident $($option:tt)*) => {
        #[test]
        fn $test() {
            #[derive(Lexer, Clone, Debug)]
            #[lexer(skip "\n" $($option)*)]
            enum Token {
                #[regex("[a-z]+(?=[^\n]*=)")]
                #[regex("[A-Z](?=[^\n]*=)")]
                Key,
                #[regex("[a-z]+|AB|[A-Z]")]
                Word,
                #[regex("<[^>\n]*>")]
                Tag,
                #[token("`", |s| s.bump(s.remainder().find('`').unwrap_or(usize::MAX)))]
                Raw,
                #[token("?", |s| s.clone().count())]
                Count(usize),
                #[token("!", |s| Some(s.peek().is_some()))]
                Peek(bool),
            }
            // At each try, the lanes of a sweep make one more pass.
            let passes = 3 + usize::from(Token::engine() == Engine::Derivatives);
            let budgeted = passes * RETRY_BUDGET;
            let cases = [
                ("", "a", 80),
                ("", "A", 80),
                ("", "AB", 80),
                ("", "<", 80),
                ("", "$", 12),
                ("", "<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<\n", 80),
                ("!", "a", 80),
                ("`", "a", budgeted),
                ("?", "<>", budgeted),
            ];
            for (first, repeated, most) in cases {
                let input = first.to_owned() + &repeated.repeat(LEN / repeated.len());
                let expected = lexed(Token::lexer(&input));
                for len in [1, 100, LEN * 2] {
                    let mut feed = Feed::<Token>::new().lookahead(0);
                    assert_eq!(feed.all(input.as_bytes().chunks(len)), expected);
                    let steps = feed_steps(&feed) / LEN;
                    assert!(steps <= most, "{steps} a byte: {first}{repeated}… in pieces of {len}");
                }
            }
        }
    };
}

linear!(an_automaton_takes_a_bounded_number_of_steps_for_each_byte);
linear!(
    derivatives_take_a_bounded_number_of_steps_for_each_byte,
    engine = derivatives
);

#[test]
fn past_the_retry_budget_an_item_is_late_by_a_fraction_of_its_length() {
    #[derive(Lexer, Debug)]
    #[lexer(skip " ")]
    enum Token {
        #[token("`", |s| s.bump(s.remainder().find('`').map_or(usize::MAX, |at| at + 1)))]
        Raw,
    }
    for (len, most) in [(RETRY_BUDGET, 1), (LEN, LEN / (RETRY_BUDGET - 2))] {
        let mut feed = Feed::<Token>::new().lookahead(0);
        for piece in format!("`{}`", "a".repeat(len)).as_bytes().chunks(1) {
            assert!(feed.after(piece).is_empty());
        }
        assert!((0..most).any(|_| !feed.after(" ").is_empty()), "{len}");
    }
}

#[test]
fn pushing_before_all_is_taken_does_not_scan_the_backlog_again() {
    #[derive(Lexer, Debug)]
    enum Token {
        #[regex("a(?=.*=)")]
        Key,
        #[token("ab")]
        Word,
    }
    let mut feed = Feed::<Token>::new();
    feed.push("ab".repeat(LEN / 2));
    for start in (0..2 * LEN).step_by(2) {
        assert_eq!(feed.next_token().unwrap().1, start..start + 2);
        feed.push("ab");
    }
    assert!(feed_steps(&feed) < 80 * LEN, "{}", feed_steps(&feed));
}
