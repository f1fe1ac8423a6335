//! `error = ()`, `error = String` and `error(T, f)`, through every way to get tokens.

use std::io::{self, Read};

use posix_lex::{AnyLexer, AnyStreamable, Error, ErrorKind, Lexer, Reader, Scanner, Span};

macro_rules! lexer {
    ($name:ident, $($options:tt)*) => {
        #[derive(Lexer, Clone, Debug, PartialEq)]
        #[lexer(modes(Outer, Inner), $($options)*)]
        enum $name {
            #[regex("[0-9]+")]
            Byte(u8),
            #[regex("'[a-z]*'")]
            Quoted,
            #[token("?", |_| false)]
            Refused,
            #[token("(", push = Inner)]
            Open,
            #[token(")", mode(Outer, Inner), pop)]
            Close,
        }
    };
}

lexer!(Usual,);
lexer!(Unit, error = ());
lexer!(Message, error = String);
lexer!(Made, extras = usize, error(Fault, fault));

/// It has no `From<Error>`.
#[derive(Clone, Debug, PartialEq)]
struct Fault {
    kind: ErrorKind,
    span: Span,
    text: String,
    number: usize,
}

fn fault(error: Error, scanner: &mut Scanner<'_, Made>) -> Fault {
    scanner.extras += 1;
    Fault {
        kind: error.kind(),
        span: error.span(),
        text: scanner.slice().into(),
        number: scanner.extras,
    }
}

/// It has one error of each kind that text in memory can cause, but for the limit on peeks.
const FAULTY: &str = "1$$2'a?300)(";

fn faults() -> Vec<Fault> {
    let all = [
        (ErrorKind::Unexpected, 1..3, "$$"),
        (ErrorKind::Unfinished, 4..6, "'a"),
        (ErrorKind::Rejected, 6..7, "?"),
        (ErrorKind::InvalidField, 7..10, "300"),
        (ErrorKind::UnmatchedPop, 10..11, ")"),
        (ErrorKind::UnclosedMode, 11..12, ""),
    ];
    let numbered = (1..).zip(all).map(|(number, (kind, span, text))| Fault {
        kind,
        span,
        text: text.into(),
        number,
    });
    numbered.collect()
}

fn errors<'s, T: AnyLexer<'s, Source = str, Extras: Default>>(text: &'s str) -> Vec<T::Error> {
    T::lexer(text).filter_map(Result::err).collect()
}

fn streamed_errors<R: Read, T>(reader: Reader<R, T>) -> Vec<T::StreamError>
where
    T: for<'a> AnyStreamable<Token<'a> = T>,
{
    reader.filter_map(Result::err).collect()
}

#[test]
fn the_unit_type_stands_for_every_error() {
    assert_eq!(errors::<Unit>(FAULTY), [(); 6]);
    assert_eq!(streamed_errors(Unit::reader(FAULTY.as_bytes())), [(); 6]);
    assert_eq!(Unit::tokenize(FAULTY), Err(()));
    assert_eq!(Unit::lexer("$").peek(), Some(&Err(())));
}

#[test]
fn a_string_is_the_message_with_its_span() {
    let messages = Vec::from_iter(errors::<Usual>(FAULTY).iter().map(Error::to_string));
    assert_eq!(messages[0], "unexpected input at 1..3");
    assert_eq!(errors::<Message>(FAULTY), messages);
    assert_eq!(
        streamed_errors(Message::reader(FAULTY.as_bytes())),
        messages
    );
    assert_eq!(Message::tokenize(FAULTY), Err(messages[0].clone()));
}

#[test]
fn the_function_makes_each_kind_of_error_once_from_the_text_and_the_extras() {
    assert_eq!(errors::<Made>(FAULTY), faults());
    assert_eq!(Made::tokenize(FAULTY), Err(faults().remove(0)));
    assert_eq!(streamed_errors(Made::reader(FAULTY.as_bytes())), faults());
}

#[test]
fn an_error_that_is_peeked_at_is_made_once_with_its_own_text() {
    let (mut scanner, mut seen) = (Made::lexer(FAULTY), Vec::new());
    while let Some(peeked) = scanner.peek().cloned() {
        assert_eq!(scanner.next().as_ref(), Some(&peeked));
        seen.extend(peeked.err());
    }
    assert_eq!(seen, faults());
}

#[test]
fn the_function_makes_the_errors_of_a_stream() {
    struct Broken;

    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::BrokenPipe.into())
        }
    }

    let first = |faults: Vec<Fault>| (faults[0].kind, faults[0].number);
    let invalid = streamed_errors(Made::reader(&b"1\xFF"[..]));
    assert_eq!(first(invalid), (ErrorKind::InvalidUtf8, 1));
    let broken = Made::reader(Broken).next().unwrap().unwrap_err();
    assert_eq!(first(vec![broken]), (ErrorKind::Io, 1));
    let long = "1".repeat(200_000);
    let limited = streamed_errors(Made::reader(long.as_bytes()).buffer_limit(1000));
    assert_eq!(first(limited), (ErrorKind::BufferLimit, 1));
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(error(&'s str, |_, s| s.slice()))]
enum Borrowing<'s> {
    #[regex("[a-z]+")]
    Word(&'s str),
    #[token("!", |_| Err("its own"))]
    Fails,
}

#[test]
fn an_error_may_borrow_the_input_and_that_of_a_callback_is_passed_as_it_is() {
    let text = String::from("a12!");
    let expected = [Ok(Borrowing::Word("a")), Err("12"), Err("its own")];
    assert!(Borrowing::lexer(&text).eq(expected));
    assert_eq!(Borrowing::tokenize(&text), Err("12"));
}

#[test]
fn tokenize_calls_the_function_for_no_error_that_another_split_avoids() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(error((), |error, _| panic!("{error}")))]
    enum Token {
        #[regex("a|ab|bc")]
        Part,
    }
    assert_eq!(Token::tokenize("abc").map(|tokens| tokens.len()), Ok(2));
}

#[test]
fn a_scanner_morphs_between_lexers_that_make_their_errors_differently() {
    let mut scanner = Made::lexer("$1$2$");
    assert_eq!(scanner.next().unwrap().unwrap_err().text, "$");
    let mut scanner = scanner.morph_map_extras::<Unit>(drop);
    assert_eq!(scanner.nth(1), Some(Err(())));
    let mut spanned = scanner.morph_map_extras::<Made>(|()| 7).spanned();
    assert_eq!(spanned.nth(1).unwrap().0.unwrap_err().number, 8);
}

#[test]
fn a_bound_of_lexer_takes_every_error_type_that_converts_from_ours() {
    fn first<'s, T: Lexer<'s, Source = str, Extras = ()>>(text: &'s str) -> Result<T, T::Error> {
        let missing = || Error::new(ErrorKind::Rejected, 0..0);
        T::lexer(text).next().ok_or_else(missing)?
    }
    assert_eq!(first::<Message>("7"), Ok(Message::Byte(7)));
}
