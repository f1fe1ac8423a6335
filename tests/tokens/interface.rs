//! The methods of `Tokens`, at their edges.

use std::panic::{AssertUnwindSafe, catch_unwind};

use posix_lex::__private::tuned;
use posix_lex::{EditError, ErrorKind, Lexer, Piece, Tokens};
use support::seeds;

use crate::{assert_edits, assert_items, small_chunks};

#[derive(Lexer, Debug, PartialEq)]
#[lexer(kind = Kind, skip " ", skip r"/\*(?~\*/)\*/")]
enum Token<'s> {
    #[regex("[a-zé]+")]
    Word(&'s str),
    #[regex("[0-9]+")]
    Byte(u8),
    #[regex("'[^']*'", |s| s.emit(Token::Emitted))]
    Quoted,
    #[token("?", |s| { s.peek(); })]
    #[token("!", |_| -> () { panic!("a callback panics") })]
    Sign,
    Emitted,
}

#[test]
fn each_skipped_match_is_a_piece() {
    let tokens = Tokens::<Kind>::new("  /**//* */");
    assert!(
        tokens
            .iter()
            .eq([0..1, 1..2, 2..6, 6..11].map(|span| (Piece::Skip, span)))
    );
}

#[test]
fn an_empty_text_has_no_pieces_and_can_be_typed_in() {
    let mut tokens = Tokens::<Kind>::new("");
    assert!(tokens.is_empty() && tokens.get(0).is_none() && tokens.index_at(0).is_none());
    assert_eq!(tokens.edit("a", 0..0, 1).unwrap().new, 0..1);
    assert_eq!(tokens.edit("", 0..1, 0).unwrap().old, 0..1);
    assert_eq!(format!("{tokens:?}"), "[]");
}

#[test]
fn a_field_is_converted_only_when_its_token_is_asked_for() {
    let tokens = Tokens::<Kind>::new("7 300");
    assert_eq!(tokens.get(2), Some((Piece::Token(Kind::Byte), 2..5)));
    assert_eq!(tokens.token("7 300", 0), Some(Ok(Token::Byte(7))));
    assert_eq!(
        tokens.token("7 300", 2).unwrap().unwrap_err().kind(),
        ErrorKind::InvalidField
    );
    for (text, index) in [
        ("7 300", 1),
        ("7 300", 3),
        ("7", 2),
        ("aéé", 2),
        ("77777", 2),
    ] {
        assert_eq!(tokens.token(text, index), None, "{text}");
    }
}

#[test]
fn every_way_to_find_a_piece_agrees_with_the_iterator() {
    for mut rng in seeds(20) {
        let text: String = (0..200)
            .map(|_| rng.choice(["é", " ", "''", "$", "12"]).unwrap())
            .collect();
        let tokens = tuned::<Kind>(&text, small_chunks(&mut rng));
        let pieces = Vec::from_iter(&tokens);
        assert!(tokens.iter().rev().eq(pieces.iter().rev().cloned()));
        for index in 0..=pieces.len() {
            assert_eq!(tokens.get(index).as_ref(), pieces.get(index));
        }
        for offset in (0..=text.len()).chain([usize::MAX]) {
            assert_eq!(
                tokens.index_at(offset),
                pieces.iter().position(|(_, span)| span.contains(&offset))
            );
        }
        let (mut ours, mut plain) = (tokens.iter(), pieces.into_iter());
        while ours.len() > 0 {
            let n = rng.usize(..20);
            assert_eq!(
                (ours.nth(n), ours.next_back()),
                (plain.nth(n), plain.next_back())
            );
            assert_eq!(ours.nth_back(n / 2), plain.nth_back(n / 2));
            assert_eq!((ours.next(), ours.len()), (plain.next(), plain.len()));
        }
    }
}

#[test]
fn pieces_may_be_longer_than_an_offset_can_count() {
    let long = "a".repeat(70_000);
    let text = format!("'{long}''' ?/*{long}*/{long} ?{long}$ '{long}'");
    let items = Token::lexer(&text)
        .spanned()
        .map(|(item, span)| (item.ok().map(|token| token.kind()), span));
    assert_items(&Tokens::<Kind>::new(&text), &text, items);
    for mut rng in seeds(1) {
        assert_edits::<Kind>(&mut rng, &text, Default::default(), &["'", "*/", " "], 6);
    }
}

#[test]
#[ignore = "takes 5 GB, and is slow without optimisation"]
#[cfg(target_pointer_width = "64")]
fn a_text_may_be_longer_than_4_gib() {
    let far = 9 << 29;
    let mut text = String::with_capacity(far + 10);
    text.extend(std::iter::repeat_n("a".repeat(1 << 20).as_str(), far >> 20));
    text += " 12";
    let mut tokens = Tokens::<Kind>::new(&text);
    text += " b";
    assert_eq!(tokens.edit(&text, far + 3..far + 3, 2).unwrap().new, 3..5);
    assert_eq!(
        tokens.get(2),
        Some((Piece::Token(Kind::Byte), far + 1..far + 3))
    );
    assert_eq!(
        [far - 1, far + 4].map(|at| tokens.index_at(at)),
        [Some(0), Some(4)]
    );
}

#[test]
#[allow(clippy::reversed_empty_ranges)]
fn an_edit_that_does_not_fit_is_an_error_and_changes_nothing() {
    let before = Tokens::<Kind>::new("ab é");
    let mut tokens = before.clone();
    for (text, range, len, message) in [
        (
            "ab é",
            3..2,
            0,
            "the edit at 3..2 does not lie in the old text of 5 bytes",
        ),
        (
            "ab é",
            5..6,
            1,
            "the edit at 5..6 does not lie in the old text of 5 bytes",
        ),
        (
            "abc é",
            2..2,
            2,
            "the edit would leave 7 bytes, but the text has 6",
        ),
        ("ab è", 4..5, 1, "the edit splits the character at 4"),
        ("ab é", 3..4, 1, "the edit splits the character at 4"),
    ] {
        assert_eq!(
            tokens.edit(text, range, len).unwrap_err().to_string(),
            message
        );
    }
    let huge = tokens.edit("ab é", 1..1, usize::MAX);
    assert!(matches!(huge, Err(EditError::WrongLength { found: 5, .. })));
    assert!(catch_unwind(AssertUnwindSafe(|| tokens.edit("!b é", 0..1, 1))).is_err());
    assert_eq!(tokens, before);
}

#[test]
fn a_change_is_no_larger_than_it_must_be() {
    let mut text = "one two ".repeat(5000);
    let mut tokens = Tokens::<Kind>::new(&text);
    for (range, inserted, old, new) in [
        (20_001..20_002, "x", 10_000..10_001, 10_000..10_001),
        (20_000..20_000, "1", 10_000..10_000, 10_000..10_001),
        (4..36_001, "", 2..18_001, 2..2),
    ] {
        text.replace_range(range.clone(), inserted);
        let change = tokens.edit(&text, range, inserted.len()).unwrap();
        assert_eq!((change.old, change.new), (old, new));
    }
}

#[test]
fn tokens_borrow_nothing_and_can_go_to_another_thread() {
    let tokens = Tokens::<Kind>::new(&String::from("a b"));
    let shared = std::sync::Arc::new(tokens);
    assert_eq!(std::thread::spawn(move || shared.len()).join().unwrap(), 3);
}
