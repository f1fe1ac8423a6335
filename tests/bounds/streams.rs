//! The memory of a stream with a small buffer.

use std::io::Read;

use posix_lex::{ErrorKind, Feed, Lexer};

use crate::LARGE;
use crate::heap::measure;

#[derive(Lexer, Debug)]
#[lexer(skip " ")]
enum Token {
    #[regex("a+")]
    Word,
    #[token("?", |s| s.remainder().starts_with(' '))]
    Ask,
}

/// What a stream holds whatever its limit: the state that scanners share, and an error.
const FIXED: usize = 1000;

#[test]
fn a_reader_holds_at_most_twice_its_limit() {
    for limit in [1000, 30_000] {
        let text = format!("a ? {} ", "a".repeat(limit - 1)).repeat(LARGE / limit);
        let stream = text.as_bytes().chain(std::io::repeat(b'a'));
        let usage = measure(|| {
            let items = Token::reader(stream).buffer_limit(limit).enumerate();
            let (count, last) = items.last().unwrap();
            assert_eq!(count, LARGE / limit * 3);
            assert_eq!(last.unwrap_err().kind(), ErrorKind::BufferLimit);
        });
        assert!(
            usage.peak.unsigned_abs() <= 2 * limit + FIXED,
            "{limit}: {usage:?}"
        );
    }
}

#[test]
fn a_feed_drops_the_text_that_it_is_done_with() {
    let usage = measure(|| {
        let mut feed = Feed::<Token>::new();
        for _ in 0..LARGE / 10 {
            feed.push("aa aaaaaa ");
            assert_eq!(std::iter::from_fn(|| feed.next_token()).count(), 2);
        }
    });
    assert!(usage.peak < 4000, "{usage:?}");
}
