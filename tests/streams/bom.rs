//! Files as people save them: with a byte order mark, or in UTF-16.

use posix_lex::{ErrorKind, Feed, Lexer, Location, Span};

use crate::cuts::{Pieces, Shown, every_cut, lexed, show};
use crate::error;

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(skip "\n")]
enum Token {
    #[regex(r"\A!")]
    Start,
    #[regex("(?m)^#(?<name>[a-z]*)")]
    Directive(Span),
    #[regex("@", |s| s.location().column)]
    Column(usize),
}

/// Has a rule that matches the mark.
#[derive(Lexer, Debug, PartialEq)]
enum Keeping {
    #[regex("[^\n]*\n")]
    Line,
    #[token("a")]
    A,
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip_bom)]
enum Skipping<'s> {
    #[regex("[^\n]+")]
    Line(&'s str),
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(utf8 = false)]
enum Bytes {
    #[regex(b"^a|\xBB")]
    Byte,
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(utf8 = false, skip_bom)]
enum AnyByte {
    #[regex(b"(?s).")]
    Byte,
}

/// Asserts the spans of the tokens, or of the errors, in `lexer`, `tokenize`, `Feed` and `reader`.
macro_rules! assert_alike {
    ($token:ident, $input:expr, $($span:expr),*) => {{
        let input = $input;
        let items = Vec::from_iter($token::lexer(input).spanned());
        let spans: &[Result<Span, Span>] = &[$($span),*];
        let seen = items.iter().map(|(item, at)| item.as_ref().map(|_| at.clone()).map_err(|_| at.clone()));
        assert_eq!(Vec::from_iter(seen), spans);
        let tokens = items.into_iter().map(|(item, span)| Ok((item?, span)));
        assert_eq!($token::tokenize(input), tokens.collect());
        let expected = lexed($token::lexer(input));
        for pieces in every_cut(AsRef::<[u8]>::as_ref(input)) {
            assert_eq!(Feed::<$token>::new().all(&pieces), expected, "{pieces:?}");
            let mut read = Vec::new();
            let visited = $token::reader(Pieces::ending(pieces)).try_for_each_token(|item, span| {
                read.push(show(item, span));
                Ok::<(), ()>(())
            });
            assert_eq!((visited, &read), (Ok(()), &expected));
        }
    }};
}

#[test]
fn a_mark_that_no_rule_matches_is_skipped_and_the_input_starts_after_it() {
    assert_alike!(Token, "\u{FEFF}!", Ok(3..4));
    assert_alike!(Token, "\u{FEFF}#a\n#", Ok(3..5), Ok(6..7));
    assert_alike!(Token, "\u{FEFF}@@", Ok(3..4), Ok(4..5));
    assert_alike!(Token, "\u{FEFF}",);
    assert_alike!(Keeping, "\u{FEFF}a", Ok(3..4));
    assert_alike!(Bytes, &b"\xEF\xBB\xBFa"[..], Ok(3..4));
    let tokens = Token::lexer("\u{FEFF}#a@").flatten();
    assert!(tokens.eq([Token::Directive(4..5), Token::Column(3)]));
}

#[test]
fn only_one_whole_mark_is_skipped_and_only_at_the_start() {
    assert_alike!(Token, "\u{FEFF}\u{FEFF}@", Err(3..6), Ok(6..7));
    assert_alike!(Token, "\u{FEFF}?@", Err(3..4), Ok(4..5));
    assert_alike!(Token, "@\u{FEFF}", Ok(0..1), Err(1..4));
    assert_alike!(Bytes, &b"\xEF\xBB\xBB"[..], Err(0..1), Ok(1..2), Ok(2..3));
    assert_alike!(AnyByte, &b"\xEF\xBB"[..], Ok(0..1), Ok(1..2));
}

#[test]
fn a_rule_that_matches_the_mark_gets_it_unless_the_lexer_says_skip_bom() {
    assert_alike!(Keeping, "\u{FEFF}a\n", Ok(0..5));
    assert_alike!(Skipping, "\u{FEFF}ab", Ok(3..5));
    assert_alike!(Skipping, "\u{FEFF}\u{FEFF}", Ok(3..6));
    assert_alike!(Skipping, "ab", Ok(0..2));
    assert_alike!(AnyByte, &b"\xEF\xBB\xBFa"[..], Ok(3..4));
}

#[test]
fn spans_index_the_whole_source_and_columns_start_after_the_mark() {
    let input = "\u{FEFF}#ab@";
    let mut scanner = Token::lexer(input);
    assert!(scanner.peek().unwrap().is_ok() && scanner.next().is_some());
    assert_eq!(
        (scanner.source(), &input[scanner.span()]),
        (input, scanner.slice())
    );
    assert_eq!(scanner.captures().unwrap().name("name"), Some("ab"));
    assert_eq!(scanner.location(), Location::of("", 0));
    assert_eq!(Location::of(input, 6), scanner.end_location());
    let other = scanner.morph::<Skipping>();
    assert_eq!(
        (other.source(), other.remainder(), other.span()),
        (input, "@", 3..6)
    );

    let mut feed = Feed::<Token>::new();
    assert_eq!(feed.after("\u{FEFF}!").len(), 1, "it is certain at once");
    assert_eq!(feed.location().column, 2);
}

#[test]
fn a_program_that_passes_the_mark_itself_loses_nothing() {
    let mut scanner = Token::lexer("\u{FEFF}@");
    scanner.bump(3);
    assert_eq!((scanner.by_ref().count(), scanner.span()), (1, 4..4));
}

#[test]
fn tokenize_searches_for_a_split_after_the_mark() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token {
        #[regex("^a|ab")]
        First,
        #[token("bc")]
        Second,
    }
    let tokens = vec![(Token::First, 3..4), (Token::Second, 4..6)];
    assert_eq!(Token::tokenize("\u{FEFF}abc"), Ok(tokens));
}

#[test]
fn utf16_is_one_error_that_names_it() {
    let named = error(ErrorKind::InvalidUtf8, 0..2, "UTF-16");
    assert_eq!(named.to_string(), "the input is UTF-16, not UTF-8 at 0..2");
    for unit in [u16::to_le_bytes, u16::to_be_bytes] {
        let input = Vec::from_iter("\u{FEFF}@é".encode_utf16().flat_map(unit));
        for pieces in every_cut(&input) {
            let expected = [show(Err::<(), _>(&named), 0..2)];
            assert_eq!(Feed::<Skipping>::new().all(&pieces), expected);
            assert!(Token::reader(Pieces::ending(pieces)).eq([Err(named.clone())]));
        }
        assert_eq!(AnyByte::reader(&input[..]).flatten().count(), 6);
    }
    for pieces in every_cut(b"\xFF@\xFF\xFE") {
        assert_eq!(Token::reader(Pieces::ending(pieces)).count(), 4);
    }
}

#[test]
fn a_lexer_of_bytes_counts_utf16_columns_as_for_text() {
    let input = "é🦀x".as_bytes();
    let mut scanner = AnyByte::lexer(input);
    let mut reader = AnyByte::reader(Pieces::ending(input.chunks(1)));
    assert!(scanner.nth(6).is_some() && reader.nth(6).is_some());
    for location in [
        scanner.location(),
        reader.location(),
        Location::of(input, 6),
    ] {
        assert_eq!((location.column, location.utf16_column), (7, 4));
    }
}
