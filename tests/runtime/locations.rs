//! Lines and columns, against counting them from the start each time.

use std::io::Read;

use posix_lex::{Lexer, Location};
use support::seeds;

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(skip " ")]
enum Token {
    #[regex("(?s)'[^']*'|[^ @]")]
    Any,
    #[token("@", |s| s.location())]
    Here(Location),
}

/// The line, the column, and the column in UTF-16.
fn numbers(location: Location) -> [usize; 3] {
    [location.line, location.column, location.utf16_column]
}

fn counted(input: &str, at: usize) -> [usize; 3] {
    let mut before = input[..at].replace("\r\n", "\n");
    if input[at..].starts_with('\n') && before.ends_with('\r') {
        // Half of a line ending is still on its line.
        before.replace_range(before.len() - 1.., " ");
    }
    let lines: Vec<&str> = before.split(['\n', '\r']).collect();
    let last = lines[lines.len() - 1];
    [
        lines.len(),
        last.chars().count() + 1,
        last.encode_utf16().count() + 1,
    ]
}

#[test]
fn lines_end_at_lf_crlf_or_cr_and_columns_count_characters_and_utf16_units() {
    let pieces = ["\n", "\r", "\r\n", " ", "a", "é", "€", "🦀", "'", "@"];
    for mut rng in seeds(300) {
        let input: String = (0..30).map(|_| rng.choice(pieces).unwrap()).collect();
        let (mut scanner, mut reader) = (Token::lexer(&input), Token::reader(input.as_bytes()));
        while let Some(item) = scanner.next() {
            let expected = counted(&input, scanner.span().start);
            assert_eq!(reader.next().as_ref(), Some(&item));
            if let Ok(Token::Here(location)) = item {
                assert_eq!(numbers(location), expected, "{input:?}");
            }
            if rng.bool() {
                scanner.peek();
            }
            if rng.bool() {
                let end = counted(&input, scanner.span().end);
                assert_eq!(numbers(scanner.location()), expected, "{input:?}");
                assert_eq!(numbers(scanner.end_location()), end, "{input:?}");
                assert_eq!(numbers(reader.location()), expected, "{input:?}");
            }
        }
        assert_eq!(
            numbers(scanner.location()),
            counted(&input, input.len()),
            "{input:?}"
        );
    }
}

#[test]
fn the_location_of_an_offset_is_counted_like_that_of_a_token() {
    let input = "a\r\né🦀\r\r\n\n€ b\r";
    for at in (0..=input.len()).filter(|&at| input.is_char_boundary(at)) {
        assert_eq!(numbers(Location::of(input, at)), counted(input, at), "{at}");
    }
    assert_eq!(numbers(Location::of("\n🦀x".as_bytes(), 5)), [2, 5, 3]);
}

#[test]
fn an_offset_past_the_end_is_located_at_the_end() {
    assert_eq!(numbers(Location::of("a\nb", usize::MAX)), [2, 2, 2]);
    assert_eq!(numbers(Location::of("", 1)), [1, 1, 1]);
}

#[test]
fn a_lexer_of_bytes_counts_columns_in_bytes() {
    #[derive(Lexer)]
    #[lexer(utf8 = false, skip b"[^x]")]
    enum Token {
        #[token("x")]
        X,
    }
    let mut scanner = Token::lexer("\n🦀x".as_bytes());
    scanner.next();
    assert_eq!(numbers(scanner.location()), [2, 5, 3]);
}

#[test]
fn a_crlf_that_a_read_cuts_in_two_ends_one_line() {
    // The second length makes the reader drop its text while the CR is the last byte it has.
    for spaces in [1, (1 << 20) - 1] {
        let first = " ".repeat(spaces) + "\r";
        let mut reader = Token::reader(first.as_bytes().chain(&b"\na"[..]));
        let places: Vec<_> =
            std::iter::from_fn(|| reader.next().map(|_| reader.location())).collect();
        let expected = [
            [1, spaces + 1, spaces + 1],
            [1, spaces + 2, spaces + 2],
            [2, 1, 1],
        ];
        assert!(places.into_iter().map(numbers).eq(expected));
    }
}

#[test]
fn a_location_between_the_reads_of_a_crlf_spoils_no_later_one() {
    #[derive(Lexer)]
    enum Token {
        #[token("\r", |s| s.emit(Token::Other))]
        Return,
        #[regex("[^\r]")]
        Other,
    }
    let mut reader = Token::reader(b"\r".chain(&b"\na"[..])).lookahead(0);
    let last = std::iter::from_fn(|| reader.next().map(|_| reader.location())).last();
    assert_eq!(last.map(numbers), Some([2, 1, 1]));
}

#[test]
fn clones_on_two_threads_count_the_same_lines() {
    let text = "a b\r\nc é 'd\ne'\n".repeat(50) + &"f g h\n".repeat(200);
    let scanner = Token::lexer(&text);
    let items = scanner.clone().spanned();
    let expected = Vec::from_iter(items.map(|(_, span)| Location::of(&*text, span.start)));
    std::thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| {
                for mut clone in vec![scanner.clone(); 100] {
                    let found = std::iter::from_fn(|| clone.next().map(|_| clone.location()));
                    assert_eq!(Vec::from_iter(found), expected);
                }
            });
        }
    });
}
