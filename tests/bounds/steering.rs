//! `when`, `shorten` and `relex` where each token could take a scan of all that follows it.

use posix_lex::__private::{feed_steps, steps};
use posix_lex::limits::MAX_PEEK_DEPTH;
use posix_lex::{Error, ErrorKind, Feed, Lexer, Scanner};

const LEN: usize = 20_000;

/// The direct path counts no steps, so too few would mean that it has done the long scans.
#[track_caller]
fn assert_linear(steps: usize, most: usize) {
    assert!((LEN / 2..most * LEN).contains(&steps), "{steps} steps");
}

macro_rules! steering {
    ($module:ident $($option:tt)*) => {
        mod $module {
            use super::*;

            #[derive(Lexer, Clone, Debug, PartialEq)]
            #[lexer(extras = u8, modes(Long, Short) $($option)*)]
            enum Token {
                #[regex("a+", when = |on| on & 1 != 0)]
                Run,
                #[regex("b+!", when = |on| on & 1 != 0)]
                #[regex(r"b+\?", when = |on| on & 2 != 0)]
                Closed,
                #[regex("[ab]")]
                #[regex(".", mode = Short)]
                One,
                #[regex(">+|(<=)+|(=<)+|é+")]
                #[regex("x+(?=x*y)")]
                Many,
                #[regex("#+", |s| s.shorten(1))]
                Cut,
            }

            /// The steps for all of `text`, which `step` must take apart into `count` items.
            #[track_caller]
            fn steps_of(text: &str, count: usize, step: impl Fn(&mut Scanner<'_, Token>)) -> usize {
                let (mut scanner, mut seen) = (Token::lexer(text), 0);
                while scanner.next().is_some() {
                    step(&mut scanner);
                    seen += 1;
                }
                assert_eq!(seen, count);
                steps(&scanner)
            }

            #[test]
            fn a_long_match_of_a_rule_that_is_off_is_read_once() {
                assert_linear(steps_of(&"a".repeat(LEN), LEN, |_| {}), 6);
                assert_linear(steps_of(&("b".repeat(LEN) + "!"), LEN + 1, |_| {}), 6);
            }

            #[test]
            fn a_failed_scan_is_remembered_however_the_conditions_change() {
                let cycle = |s: &mut Scanner<'_, Token>| s.extras = (s.extras + 1) % 4;
                assert_linear(steps_of(&"b".repeat(LEN), LEN, cycle), 80);
            }

            #[test]
            fn a_scan_that_failed_under_other_conditions_does_not_stop_one_that_matches() {
                let text = "b".repeat(LEN) + "?";
                let mut scanner = Token::lexer_with_extras(&text, 1);
                assert_eq!(scanner.nth(100), Some(Ok(Token::One)));
                scanner.extras = 3;
                assert_eq!((scanner.next(), scanner.span()), (Some(Ok(Token::Closed)), 101..LEN + 1));
            }

            #[test]
            fn what_shorten_gives_back_is_not_scanned_to_its_end_again() {
                // The last is one long error.
                for (unit, count) in [(">", LEN), ("<=", LEN), ("é", LEN / 2), ("$", LEN)] {
                    let text = unit.repeat(LEN / unit.len());
                    assert_linear(steps_of(&text, count, |s| s.shorten(1)), 80);
                }
                assert_linear(steps_of(&"#".repeat(LEN), LEN, |_| {}), 80);
                let text = "x".repeat(LEN / 20) + "y";
                assert!(steps_of(&text, text.len(), |s| s.shorten(1)) < 1000 * text.len());
            }

            #[test]
            fn what_relex_gives_back_is_not_scanned_to_its_end_again() {
                for unit in [">", "<=", "$"] {
                    let text = unit.repeat(LEN / unit.len());
                    assert_linear(steps_of(&text, LEN, |s| _ = s.relex(TokenMode::Short)), 80);
                }
            }

            #[test]
            fn nor_is_a_long_token_that_was_peeked_at() {
                let text = ">".repeat(LEN / 2) + &"<=".repeat(LEN / 4);
                let step = |s: &mut Scanner<'_, Token>| {
                    if s.slice().starts_with('>') {
                        assert_eq!(s.peek_span(), Some(LEN / 2..LEN));
                        s.shorten(1);
                    }
                };
                assert_linear(steps_of(&text, LEN / 2 + 1, step), 80);
            }

            #[test]
            fn a_feed_is_as_linear() {
                for (unit, len) in [("a", 1), ("a", LEN), ("b", 7), (">", 1), (">", LEN), ("#", 7)] {
                    let (mut feed, mut count) = (Feed::<Token>::new(), 0);
                    let text = unit.repeat(LEN);
                    for piece in text.as_bytes().chunks(len).map(Some).chain([None]) {
                        match piece {
                            Some(piece) => feed.push(piece),
                            None => feed.finish(),
                        }
                        while feed.next_token().is_some() {
                            feed.shorten(1);
                            count += 1;
                        }
                        *feed.extras() ^= 2;
                    }
                    assert_eq!(count, LEN);
                    assert!(feed_steps(&feed) < 150 * LEN, "{} on {unit}", feed_steps(&feed));
                }
            }
        }
    };
}

steering!(automaton);
steering!(derivatives, engine = derivatives);

#[test]
fn the_search_of_tokenize_does_not_scan_what_a_callback_gives_back_again() {
    use posix_lex_core::scan::Splitter;
    let grammar = posix_lex::Grammar::new([">+"]).unwrap();
    let program = posix_lex_patterns::grammar::program(&grammar).clone();
    let mut machine = posix_lex_derivatives::automaton::Lazy::new(program, 1 << 20);
    let text = ">".repeat(LEN);
    let mut splitter = Splitter::new(text.as_bytes());
    for start in 0..LEN {
        assert_eq!(splitter.choose(&mut machine, start).unwrap().end, LEN);
    }
    assert_linear(splitter.steps, 80);
}

#[test]
fn the_errors_of_logos_can_be_shortened_in_linear_time() {
    use logos::{Logos, steer::Shorten};
    #[derive(Logos)]
    enum Token {
        #[regex("a+b")]
        Closed,
    }
    let text = "a".repeat(LEN);
    let mut lexer = Token::lexer(&text);
    for start in 0..LEN {
        assert!(lexer.next().unwrap().is_err());
        assert_eq!(lexer.span(), start..LEN);
        lexer.shorten(1);
    }
    assert_linear(steps(&lexer), 80);
}

#[test]
fn a_callback_that_lexes_its_own_token_again_meets_a_limit_and_lexing_goes_on() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(extras = usize, error(Error, |error, s| { s.relex(()); error }))]
    enum Token {
        #[token("a", |s| { s.extras += 1; s.relex(()).unwrap() })]
        Again,
    }
    let thread = std::thread::Builder::new().stack_size(2 << 20);
    let work = || {
        let mut scanner = Token::lexer("aa?");
        for start in 0..2 {
            let limit = Error::new(ErrorKind::PeekLimit, start..start + 1);
            assert_eq!(scanner.next(), Some(Err(limit)));
        }
        assert_eq!(scanner.extras, 2 * (MAX_PEEK_DEPTH + 1));
        assert_eq!(scanner.next().unwrap().unwrap_err().span(), 2..3);
        assert_eq!(scanner.next(), None);
    };
    thread.spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_callback_that_lexes_its_own_token_again_twice_meets_the_limit_once_for_each() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(extras = usize, error(Error, |error, s| { s.relex(()); s.relex(()); error }))]
    enum Token {
        #[token("a", |s| { s.extras += 1; s.relex(()); s.relex(()).unwrap() })]
        Again,
        #[token("b")]
        Other,
    }
    let thread = std::thread::Builder::new().stack_size(2 << 20);
    let work = || {
        let mut scanner = Token::lexer("ab");
        let limit = Error::new(ErrorKind::PeekLimit, 0..1);
        assert_eq!(scanner.next(), Some(Err(limit)));
        assert_eq!(scanner.extras, 2 * MAX_PEEK_DEPTH + 1);
        assert_eq!(scanner.next(), Some(Ok(Token::Other)));
        assert_eq!(scanner.relex(()), Some(Ok(Token::Other)));
    };
    thread.spawn(work).unwrap().join().unwrap();
}

/// No steps are counted here, but a search of the queue at each call would take 10¹⁰.
#[test]
fn a_callback_can_shorten_and_emit_in_turn() {
    #[derive(Lexer)]
    enum Token {
        #[regex("a+", |s| while s.slice().len() > 1 {
            s.shorten(s.slice().len() - 1);
            s.emit(Token::Emitted);
        })]
        Run,
        Emitted,
    }
    let text = "a".repeat(200_000);
    let mut scanner = Token::lexer(&text);
    assert_eq!(scanner.peek_span(), Some(0..1));
    assert!(matches!(
        scanner.nth(text.len() - 1),
        Some(Ok(Token::Emitted))
    ));
}
