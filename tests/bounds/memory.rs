//! Bounded memory: for hostile patterns, for streams, and none at all for borrowed fields.

use std::borrow::Cow;
use std::io::{self, Read};

use posix_lex::{Engine, Lexer, Scanner, Span};

use crate::LARGE;
use crate::heap::measure;

const MB: isize = 1_000_000;

#[derive(Lexer, Debug, PartialEq)]
enum Exponential {
    #[regex("(?<head>[ab]*)a[ab]{24}")]
    Word { head: Span },
}

#[derive(Lexer, Debug, PartialEq)]
enum Terminated {
    #[regex("[ab]*a[ab]{24};")]
    Word,
}

#[derive(Lexer, Debug, PartialEq)]
enum Counted {
    #[regex("((a{1000}){100}){5}")]
    Run,
}

#[derive(Lexer, Debug, PartialEq)]
enum Nested {
    #[regex("(?<head>((a*|(aa)*|(aaa)*|(a{4})*|(a{5})*|(a{6})*|(a{7})*|(a{8})*)*)*)b")]
    Run { head: Span },
}

/// The spans of the tokens of `text`, which must take under 100 MB to lex.
fn lexed<'s, T: Lexer<'s, Source = str, Extras = ()>>(text: &'s str) -> Vec<(T, Span)> {
    let mut tokens = Vec::new();
    let usage = measure(|| {
        tokens.extend(
            T::lexer(text)
                .spanned()
                .filter_map(|(item, span)| Some((item.ok()?, span))),
        );
    });
    println!(
        "{} on {} bytes: {usage:?}",
        std::any::type_name::<T>(),
        text.len()
    );
    assert!(usage.peak < 100 * MB, "{usage:?}");
    tokens
}

#[test]
fn an_exponential_automaton_lexes_in_bounded_memory() {
    assert_eq!(Exponential::engine(), Engine::Derivatives);
    // Each character takes a new derivative, which is slow unoptimised.
    let len = if cfg!(debug_assertions) {
        LARGE / 20
    } else {
        LARGE
    };
    let mut rng = support::seeded(0);
    let noise: String = (0..len)
        .map(|_| if rng.bool() { 'a' } else { 'b' })
        .collect();
    let tail = "b".repeat(24);
    let expected = (Exponential::Word { head: 0..len }, 0..len + 25);
    assert_eq!(lexed(&format!("{noise}a{tail}")), [expected]);
    let almost = format!("{}a{}", "b".repeat(LARGE), &tail[1..]);
    assert_eq!(lexed::<Exponential>(&almost), []);
    // Here the scan from each position takes dozens of derivatives before it joins the last one.
    assert_eq!(lexed::<Terminated>(&noise[..len / 10]), []);
}

#[test]
fn nested_counts_lex_in_bounded_memory() {
    assert_eq!(Counted::engine(), Engine::Derivatives);
    let runs = LARGE.div_ceil(500_000);
    assert_eq!(lexed::<Counted>(&"a".repeat(runs * 500_000)).len(), runs);
    let almost = "a".repeat(LARGE.min(499_999) / if cfg!(debug_assertions) { 10 } else { 1 }) + "b";
    assert_eq!(lexed::<Counted>(&almost.repeat(runs)), []);
}

#[test]
fn nested_stars_lex_in_bounded_memory() {
    let run = "a".repeat(LARGE);
    assert_eq!(
        lexed(&format!("{run}b")),
        [(Nested::Run { head: 0..LARGE }, 0..LARGE + 1)]
    );
    assert_eq!(lexed::<Nested>(&run), []);
}

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(modes(Outer, Inner), skip r"\s+")]
enum Token<'s> {
    #[regex("[a-zé]+")]
    Word(&'s str),
    #[regex(r"(?<major>[0-9]+)\.(?<minor>[0-9]+)(-(?<tag>[a-z]+))?")]
    Version {
        major: u32,
        minor: &'s [u8],
        tag: Option<Cow<'s, str>>,
    },
    #[regex("<(?<left>a|ab)(?<right>bc|c)>")]
    Ambiguous(&'s str, Span),
    #[token("(", mode(Outer, Inner), push = Inner)]
    #[token(")", mode = Inner, pop)]
    Paren,
}

const LINE: &str = "café 1.22-rc <abc> 3.4 () and some more words\n";

#[test]
fn borrowed_fields_allocate_nothing() {
    let lex = |text: &str| measure(|| assert!(Token::lexer(text).all(|item| item.is_ok())));
    // The first run builds tables and fills caches, which last.
    lex(&LINE.repeat(500));
    assert_eq!(lex(LINE).allocations, 0);
    // A long input takes nothing for each token.
    let usage = lex(&LINE.repeat(5000));
    assert!(usage.allocations < 10 && usage.peak < MB, "{usage:?}");
}

#[test]
fn only_the_first_clone_allocates_however_deep_its_modes_are() {
    let text = "(".repeat(1000);
    let mut scanner = Token::lexer(&text);
    scanner.nth(998);
    let clone = || measure(|| assert_eq!(scanner.clone().mode(), TokenMode::Inner));
    // The first makes what all of them share.
    let first = clone();
    assert!(first.allocations <= 1 && first.peak < 1000, "{first:?}");
    assert_eq!(clone().allocations, 0);
}

#[test]
fn a_scanner_with_no_tables_holds_up_to_12_kb_of_tokens() {
    #[derive(Lexer)]
    #[lexer(engine = derivatives)]
    enum Dense {
        #[regex("[a-z]")]
        Letter,
    }
    let text = "ab".repeat(LARGE / 2);
    let count = || assert_eq!(Dense::lexer(&text).count(), text.len());
    // The first pass fills the cache, which stays with the lexer.
    count();
    let usage = measure(count);
    assert!((6000..13_000).contains(&usage.peak), "{usage:?}");
}

#[test]
fn a_scanner_allocates_only_for_what_it_is_asked() {
    let text = format!("word $ {}", LINE.repeat(5000));
    assert_eq!(measure(|| drop(Token::lexer(&text))).allocations, 0);
    let calls: [for<'s> fn(&mut Scanner<'s, Token<'s>>); 4] = [
        |scanner| _ = scanner.peek(),
        |scanner| scanner.emit(Token::Paren),
        |scanner| _ = scanner.location(),
        |scanner| assert!(scanner.nth(1).unwrap().is_err()),
    ];
    for call in calls {
        let usage = measure(|| call(&mut Token::lexer(&text)));
        assert!(usage.peak < 1000, "{usage:?}");
    }
    let far = measure(|| {
        let mut scanner = Token::lexer(&text);
        scanner.bump(text.len());
        assert_eq!(scanner.end_location().line, 5001);
    });
    assert!(far.peak < text.len() as isize / 10, "{far:?}");
}

/// One text over and over.
struct Cycle<'a> {
    text: &'a [u8],
    at: usize,
}

impl Read for Cycle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = (&self.text[self.at..]).read(buffer)?;
        self.at = (self.at + len) % self.text.len();
        Ok(len)
    }
}

/// Streams `len` bytes through a lexer with a callback, which makes it read ahead, and returns the peak.
fn streamed(len: usize) -> isize {
    #[derive(Lexer)]
    #[lexer(skip r"\s+", extras = usize)]
    enum Token {
        #[regex(r"[a-zé]+|[0-9]+(\.[0-9]+)?|<[^>]*>|[-)]")]
        Other,
        #[token("(", |s| s.extras += 1)]
        Open,
    }
    let (text, lines) = (LINE.repeat(1000), len.div_ceil(LINE.len()));
    let stream = Cycle {
        text: text.as_bytes(),
        at: 0,
    }
    .take((lines * LINE.len()) as u64);
    let usage = measure(|| {
        let mut reader = Token::reader(stream);
        assert_eq!(reader.by_ref().flatten().count(), 12 * lines);
        assert_eq!(
            (reader.location().line, *reader.extras()),
            (lines + 1, lines)
        );
    });
    println!("a stream of {len} bytes: {usage:?}");
    usage.peak
}

#[test]
fn a_stream_is_not_held_in_memory() {
    assert!(streamed(6_000_000) < 5 * MB);
}

#[test]
#[ignore = "takes minutes without --release"]
fn a_gigabyte_is_lexed_from_a_stream_in_under_20_mb() {
    assert!(streamed(1 << 30) < 20 * MB);
}

#[test]
fn tokenize_holds_its_tokens_once_or_with_callbacks_twice() {
    #[derive(Lexer)]
    #[lexer(skip " ")]
    enum Plain {
        #[token("a")]
        A,
        #[token("b")]
        B,
    }
    #[derive(Lexer)]
    #[lexer(skip " ")]
    enum Called {
        #[token("a")]
        A,
        #[token("b", |_| true)]
        B,
    }
    for count in [1 << 14, 1 << 18] {
        // At a power of two the result has no room to spare. The draft may have as much again.
        let (text, once) = (
            "a ".repeat(count),
            (count * size_of::<(Called, Span)>()) as isize,
        );
        let plain = measure(|| assert_eq!(Plain::tokenize(&text).unwrap().len(), count));
        let called = measure(|| assert_eq!(Called::tokenize(&text).unwrap().len(), count));
        assert!(
            plain.peak <= once + 1000 && called.peak <= 3 * once + 1000,
            "{plain:?}, {called:?}"
        );
    }
}
