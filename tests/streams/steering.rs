//! A parser that steers a stream, and callbacks that do, against the same on a scanner.

use fastrand::Rng;
use posix_lex::{Error, ErrorKind, Feed, Lexer, Span};
use support::seeds;

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(extras = bool, modes(Code, Operand, Note), skip(" +", mode(Code, Operand)))]
#[lexer(skip("\n", when = |quotes| *quotes))]
#[lexer(skip(r"\(", mode(Operand, Note), push = Note), skip(r"\)", mode = Note, pop))]
#[lexer(skip("[^()]+", mode = Note))]
enum Token {
    #[regex("[a-zé]+", mode(Code, Operand))]
    Word(String),
    #[regex("'[^']*'", when = |quotes| *quotes)]
    Quoted,
    #[regex("/[^/]+/|\\^[a-z]*", mode = Operand)]
    Operand,
    #[regex(">+|[/'()]", mode(Code))]
    #[token("{", mode(Code, Operand), push = Code)]
    #[token("}", pop)]
    #[token("~", |s| s.extras ^= true)]
    #[regex("=+", |s| s.shorten(2))]
    #[regex("-+", halve)]
    #[token("^", |s| s.relex(TokenMode::Operand).unwrap_or(Ok(Token::Sign)))]
    Sign,
    #[token("?", |s| Some(s.clone().peek_span()))]
    Ask(Option<Span>),
    #[eof]
    End,
}

fn halve(scanner: &mut posix_lex::Scanner<'_, Token>) {
    scanner.shorten(scanner.slice().len() / 2);
}

type Seen = Option<(Result<Token, Error>, Span)>;

/// A feed that gets another piece whenever it has no item.
struct Fed<'a> {
    feed: Feed<Token>,
    pieces: std::vec::IntoIter<&'a [u8]>,
}

impl Fed<'_> {
    fn or_later(&mut self, mut seen: Seen) -> Seen {
        while seen.is_none() && !self.feed.is_over() {
            match self.pieces.next() {
                Some(piece) => self.feed.push(piece),
                None => self.feed.finish(),
            }
            seen = self.feed.next_token();
        }
        seen
    }
}

fn text(rng: &mut Rng) -> String {
    let parts = Vec::from_iter("ab é > / ' ( ) { } ~ = - ^ ? $ \n".split(' ').chain([" "]));
    let part = |_| {
        let part = parts[rng.usize(..parts.len())];
        part.repeat(if rng.u8(..12) == 0 {
            rng.usize(..90)
        } else {
            1
        })
    };
    (0..30).map(part).collect()
}

#[test]
fn a_feed_and_a_reader_can_be_steered_as_a_scanner_can_however_they_are_cut() {
    for mut rng in seeds(600) {
        let (text, len) = (text(&mut rng), [1, 4, 50][rng.usize(..3)]);
        let pieces = Vec::from_iter(text.as_bytes().chunk_by(|_, _| rng.u8(..len) > 0));
        let mut scanner = Token::lexer(&text);
        let mut reader = Token::reader(text.as_bytes()).lookahead(0);
        let mut fed = Fed {
            feed: Feed::new(),
            pieces: pieces.into_iter(),
        };
        loop {
            let mode = [TokenMode::Code, TokenMode::Operand][rng.usize(..2)];
            let (expected, seen, read) = match rng.u8(..4) {
                0 => (
                    scanner.relex(mode),
                    fed.feed.relex(mode),
                    reader.relex(mode),
                ),
                _ => (scanner.next(), fed.feed.next_token(), reader.next()),
            };
            let expected = expected.map(|item| (item, scanner.span()));
            assert_eq!(fed.or_later(seen), expected, "{text:?}");
            assert_eq!(read.map(|item| (item, reader.span())), expected, "{text:?}");
            if expected.is_none() {
                break;
            }
            // Text may arrive between an item and what the parser does about it.
            if let Some(piece) = rng.bool().then(|| fed.pieces.next()).flatten() {
                fed.feed.push(piece);
            }
            if rng.u8(..4) == 0 {
                let (len, before) = (rng.usize(..4), scanner.span());
                scanner.shorten(len);
                let is_shorter = scanner.span() != before;
                assert_eq!(
                    [fed.feed.shorten(len), reader.shorten(len)],
                    [is_shorter; 2]
                );
                assert_eq!(fed.feed.span(), scanner.span());
            }
            if rng.u8(..6) == 0 {
                for quotes in [&mut scanner.extras, fed.feed.extras(), reader.extras()] {
                    *quotes ^= true;
                }
            }
            assert_eq!(fed.feed.location(), scanner.location());
        }
    }
}

#[test]
fn a_rule_that_is_turned_off_holds_back_no_item() {
    for len in [1, 100] {
        let mut feed = Feed::<Token>::with_extras(true);
        for piece in ["'", &"a".repeat(len), "a", "a"] {
            feed.push(piece);
            assert_eq!(feed.next_token(), None);
        }
        *feed.extras() = false;
        assert_eq!(feed.next_token(), Some((Ok(Token::Sign), 0..1)));
    }
}

#[test]
fn a_callback_that_waits_is_dropped_if_its_rule_is_turned_off() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(extras = bool)]
    enum Token {
        #[token("#", |s| s.bump(5), when = |on| *on)]
        Frame,
        #[token("#")]
        Hash,
    }
    let mut feed = Feed::<Token>::with_extras(true);
    feed.push("#");
    assert_eq!(feed.next_token(), None);
    *feed.extras() = false;
    assert_eq!(feed.next_token(), Some((Ok(Token::Hash), 0..1)));
}

#[test]
fn what_a_skip_matches_leaves_a_feed_complete_only_while_it_is_on() {
    #[derive(Lexer)]
    #[lexer(extras = bool, skip("\n+", when = |on| *on))]
    enum Token {
        #[regex("\n+", priority = -1)]
        Lines,
    }
    for len in [1, 100] {
        let mut feed = Feed::<Token>::with_extras(true);
        for _ in 0..3 {
            feed.push("\n".repeat(len));
            assert!(feed.next_token().is_none() && feed.is_complete());
        }
        *feed.extras() = false;
        assert!(!feed.is_complete());
    }
}

#[test]
fn an_item_that_cannot_be_changed_stays_as_it_is() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token {
        #[regex("[a?]+")]
        Run,
        #[token("!!", |s| s.emit(Token::Run))]
        Emits,
    }
    let mut feed = Feed::<Token>::new();
    feed.push(b"!!\xF0\x9F\xA6aa");
    assert_eq!(feed.next_token(), Some((Ok(Token::Emits), 0..2)));
    assert!(!feed.shorten(1));
    assert_eq!(feed.relex(()), Some((Ok(Token::Run), 2..2)));
    let invalid = Error::new(ErrorKind::InvalidUtf8, 2..5);
    assert_eq!(feed.next_token(), Some((Err(invalid), 2..5)));
    assert!(!feed.shorten(1));
    assert_eq!(feed.relex(()), None);
    assert!(!feed.shorten(1));
    feed.finish();
    assert_eq!(feed.relex(()), Some((Ok(Token::Run), 5..7)));
}
