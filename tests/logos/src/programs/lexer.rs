//! The methods and traits of `Lexer`, `SpannedIter` and `Source`.

use std::panic::{RefUnwindSafe, UnwindSafe, catch_unwind};
use std::rc::Rc;

use logos::source::Chunk;
use logos::{Lexer, Logos, Source, SpannedIter};

#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(extras = u8, skip " +")]
enum Token {
    #[regex("[a-zé]+")]
    Word,
    #[token(".")]
    Dot,
    #[token("...")]
    Dots,
}

#[derive(Logos, Debug, PartialEq)]
#[logos(extras = u32)]
enum Letter {
    #[regex("[a-z ]")]
    One,
}

#[test]
fn the_methods_describe_the_current_token_and_then_the_end() {
    let mut lexer = Lexer::<Token>::with_extras("ab cd  ", 3);
    assert_eq!((lexer.span(), lexer.slice()), (0..0, ""));
    assert_eq!(lexer.nth(1), Some(Ok(Token::Word)));
    assert_eq!(
        (lexer.span(), lexer.slice(), lexer.remainder()),
        (3..5, "cd", "  ")
    );
    assert_eq!(
        format!("{lexer:?}"),
        r#"Lexer { source: "ab cd  ", extras: 3, .. }"#
    );
    assert_eq!(
        (lexer.next(), lexer.span(), lexer.source()),
        (None, 7..7, "ab cd  ")
    );
    assert_eq!((lexer.next(), lexer.span()), (None, 7..7));
}

#[test]
fn clones_go_their_own_way_and_a_spanned_iterator_is_its_lexer() {
    let mut spanned: SpannedIter<Token> = Token::lexer("a bc").spanned();
    spanned.next();
    let clone = spanned.clone();
    spanned.bump(2);
    spanned.extras = 1;
    assert_eq!((spanned.slice(), clone.extras), ("a b", 0));
    assert!(spanned.eq([(Ok(Token::Word), 3..4)]));
    assert!(clone.eq([(Ok(Token::Word), 2..4)]));
}

#[test]
fn a_bump_past_the_end_or_into_a_character_panics() {
    let bump = |len| catch_unwind(|| Token::lexer("é").bump(len));
    assert_eq!([1, 2, 3].map(|len| bump(len).is_ok()), [false, true, false]);
}

#[test]
fn every_morph_keeps_the_span() {
    let mut lexer = Token::lexer_with_extras("a b", 5);
    lexer.next();
    let morphed: [Lexer<Letter>; 4] = [
        lexer.clone().morph(),
        lexer.clone().morph_with_extras(6),
        lexer
            .clone()
            .morph_map_extras::<Letter, _>(|extras| u32::from(extras) + 2),
        lexer.morph_default_extras(),
    ];
    for (lexer, extras) in morphed.into_iter().zip([5, 6, 7, 0]) {
        assert_eq!(
            (lexer.span(), lexer.extras, lexer.count()),
            (0..1, extras, 2)
        );
    }
}

#[test]
fn a_partial_lexer_holds_back_what_more_input_could_change() {
    let lexed = |source| {
        let mut lexer = Lexer::<Token>::new_partial(source);
        (lexer.by_ref().count(), lexer.span())
    };
    assert_eq!(
        ["a b", "a ", "a..", "a...", "a?"].map(lexed),
        [(1, 2..2), (1, 1..1), (1, 1..1), (2, 4..4), (2, 2..2)]
    );
    let mut morphed = Lexer::<Letter>::partial_with_extras("ab", 1).morph_default_extras::<Token>();
    assert_eq!(morphed.next(), None);
}

#[test]
fn the_trait_can_be_implemented_by_hand_and_lex_starts_the_token_again() {
    #[derive(Debug, PartialEq)]
    struct Pair<'s>(&'s str);
    impl<'s> Logos<'s> for Pair<'s> {
        type Extras = ();
        type Source = String;
        type Error = ();

        fn lex(lexer: &mut Lexer<'s, Self>) -> Option<Result<Self, ()>> {
            lexer.remainder().get(..2)?;
            lexer.bump(2);
            Some(Ok(Pair(lexer.slice())))
        }
    }
    assert!(
        Pair::lexer(&"abcde".into())
            .flatten()
            .eq([Pair("ab"), Pair("cd")])
    );

    let mut lexer = Token::lexer("a.");
    lexer.next();
    assert_eq!(
        (Token::lex(&mut lexer), lexer.span()),
        (Some(Ok(Token::Word)), 0..1)
    );
}

#[test]
fn an_extension_trait_is_not_shadowed() {
    trait Extension {
        fn peek(&self) -> u8 {
            1
        }
        fn location(&self) -> u8 {
            2
        }
        fn mode(&self) -> u8 {
            3
        }
    }
    impl Extension for Lexer<'_, Token> {}
    let lexer = Token::lexer("");
    assert_eq!([lexer.peek(), lexer.location(), lexer.mode()], [1, 2, 3]);
}

#[test]
fn the_auto_traits_do_not_depend_on_the_token() {
    #[derive(Logos)]
    enum Shared {
        #[token("a", |_| Rc::new(1))]
        One(Rc<u8>),
    }
    fn count(
        lexer: impl Send
        + Sync
        + Unpin
        + UnwindSafe
        + RefUnwindSafe
        + Iterator<Item = Result<Shared, ()>>,
    ) -> u8 {
        lexer.flatten().map(|Shared::One(one)| *one).sum()
    }
    assert_eq!(count(Shared::lexer("aa")), 2);
}

#[test]
fn whatever_dereferences_to_text_or_bytes_is_a_source() {
    fn ends<S: Source + ?Sized>(source: &S) -> (Option<u8>, Option<&[u8; 2]>, Option<&[u8; 2]>) {
        (
            source.read(0),
            source.read(source.len() - 2),
            source.read(source.len() - 1),
        )
    }
    let expected = (Some(b'a'), Some(b"\xC3\xA9"), None);
    let (text, bytes) = (Rc::new(String::from("aé")), Vec::from("aé"));
    assert_eq!(
        [ends("aé"), ends(&text), ends(&bytes), ends(&bytes[..])],
        [expected; 4]
    );
    assert_eq!(
        (text.slice(1..3), text.slice(1..2), text.slice(1..4)),
        (Some("é"), None, None)
    );
    assert_eq!(
        [2, 3, 4].map(|at| (text.is_boundary(at), bytes.is_boundary(at))),
        [(false, true), (true, true), (false, false)]
    );
    assert_eq!((text.find_boundary(2), bytes.find_boundary(2)), (3, 2));
    assert_eq!((u8::SIZE, <&[u8; 7]>::SIZE), (1, 7));
}
