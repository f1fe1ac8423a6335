//! Callbacks that bump, peek, read the remainder or emit, near the end of what has arrived.

use std::borrow::Cow;
use std::cell::Cell;
use std::rc::Rc;

use posix_lex::limits::CLONE_BUDGET;
use posix_lex::{ErrorKind, Feed, Lexer, Scanner};

use crate::cuts::{Pieces, Shown, every_cut, lexed, show};
use crate::error;

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(skip " ", extras = Vec<usize>)]
enum Token {
    #[regex("[a-z]+")]
    Word,
    #[token("#", |s| { s.extras.push(s.span().start); s.bump(2_000_000) })]
    Counted,
    #[token("`", |s| s.remainder().find('`').map(|at| s.bump(at + 1)))]
    Raw,
    #[token("=", |s| { s.extras.push(s.span().start); Some(s.peek().cloned()?.is_ok()) })]
    Equals(bool),
    #[token("?", |s| Some(s.clone().nth(1) == Some(Ok(Token::Word))))]
    Ask(bool),
    #[token("}", |s| s.emit(Token::Semicolon))]
    Close,
    Semicolon,
    #[eof]
    End,
}

#[track_caller]
fn assert_read_as_lexed(input: &str, mut reader: posix_lex::Reader<Pieces, Token>) {
    let mut scanner = Token::lexer(input);
    while let Some(item) = scanner.next() {
        assert_eq!((reader.next(), reader.span()), (Some(item), scanner.span()));
    }
    assert_eq!(
        (reader.next(), reader.extras()),
        (None, &mut scanner.extras)
    );
}

#[test]
fn a_callback_may_bump_search_or_peek_far_past_the_lookahead() {
    let far = "a".repeat(2_000_000);
    for input in [
        format!("#{far} a"),
        format!("`{far}` a"),
        format!("={far} a"),
    ] {
        assert_read_as_lexed(&input, Token::reader(Pieces::ending([input.as_bytes()])));
    }
}

#[test]
fn a_lookahead_that_is_set_is_a_limit_in_a_reader_but_not_in_a_feed() {
    #[derive(Lexer, Clone, Debug, PartialEq)]
    enum Frame {
        #[token("#", |s| s.bump(s.remainder().find('.').map_or(usize::MAX, |at| at + 1)))]
        Whole,
    }
    let pieces = [&b"#abc"[..], b"d."];
    let mut feed = Feed::<Frame>::new().lookahead(2);
    let fed = pieces.map(|piece| {
        feed.push(piece);
        feed.next_token()
    });
    assert_eq!(fed[0], None);
    feed.finish();
    let last = fed[1].clone().or_else(|| feed.next_token());
    assert_eq!(last, Some((Ok(Frame::Whole), 0..6)));
    let reader = Frame::reader(Pieces::ending(pieces)).lookahead(2);
    let read = reader.map(|item| item.map_err(|error| error.kind()));
    assert!(read.eq([Err(posix_lex::ErrorKind::BufferLimit)]));
}

#[test]
fn a_peek_or_a_clone_sees_whole_tokens_and_no_early_end() {
    for input in ["=ab", "==a =", "?a bc}"] {
        for pieces in every_cut(input.as_bytes()) {
            assert_eq!(
                Feed::<Token>::new().all(&pieces),
                lexed(Token::lexer(input))
            );
            assert_read_as_lexed(input, Token::reader(Pieces::ending(pieces)).lookahead(0));
        }
    }
}

#[test]
fn a_peek_at_bytes_that_are_not_utf8_sees_nothing() {
    let items = Token::reader(&b"=\xFFa"[..]).map(|item| item.map_err(|error| error.kind()));
    let (rejected, invalid) = (Err(ErrorKind::Rejected), Err(ErrorKind::InvalidUtf8));
    assert!(items.eq([rejected, invalid, Ok(Token::Word), Ok(Token::End)]));
}

#[test]
fn a_bump_past_the_buffer_limit_is_only_an_error() {
    let input = format!("a #{}", "a".repeat(5000));
    let items = Token::reader(input.as_bytes()).buffer_limit(1000);
    let limit = error(ErrorKind::BufferLimit, 2..1002, "`buffer_limit`");
    assert_eq!(Vec::from_iter(items), [Ok(Token::Word), Err(limit)]);
}

#[test]
fn an_emitted_token_comes_next_after_a_visit_has_stopped() {
    let mut reader = Token::reader(&b"}a"[..]);
    let mut next = || {
        reader
            .try_for_each_token(|item, _| Err(item.unwrap()))
            .err()
    };
    let tokens = [Token::Close, Token::Semicolon, Token::Word, Token::End];
    assert!(std::iter::from_fn(&mut next).eq(tokens));
}

#[derive(Debug, PartialEq)]
struct Name<'s>(&'s str);

#[derive(Lexer, Debug, PartialEq)]
enum Emitting<'s> {
    #[token("a", |s| {
        let text = s.slice();
        s.emit(Emitting::Copied(Some((text, 7)), Cow::Borrowed(text), vec![text.as_bytes(), b"b"]));
    })]
    Copying,
    #[token("n", |s| { s.emit(Emitting::Naming); s.emit(Emitting::Named(Name(s.slice()))) })]
    Naming,
    Copied(Option<(&'s str, u8)>, Cow<'s, str>, Vec<&'s [u8]>),
    Named(Name<'s>),
}

#[test]
fn an_emitted_token_that_borrows_outlasts_a_push() {
    let mut feed = Feed::<Emitting>::new();
    feed.push("a");
    feed.next_token();
    let input = "a".repeat(5000);
    assert_eq!(feed.all([&input[1..]]), lexed(Emitting::lexer(&input))[1..]);
}

#[test]
fn one_that_borrows_through_a_type_of_the_user_can_only_be_visited() {
    let expected = lexed(Emitting::lexer("na"));
    let mut visited = Vec::new();
    let visit = Emitting::reader(&b"na"[..]).try_for_each_token(|item, span| {
        visited.push(show(item, span));
        Ok::<(), ()>(())
    });
    assert_eq!((visit, &visited), (Ok(()), &expected));

    let limit = show(Err::<(), _>(error(ErrorKind::QueueLimit, 1..1, "")), 1..1);
    assert_eq!(
        Feed::<Emitting>::new().all(["na"]),
        [&expected[..2], &[limit]].concat()
    );
}

#[derive(Debug, Default)]
struct NotClone(usize);

#[derive(Lexer, Debug)]
#[lexer(extras = NotClone)]
enum Once {
    #[token("f", unread)]
    Function,
    #[token("c", |s| { s.extras.0 += 1; s.bump(2) })]
    Closure,
    #[token("p", |s| s.bump(2))]
    Pure,
}

fn unread(s: &mut Scanner<Once>) {
    s.extras.0 += 1;
    s.bump(2);
}

#[test]
fn a_callback_that_cannot_be_undone_runs_once_and_gives_its_whole_token_or_an_error() {
    let limit = error(ErrorKind::BufferLimit, 0..2, "`lookahead`");
    let mut feed = Feed::<Once>::new();
    assert_eq!(feed.all(["f.", "."]), [show(Err::<(), _>(limit), 0..2)]);
    assert_eq!(feed.extras().0, 1);

    let cases = [
        (Feed::<Once>::new().lookahead(2), ["f.", "."]),
        (Feed::new(), ["f.", ""]),
        (Feed::new(), ["c.", "."]),
    ];
    for (mut feed, pieces) in cases {
        assert_eq!(feed.all(pieces), lexed(Once::lexer(&pieces.concat())));
        assert_eq!(feed.extras().0, 1);
    }

    let mut feed = Feed::<Once>::new();
    feed.after("p.");
    assert_eq!(
        feed.after("."),
        ["Ok(Pure) at 0..3"],
        "it has nothing to undo"
    );
}

#[test]
fn what_a_clone_shares_is_changed_twice_by_a_feed_and_once_by_a_reader() {
    #[derive(Lexer, Debug)]
    #[lexer(extras = Rc<Cell<usize>>)]
    enum Token {
        #[token("a", |s| { s.extras.update(|runs| runs + 1); s.bump(s.remainder().len()) })]
        Rest,
    }
    let mut feed = Feed::<Token>::new();
    assert_eq!((feed.all(["a", "b"]).len(), feed.extras().get()), (1, 2));
    let mut reader = Token::reader(Pieces::ending([&b"a"[..], b"b"]));
    assert_eq!((reader.by_ref().count(), reader.extras().get()), (1, 1));
}

/// A table that counts its clones.
#[derive(Default)]
struct Names(Vec<String>, Rc<Cell<usize>>);

impl Clone for Names {
    fn clone(&self) -> Self {
        self.1.update(|clones| clones + 1);
        Self(self.0.clone(), self.1.clone())
    }
}

#[derive(Lexer, Debug)]
#[lexer(extras = Names, skip " ")]
enum Interned {
    #[regex("[a-z]", intern)]
    Name,
    #[regex("[A-Z]", |s| s.extras.0.push(s.slice().into()))]
    Type,
    #[regex("[0-9]", |s| { s.extras.0.push(s.slice().into()); s.remainder().starts_with(' ') })]
    Digit,
}

fn intern(s: &mut Scanner<Interned>) {
    s.extras.0.push(s.slice().into());
    match s.slice() {
        "y" => s.bump(2),
        "z" => s.bump(1),
        _ => {}
    }
}

#[test]
fn extras_that_grow_are_not_cloned_for_every_token() {
    for (word, most) in [("a ", CLONE_BUDGET), ("A ", 0), ("1 ", 1)] {
        let mut feed = Feed::<Interned>::new();
        assert_eq!(feed.all(vec![word; 5000]).len(), 5000);
        assert_eq!((feed.extras().0.len(), feed.extras().1.get()), (5000, most));
    }
}

#[test]
fn a_callback_that_first_looks_ahead_past_the_clone_budget_cannot_be_undone() {
    let last = |first: &str| {
        let items = Feed::<Interned>::new().all([first, &"a".repeat(CLONE_BUDGET), "z", "!"]);
        items.last().unwrap().clone()
    };
    assert!(last("z!").starts_with("Ok(Name)"));
    assert!(last("a").contains("`lookahead`"));
}

#[test]
fn nor_can_one_that_has_had_its_lookahead_so_often() {
    let last = |count, lookahead| {
        let mut feed = Feed::<Interned>::new().lookahead(lookahead);
        feed.all([&"z!".repeat(count), "y!", "!"]).pop().unwrap()
    };
    assert!(last(CLONE_BUDGET / 2, 1).starts_with("Ok(Name)"));
    assert!(last(CLONE_BUDGET, 0).starts_with("Ok(Name)"));
    assert!(last(CLONE_BUDGET, 1).contains("`lookahead`"));
}

#[test]
#[should_panic = "a callback of this stream has panicked"]
fn a_feed_is_of_no_more_use_after_a_callback_has_panicked() {
    #[derive(Lexer)]
    enum Token {
        #[token("a", |s| assert!(s.slice().is_empty()))]
        A,
        #[token("b")]
        B,
    }
    let mut feed = Feed::<Token>::new();
    feed.push("bab");
    feed.next_token();
    let next = std::panic::AssertUnwindSafe(|| drop(feed.next_token()));
    assert!(std::panic::catch_unwind(next).is_err());
    feed.next_token();
}
