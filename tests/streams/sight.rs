//! Which callbacks may look ahead, and what they see of an item that is not certain yet.

use posix_lex::{Feed, Lexer, Scanner};

#[derive(Lexer, Debug, PartialEq)]
#[lexer(modes(Code, Operand))]
enum Token {
    #[token("l", |s| s.location().line == 1)]
    #[token("e", |s| s.end_location().line == 1)]
    #[token("f", idle)]
    #[token("p", |s| (idle(s), true).1)]
    #[token("r", |s| !s.remainder().is_empty())]
    #[token("s", |s| !s.source().is_empty())]
    #[token(" ", posix_lex::skip)]
    Letter,
    #[token("/", |s| s.relex(TokenMode::Operand).unwrap_or(Ok(Token::Slash)))]
    Slash,
    #[regex("/[a-z]*/", mode = Operand)]
    Regex,
}

fn idle(_: &mut Scanner<'_, Token>) {}

fn is_prompt(mut feed: Feed<Token>, text: &str) -> bool {
    feed.push(text);
    feed.next_token().is_some()
}

#[test]
fn a_callback_waits_for_the_lookahead_unless_it_plainly_keeps_to_its_token() {
    let prompt = |text: &&str| is_prompt(Feed::new().lookahead(9), text);
    let texts = ["l", " l", "e", "f", "p", "r", "s"];
    assert_eq!(
        Vec::from_iter(texts.into_iter().filter(prompt)),
        ["l", " l"]
    );
}

#[test]
fn a_feed_with_no_lookahead_set_waits_only_for_the_remainder_or_the_source() {
    let waits = |text: &&str| !is_prompt(Feed::new(), text);
    let texts = ["ll", "el", "fl", "pl", "rl", "sl"];
    assert_eq!(
        Vec::from_iter(texts.into_iter().filter(waits)),
        ["rl", "sl"]
    );
}

#[test]
fn what_a_callback_makes_of_a_relex_that_is_not_certain_is_undone() {
    let mut feed = Feed::<Token>::new();
    feed.push("/a");
    assert_eq!(feed.next_token(), None);
    feed.push("/");
    assert_eq!(feed.next_token(), Some((Ok(Token::Regex), 0..3)));
}
