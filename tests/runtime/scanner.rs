//! The methods of `Scanner`, its errors, and what may cross threads.

use posix_lex::{Error, ErrorKind, Grammar, Lexer, Reader, Regex, Scanner, Value};

use self::Token::{Close, Mark, Text, Word};
use crate::error;

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(skip " ", extras = u8)]
enum Token {
    #[regex("[a-z]+", |s| s.extras += 1)]
    Word,
    #[regex("'[^']*'")]
    Text,
    #[token("}", |s| (1..3).for_each(|n| s.emit(Mark(n))))]
    #[token(";", |s| { s.emit(Mark(0)); posix_lex::Skip })]
    Close,
    Mark(u8),
}

#[test]
fn a_run_at_which_no_token_starts_is_one_error_that_names_what_was_begun() {
    let expected = [
        Err(error(ErrorKind::Unexpected, 0..6, "")),
        Ok(Word),
        Err(error(ErrorKind::Unfinished, 8..11, "Text")),
        Ok(Word),
    ];
    assert_eq!(Vec::from_iter(Token::lexer("!🦀?a 'éb")), expected);
    let unfinished: &dyn std::error::Error = expected[2].as_ref().unwrap_err();
    assert_eq!(unfinished.to_string(), "unfinished Text at 8..11");
}

#[test]
fn an_unfinished_comment_is_named_only_if_it_has_a_variant() {
    #[derive(Lexer, Debug)]
    #[lexer(skip "<[^>]*>")]
    enum Token {
        #[regex(r"\{[^}]*\}", posix_lex::skip)]
        Comment,
    }
    let message = |input| format!("{:#}", Token::tokenize(input).unwrap_err());
    assert_eq!(
        ["<a", "{a"].map(message),
        ["unfinished skip", "unfinished Comment"]
    );
}

#[test]
fn the_span_is_empty_before_the_first_token_and_after_the_last() {
    let mut scanner = Token::lexer(" a ");
    assert_eq!((scanner.span(), scanner.remainder()), (0..0, " a "));
    assert_eq!(scanner.by_ref().count(), 1);
    assert_eq!(
        (scanner.span(), scanner.slice(), scanner.remainder()),
        (3..3, "", "")
    );
    assert_eq!(scanner.next(), None);
}

#[test]
fn a_bump_takes_whole_characters_and_stops_at_the_end() {
    for (len, slice) in [
        (0, "a"),
        (1, "a🦀"),
        (4, "a🦀"),
        (5, "a🦀é"),
        (99, "a🦀é!"),
        (usize::MAX, "a🦀é!"),
    ] {
        let mut scanner = Token::lexer("a🦀é!");
        scanner.next();
        scanner.bump(len);
        assert_eq!(scanner.slice(), slice);
        assert_eq!(format!("{slice}{}", scanner.remainder()), scanner.source());
        assert_eq!(scanner.value().is_some(), len == 0);
    }
}

#[test]
fn a_peek_runs_the_callback_once_and_leaves_the_current_token() {
    let mut scanner = Token::lexer("'' ab");
    scanner.next();
    for _ in 0..2 {
        assert_eq!(scanner.peek(), Some(&Ok(Word)));
        assert_eq!(
            (scanner.span(), scanner.remainder(), scanner.extras),
            (0..2, " ab", 1)
        );
    }
    assert_eq!(
        (scanner.next(), scanner.span(), scanner.extras),
        (Some(Ok(Word)), 3..5, 1)
    );
    assert!(scanner.peek().is_none() && scanner.span() == (3..5) && scanner.next().is_none());
}

#[test]
fn a_bump_may_end_in_front_of_the_text_that_a_peek_lexed_ahead() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip(" +", |_| ()))]
    enum Token {
        #[regex("[a-z]+")]
        Word,
    }
    // The callback stops the peek behind the spaces, and at some word a new block starts there.
    let input = "a       ".repeat(5000);
    let mut scanner = Token::lexer(&input);
    for start in (0..input.len()).step_by(8) {
        assert_eq!(
            (scanner.next(), scanner.span()),
            (Some(Ok(Token::Word)), start..start + 1)
        );
        scanner.peek();
        scanner.bump(1);
    }
    assert_eq!(scanner.next(), None);
}

#[test]
fn emitted_tokens_follow_in_order_with_empty_spans_in_every_interface() {
    let input = "}; a;";
    let tokens = [
        (Close, 0..1),
        (Mark(1), 1..1),
        (Mark(2), 1..1),
        (Mark(0), 2..2),
        (Word, 3..4),
        (Mark(0), 5..5),
    ];
    let items = tokens.clone().map(|(token, span)| (Ok(token), span));
    assert_eq!(Token::tokenize(input).unwrap(), tokens);
    assert_eq!(Vec::from_iter(Token::lexer(input).spanned()), items);
    assert_eq!(
        Vec::from_iter(Token::reader(input.as_bytes()).spanned()),
        items
    );
    let mut peeking = Token::lexer(input).spanned();
    for item in items {
        assert_eq!(peeking.peek(), Some(&item.0));
        assert_eq!(peeking.next(), Some(item));
    }
}

#[test]
fn emitted_tokens_keep_their_place_in_a_long_input() {
    let line = format!("{}}}", "'' ".repeat(100));
    let expected = [vec![Text; 100], vec![Close, Mark(1), Mark(2)]].concat();
    let input = line.repeat(200);
    assert!(Token::lexer(&input).eq(expected.into_iter().map(Ok).cycle().take(200 * 103)));
}

#[test]
fn a_token_emitted_after_a_peek_at_the_end_is_still_yielded() {
    let mut scanner = Token::lexer("");
    assert_eq!(scanner.peek(), None);
    scanner.emit(Mark(7));
    assert_eq!(scanner.peek(), Some(&Ok(Mark(7))));
    assert!(scanner.eq([Ok(Mark(7))]));
}

#[test]
fn a_clone_takes_the_queue_and_the_extras_with_it() {
    let mut scanner = Token::lexer("a}b");
    scanner.nth(1);
    let mut clone = scanner.clone();
    assert!(clone.by_ref().eq([Mark(1), Mark(2), Word].map(Ok)));
    assert_eq!((clone.extras, scanner.extras, scanner.count()), (2, 1, 3));
}

#[test]
fn a_morph_keeps_the_place_and_converts_the_extras() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(extras = u32)]
    enum Digit {
        #[regex("[0-9]")]
        Digit(u8),
    }
    let mut scanner = Token::lexer("ab12");
    scanner.next();
    scanner.peek();
    let digits = scanner.morph::<Digit>();
    assert_eq!((digits.slice(), digits.extras), ("ab", 1));
    assert!(digits.eq([Ok(Digit::Digit(1)), Ok(Digit::Digit(2))]));
}

#[test]
fn triples_put_a_token_between_its_ends_and_pass_errors_on() {
    let expected = [
        Ok((1, Word, 3)),
        Err(error(ErrorKind::Unexpected, 3..4, "")),
    ];
    assert_eq!(Vec::from_iter(Token::lexer(" ab!").triples()), expected);
}

#[test]
fn scanners_regexes_and_grammars_are_shared_between_threads() {
    fn shared<T: Send + Sync>(value: T) -> T {
        value
    }
    #[derive(Lexer, Clone)]
    #[lexer(engine = derivatives)]
    enum Token {
        #[regex("a|a*b")]
        Run,
    }
    let input = "a".repeat(2000);
    let mut scanner: Scanner<'_, Token> = shared(Token::lexer(&input));
    scanner.next();
    let regex: Regex = shared(Regex::new("a|a*b").unwrap().with_cache_budget(500));
    let grammar: Grammar = shared(Token::grammar());
    let reader: Reader<_, Token> = shared(Token::reader(input.as_bytes()));
    std::thread::scope(|scope| {
        scope.spawn(|| assert_eq!(reader.count(), 2000));
        for _ in 0..4 {
            scope.spawn(|| {
                assert_eq!(scanner.clone().flatten().count(), 1999);
                assert_eq!(shared(regex.find_iter(&input)).count(), 2000);
                assert_eq!(shared(grammar.lexer(&input)).flatten().count(), 2000);
                assert!(shared::<Option<Value>>(regex.value("aab")).is_some());
                assert!(shared::<Option<Error>>(grammar.tokenize("!").err()).is_some());
            });
        }
    });
}
