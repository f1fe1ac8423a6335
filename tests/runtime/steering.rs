//! `when`, `shorten`, `relex` and `peek_span`, case by case. `tests/driving` has them in random sequences.

use posix_lex::{ErrorKind, Lexer, Scanner};

use crate::error;

#[derive(Clone, Default)]
struct Dialect {
    edition: u16,
}

fn is_modern(dialect: &Dialect) -> bool {
    dialect.edition >= 2018
}

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(extras = Dialect, modes(Code, Text, Note), skip " +")]
#[lexer(skip(r"\(", mode(Text, Note), push = Note), skip(r"\)", mode = Note, pop))]
#[lexer(skip("[^()]+", mode = Note))]
enum Token<'s> {
    #[token("async", when = is_modern)]
    Async,
    #[regex("r#(?<name>[a-z]+)", when = is_modern)]
    Raw { name: &'s str },
    #[regex("[a-zé]+")]
    Name(&'s str),
    #[regex("'[a-z]*'", when = is_modern)]
    Quoted,
    #[token("#")]
    #[token("{", push = Code)]
    #[token("!", |s| s.emit(Token::Async))]
    #[token("(")]
    Sign,
    #[regex("[^{(]+", mode = Text)]
    #[token("{", mode = Text, push = Text)]
    Chars,
}

fn lexer(text: &str, edition: u16) -> Scanner<'_, Token<'_>> {
    Token::lexer_with_extras(text, Dialect { edition })
}

#[test]
fn a_rule_that_is_off_gives_way_to_a_lower_rule_or_a_shorter_match() {
    use Token::*;
    let tokens = |edition| Vec::from_iter(lexer("async r#a", edition).map(Result::unwrap));
    assert_eq!(tokens(2018), [Async, Raw { name: "a" }]);
    assert_eq!(tokens(2015), [Name("async"), Name("r"), Sign, Name("a")]);
}

#[test]
fn a_rule_that_is_off_neither_ends_an_error_nor_is_named_in_one() {
    let first = |text, edition| lexer(text, edition).next().unwrap().unwrap_err();
    assert_eq!(first("$''$a", 2018).span(), 0..1);
    assert_eq!(first("$''$a", 2015).span(), 0..4);
    assert_eq!(
        first("'a", 2018),
        error(ErrorKind::Unfinished, 0..1, "Quoted")
    );
    assert_eq!(first("'a", 2015).kind(), ErrorKind::Unexpected);
}

#[test]
fn the_grammar_of_a_lexer_has_every_rule_on_whatever_ran_before() {
    assert_eq!(lexer("async", 2015).next(), Some(Ok(Token::Name("async"))));
    assert_eq!(Token::grammar().tokenize("async").unwrap()[0].rule, 0);
}

#[test]
fn a_peeked_token_keeps_the_conditions_of_the_peek_until_it_is_lexed_again() {
    let mut scanner = lexer("async", 2015);
    scanner.peek();
    scanner.extras.edition = 2018;
    assert_eq!(scanner.next(), Some(Ok(Token::Name("async"))));
    assert_eq!(scanner.relex(TokenMode::Code), Some(Ok(Token::Async)));
}

#[test]
fn a_byte_order_mark_is_skipped_if_only_a_rule_that_is_off_matches_it() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(extras = bool)]
    enum Token {
        #[token("\u{FEFF}", when = |on| *on)]
        Mark,
    }
    let tokens = |on| Token::tokenize_with_extras("\u{FEFF}", on).unwrap();
    assert_eq!(
        (tokens(true), tokens(false)),
        (vec![(Token::Mark, 0..3)], vec![])
    );
}

#[test]
fn a_function_named_when_is_still_a_callback() {
    fn when(_: &mut Scanner<'_, Token>) -> u8 {
        7
    }
    #[derive(Lexer, Debug, PartialEq)]
    enum Token {
        #[token("a", when)]
        A(u8),
    }
    assert_eq!(Token::lexer("a").next(), Some(Ok(Token::A(7))));
}

#[test]
fn shorten_keeps_whole_characters_at_least_one_and_no_more_than_there_are() {
    for (len, kept) in [
        (0, 2),
        (1, 2),
        (2, 2),
        (3, 3),
        (4, 5),
        (5, 5),
        (usize::MAX, 5),
    ] {
        let mut scanner = lexer(" éaé b", 2015);
        scanner.shorten(len);
        assert_eq!(scanner.span(), 0..0);
        scanner.next();
        scanner.shorten(len);
        assert_eq!(scanner.span(), 1..1 + kept);
        assert_eq!(scanner.remainder(), &"éaé b"[kept..]);
    }
}

#[test]
fn shorten_cuts_bytes_anywhere_and_a_callback_that_keeps_nothing_still_moves_on() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(utf8 = false)]
    enum Token<'s> {
        #[regex(b"[\x80-\xFF]+", |s| { s.shorten(0); s.slice() })]
        Byte(&'s [u8]),
    }
    let expected = vec![(Token::Byte(b"\xC3"), 0..1), (Token::Byte(b"\xA9"), 1..2)];
    assert_eq!(Token::tokenize("é".as_bytes()), Ok(expected));
}

#[test]
fn tokenize_goes_on_from_a_shortened_token_in_its_search_too() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token {
        #[regex(">+", |s| s.shorten(1))]
        Angle,
        #[regex("ab|a|bc")]
        Word,
    }
    let text = ">".repeat(100) + "abc";
    let spans = Token::tokenize(&text).unwrap().into_iter().map(|it| it.1);
    assert!(
        spans.eq((0..101)
            .map(|at| at..at + 1)
            .chain(std::iter::once(101..103)))
    );
}

#[test]
fn the_groups_of_a_shortened_token_are_those_of_what_is_left() {
    let mut scanner = lexer("r#abc", 2018);
    scanner.next();
    scanner.shorten(4);
    assert_eq!(scanner.captures().unwrap().name("name"), Some("ab"));
    scanner.shorten(2);
    assert!(scanner.captures().is_none() && scanner.value().is_none());
}

#[test]
fn relex_does_not_enter_its_mode_but_the_new_token_may() {
    let mut scanner = lexer("a b{", 2015).spanned();
    scanner.next();
    assert_eq!(scanner.relex(TokenMode::Text), Some(Ok(Token::Chars)));
    assert_eq!((scanner.span(), scanner.mode()), (0..3, TokenMode::Code));

    assert_eq!(scanner.next(), Some((Ok(Token::Sign), 3..4)));
    assert_eq!(scanner.relex(TokenMode::Text), Some(Ok(Token::Chars)));
    // The pushes of both readings stand.
    let left = [(); 3].map(|()| scanner.pop_mode());
    assert_eq!(left, [Some(TokenMode::Text), Some(TokenMode::Code), None]);
}

#[test]
fn relex_follows_a_skip_into_another_mode_and_back() {
    let mut scanner = lexer("(a (b)) c", 2015);
    scanner.next();
    assert_eq!(scanner.relex(TokenMode::Text), Some(Ok(Token::Chars)));
    assert_eq!((scanner.slice(), scanner.mode()), (" c", TokenMode::Code));
    scanner.next();
    assert_eq!(scanner.relex(TokenMode::Text), None);
}

#[test]
fn relex_drops_what_the_old_token_has_emitted() {
    let mut scanner = lexer("!", 2015);
    scanner.next();
    assert_eq!(scanner.peek_span(), Some(1..1));
    assert_eq!(scanner.relex(TokenMode::Text), Some(Ok(Token::Chars)));
    assert_eq!(scanner.next(), None);
}

#[test]
fn spans_count_a_byte_order_mark_that_was_skipped() {
    let mut scanner = lexer("\u{FEFF}ab c", 2015);
    assert_eq!(scanner.peek_span(), Some(3..5));
    assert_eq!(scanner.next(), Some(Ok(Token::Name("ab"))));
    scanner.shorten(1);
    assert_eq!((scanner.span(), scanner.peek_span()), (3..4, Some(4..5)));
    scanner.relex(TokenMode::Text);
    assert_eq!((scanner.span(), scanner.location().column), (3..7, 1));
}
