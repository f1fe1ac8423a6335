//! Streams that misbehave: short and interrupted reads, failures, bytes that are not UTF-8, and tokens
//! past the limit.

use std::collections::VecDeque;
use std::io::{self, Read};

use posix_lex::{Error, ErrorKind, Lexer, Span};

use self::Token::{Number, Raw, Word};
use crate::error;

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(skip r"[ \n]")]
enum Token {
    #[regex(r"[a-zé🦀]+")]
    Word,
    #[regex("=(?<digits>[0-9]+)(?<rest>[0-9]*)")]
    Number(u8, Span),
    #[token("`", |s| s.bump(s.remainder().find('`').map_or(usize::MAX, |at| at + 1)))]
    Raw,
}

/// Answers each read with the next of these, and panics if it is read again after the last.
struct Script(VecDeque<io::Result<&'static [u8]>>);

fn script<const N: usize>(reads: [Result<&'static [u8], io::ErrorKind>; N]) -> Script {
    Script(reads.map(|read| read.map_err(io::Error::from)).into())
}

impl Read for Script {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.pop_front().expect("one read too many")?.read(buffer)
    }
}

/// A stream that gives one byte at a time.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

fn spans(stream: impl Read) -> Vec<Result<Span, Error>> {
    Token::reader(stream)
        .spanned()
        .map(|(item, span)| item.map(|_| span))
        .collect()
}

#[test]
fn an_interrupted_read_is_retried_even_inside_a_character() {
    let interrupted = Err(io::ErrorKind::Interrupted);
    let stream = script([
        interrupted,
        Ok(b"a\xC3"),
        interrupted,
        Ok(b"\xA9 b"),
        Ok(b""),
    ]);
    assert_eq!(spans(stream), [Ok(0..3), Ok(4..5)]);
}

#[test]
fn a_token_is_yielded_without_another_read_once_its_end_is_known() {
    let mut reader = Token::reader(script([Ok(b"a b\n")]));
    assert_eq!(
        (reader.next(), reader.next()),
        (Some(Ok(Word)), Some(Ok(Word)))
    );
}

#[test]
fn a_callback_runs_only_when_its_token_is_reached() {
    #[derive(Lexer)]
    #[lexer(extras = usize)]
    enum Token {
        #[token("+", |s| s.extras += 1)]
        #[token("a")]
        Any,
    }
    let input = "aa+a++a";
    let mut reader = Token::reader(input.as_bytes());
    for end in 1..=input.len() {
        assert!(reader.next().unwrap().is_ok());
        assert_eq!(*reader.extras(), input[..end].matches('+').count());
    }
}

#[test]
fn a_failed_read_is_the_last_item_and_says_how_far_the_stream_got() {
    let failure = io::ErrorKind::ConnectionReset;
    let mut reader = Token::reader(script([Ok(b"a bc\xC3"), Err(failure)]));
    let expected = Error::new(ErrorKind::Io, 5..5).with_detail(failure.to_string());
    assert_eq!(Vec::from_iter(reader.by_ref()), [Ok(Word), Err(expected)]);
    assert_eq!(
        (reader.next(), reader.io_error().unwrap().kind()),
        (None, failure)
    );
}

#[test]
fn tokens_that_were_read_before_a_failure_are_still_yielded() {
    let items = spans(script([Ok(b"`a` b "), Err(io::ErrorKind::Other)]));
    assert_eq!(items[..2], [Ok(0..3), Ok(4..5)]);
    assert_eq!(items[2].as_ref().unwrap_err().span(), 6..6);
}

#[test]
fn invalid_utf8_is_reported_at_its_offset_however_the_reads_are_cut() {
    let input = b"a\xFFb\xF0\x9F\xA6 \xED\xA0c\xC3";
    let invalid = |span| Err(error(ErrorKind::InvalidUtf8, span, ""));
    let expected = [
        Ok(0..1),
        invalid(1..2),
        Ok(2..3),
        invalid(3..6),
        invalid(7..8),
        invalid(8..9),
        Ok(9..10),
        invalid(10..11),
    ];
    assert_eq!(spans(&input[..]), expected);
    assert_eq!(spans(Trickle(input)), expected);
}

#[test]
fn a_token_must_fit_the_limit_with_the_character_that_ends_it() {
    let input = format!("{}{} b", "a ".repeat(500), "a".repeat(99));
    let last = |limit| {
        let whole = Token::reader(input.as_bytes()).buffer_limit(limit).last();
        assert_eq!(
            Token::reader(Trickle(input.as_bytes()))
                .buffer_limit(limit)
                .last(),
            whole
        );
        whole.unwrap()
    };
    assert_eq!(last(100), Ok(Word));
    assert_eq!(
        last(99),
        Err(error(ErrorKind::BufferLimit, 1000..1099, "`buffer_limit`"))
    );
    assert_eq!(last(0).unwrap_err().kind(), ErrorKind::BufferLimit);
}

#[test]
fn a_bump_past_the_lookahead_ends_the_stream_with_an_error_that_names_the_setting() {
    let input = format!("`{}` a", " ".repeat(100));
    let lex = |bytes| Vec::from_iter(Token::reader(Trickle(input.as_bytes())).lookahead(bytes));
    assert_eq!(lex(102), [Ok(Raw), Ok(Word)]);
    for bytes in [0, 50] {
        let error = lex(bytes).pop().unwrap().unwrap_err();
        assert_eq!(
            (error.kind(), error.detail()),
            (ErrorKind::BufferLimit, Some("`lookahead`"))
        );
    }
    assert_eq!(
        spans(Trickle(b"`a")),
        [Ok(0..2)],
        "a bump may reach the real end"
    );
}

#[test]
fn spans_in_fields_and_errors_count_from_the_start_of_the_stream() {
    let far = 300_000;
    let stream = io::repeat(b' ').take(far as u64).chain(&b"=7 =256!"[..]);
    let expected = [
        Ok(Number(7, far + 2..far + 2)),
        Err(error(
            ErrorKind::InvalidField,
            far + 4..far + 7,
            "Number.digits",
        )),
        Err(error(ErrorKind::Unexpected, far + 7..far + 8, "")),
    ];
    assert_eq!(Vec::from_iter(Token::reader(stream)), expected);
}

#[test]
fn borrowed_tokens_are_visited_and_a_visit_that_fails_can_be_taken_up_again() {
    #[derive(Lexer)]
    #[lexer(skip " ")]
    enum Token<'s> {
        #[regex("[a-zé]+")]
        Word(&'s str),
    }
    let mut reader = Token::reader(Trickle("café! au lait".as_bytes()));
    let mut words = Vec::new();
    let mut visit = || {
        reader
            .try_for_each_token(|item, _| item.map(|Token::Word(word)| words.push(word.to_owned())))
    };
    assert_eq!(
        (visit(), visit()),
        (Err(error(ErrorKind::Unexpected, 5..6, "")), Ok(()))
    );
    assert_eq!(words, ["café", "au", "lait"]);
}

#[test]
fn a_visit_goes_on_where_the_iterator_stopped() {
    let mut reader = Token::reader(&b"a b c d"[..]);
    reader.next();
    let mut rest = Vec::new();
    let visited = reader.try_for_each_token(|item, span| item.map(|_| rest.push(span)));
    assert_eq!((visited, rest), (Ok(()), vec![2..3, 4..5, 6..7]));
}

#[test]
fn one_byte_reads_of_a_long_token_take_linear_time() {
    #[derive(Lexer)]
    enum Token {
        #[regex("a+", |s| posix_lex::__private::steps(s))]
        Run(usize),
    }
    let len = 300_000;
    let input = "a".repeat(len);
    let Token::Run(steps) = Token::reader(Trickle(input.as_bytes()))
        .next()
        .unwrap()
        .unwrap();
    assert!((len..16 * len).contains(&steps), "{steps} steps");
}
