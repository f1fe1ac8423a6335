//! Empty matches that change the mode, through every driver and both engines.

use std::fmt::Debug;

use posix_lex::{Feed, Lexer, Span};

use crate::cuts::{Pieces, Shown, every_cut, lexed, show};

macro_rules! lexers {
    ($($name:ident $(($engine:meta))?),*) => {$(
        #[derive(Lexer, Clone, Debug, PartialEq)]
        #[lexer(modes(Start, Line, Number, Tail), extras = usize, skip(" +", mode = Line) $(, $engine)?)]
        // Its callback makes a stream take the slow way, and it holds wherever no other rule of its mode does.
        #[lexer(skip("", mode = Tail, switch = Line, |s| s.extras += 1))]
        enum $name {
            #[regex(" *", |s| s.slice().len(), switch = Line)]
            Indent(usize),
            #[token("\n", mode = Line, switch = Start)]
            Break,
            // Words give a mode masks.
            #[regex("[a-z]+", mode(Line, Number))]
            Word,
            #[regex("(?<sign>-)?(?=[0-9])", mode = Line, push = Number)]
            Begin { sign: Option<char> },
            #[regex("[0-9]", mode = Number)]
            Digit,
            // The same mode again, so that a pop may leave the mode as it is.
            #[token("-", mode = Number, push = Number)]
            Deeper,
            #[token("", mode = Number, pop)]
            #[regex("(?=é)", mode = Line, pop)]
            End,
            #[regex(r"!\b", mode = Line, switch = Tail)]
            #[regex(r"\b(?=!!)", mode = Line, switch = Tail)]
            Bang,
            #[token("!", mode = Tail)]
            More,
        }
    )*};
}

lexers!(Tabled, Derived(engine = derivatives));

fn spans<'s, T: Lexer<'s, Source = str, Extras = usize>>(input: &'s str) -> Vec<(Option<T>, Span)> {
    let items = T::lexer(input).spanned().take(100);
    items.map(|(item, span)| (item.ok(), span)).collect()
}

#[test]
fn an_empty_match_is_a_token_in_front_of_the_next_character() {
    use Tabled::*;
    let expected = [
        (Indent(0), 0..0),
        (Word, 0..1),
        (Break, 1..2),
        (Indent(2), 2..4),
        (Begin { sign: None }, 4..4),
        (Digit, 4..5),
        (Deeper, 5..6),
        (End, 6..6),
        (End, 6..6),
        (Word, 7..8),
        (Bang, 8..8),
        (More, 8..9),
        (More, 9..10),
        (Break, 10..11),
    ];
    let input = "a\n  1- b!!\n";
    assert_eq!(
        spans(input),
        expected.clone().map(|(token, span)| (Some(token), span))
    );
    assert_eq!(Tabled::tokenize(input).unwrap(), expected);
}

#[test]
fn an_empty_pop_with_nothing_to_return_to_is_an_error_over_one_character() {
    let expected = [
        (Some(Tabled::Indent(0)), 0..0),
        (None, 0..2),
        (None, 2..4),
        (Some(Tabled::Word), 4..5),
    ];
    assert_eq!(spans("ééa"), expected);
}

#[test]
fn a_byte_order_mark_is_skipped_before_an_empty_match() {
    let expected = [(Some(Tabled::Indent(1)), 3..4), (Some(Tabled::Word), 4..5)];
    assert_eq!(spans("\u{FEFF} a"), expected);
    for pieces in every_cut("\u{FEFF} a".as_bytes()) {
        assert_eq!(
            Feed::<Derived>::new().all(pieces),
            lexed(Tabled::lexer("\u{FEFF} a"))
        );
    }
}

fn peeked<'s, T: Lexer<'s, Source = str, Extras = usize, Error: Debug> + Debug>(
    input: &'s str,
) -> Vec<String> {
    let mut scanner = T::lexer(input);
    let next = || {
        scanner.peek();
        Some(show(scanner.next()?, scanner.span()))
    };
    std::iter::from_fn(next).collect()
}

macro_rules! assert_drivers_agree {
    ($token:ident, $input:expr, $expected:expr) => {{
        let (input, expected): (&str, &[String]) = ($input, $expected);
        assert_eq!(lexed($token::lexer(input)), expected, "{input:?}");
        assert_eq!(peeked::<$token>(input), expected, "{input:?}");
        let whole = $token::lexer(input).spanned();
        let whole: Result<Vec<_>, _> = whole.map(|(item, span)| Ok((item?, span))).collect();
        assert_eq!($token::tokenize(input), whole, "{input:?}");
        for size in [1, 2, 100] {
            let (mut feed, mut items) = (Feed::<$token>::new(), Vec::new());
            for piece in input.as_bytes().chunks(size) {
                feed.push(piece);
                // It must come to an end even with items still to be taken.
                feed.is_complete();
                items.extend(feed.drain());
            }
            items.extend(feed.all([""]));
            assert_eq!(items, expected, "{input:?} by {size}");
            let reader = $token::reader(Pieces::ending(input.as_bytes().chunks(size)));
            let read = reader.spanned().map(|(item, span)| show(item, span));
            assert_eq!(Vec::from_iter(read), expected, "{input:?} by {size}");
        }
    }};
}

#[test]
fn every_driver_and_engine_gives_the_pieces_of_the_simple_path() {
    let units = ["a", "word", " ", "\n", "1", "-", "!", "!!", "é", "?"];
    let grammar = Tabled::grammar();
    for mut rng in support::seeds(400) {
        let len = *rng.choice(&[3, 6, 60]).unwrap();
        let input: String = (0..len).map(|_| rng.choice(units).unwrap()).collect();
        let simple = grammar.lexer(&input).take(1000).map(|item| match item {
            Ok(lexeme) => Ok(lexeme.span),
            Err(error) => Err(error.span()),
        });
        let direct = Tabled::lexer(&input).spanned().take(1000);
        let direct = direct.map(|(item, span)| item.map(|_| span).map_err(|error| error.span()));
        let simple = Vec::from_iter(simple);
        assert!(simple.len() < 1000, "{input:?}");
        assert_eq!(Vec::from_iter(direct), simple, "{input:?}");
        let expected = lexed(Tabled::lexer(&input));
        assert_drivers_agree!(Tabled, &input, &expected);
        assert_drivers_agree!(Derived, &input, &expected);
    }
}

#[test]
fn an_empty_skip_ends_the_mode_of_a_relex() {
    // The skip of `Tail` leads back to `Line`, for which `Tail` stands in.
    let mut scanner = Tabled::lexer("a b");
    scanner.nth(1);
    assert_eq!(
        (scanner.relex(TabledMode::Tail), scanner.span()),
        (Some(Ok(Tabled::Word)), 0..1)
    );
    assert_eq!(scanner.extras, 1);

    let mut feed = Feed::<Tabled>::new();
    feed.push("a b");
    feed.next_token();
    feed.next_token();
    assert_eq!(feed.relex(TabledMode::Tail), Some((Ok(Tabled::Word), 0..1)));
}
