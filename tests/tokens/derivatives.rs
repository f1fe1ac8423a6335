//! A lexer with no tables finds the tokens of a long text far ahead, in lanes. Every driver must drop those that a
//! callback, a mode, a condition, a cut or an edit has made void.

use fastrand::Rng;
use posix_lex::__private::{Tuning, steps};
use posix_lex::{Feed, Lexer, Tokens};
use support::seeds;

use crate::{assert_edits, assert_items};

macro_rules! lexer {
    ($name:ident, $kind:ident $(, $engine:meta)?) => {
        #[derive(Lexer, Clone, Debug, PartialEq)]
        #[lexer(kind = $kind, skip r"\s+", skip "#.*", modes(Code, Text), extras = bool $(, $engine)?)]
        enum $name {
            #[regex(r"if\b", priority = 1)]
            If,
            #[regex("[a-zé]+")]
            Name,
            #[regex(r"[0-9]+(\.[0-9]+)?")]
            Number,
            #[regex(r#""[^"]*""#)]
            String,
            #[regex("/[a-z ]*/", when = |on| *on)]
            Regex,
            #[regex("[;./)]")]
            Sign,
            #[token("^", |s| s.extras ^= true)]
            Toggle,
            #[token("@", |s| s.bump(usize::from(s.remainder().starts_with('a'))))]
            At,
            #[token("<", push = Text)]
            Open,
            #[regex("[^>]*>", mode = Text, pop)]
            Close,
        }
    };
}

lexer!(Tabled, TabledKind);
lexer!(Deriving, Kind, engine = derivatives);

const COMMON: &[&str] = &["a", "if", "name", " ", " ", "\n", "1", ";", ")", "\"a b\""];
const RARE: &[&str] = &["é", "\"", "#", "1.", "/a /", "^", "@a", "<a\">", "?"];

fn text(rng: &mut Rng) -> String {
    let part = |_| {
        let parts = if rng.u16(..300) == 0 { RARE } else { COMMON };
        parts[rng.usize(..parts.len())]
    };
    (0..4000).map(part).collect()
}

fn shown(item: impl std::fmt::Debug) -> String {
    format!("{item:?}")
}

#[test]
fn every_driver_gives_the_items_of_the_lexer_with_tables() {
    let mut with_lanes = 0;
    for mut rng in seeds(12) {
        let text = text(&mut rng);
        let expected = Vec::from_iter(Tabled::lexer(&text).spanned().map(shown));
        let (mut scanner, mut items) = (Deriving::lexer(&text), Vec::new());
        while let Some(item) = scanner.next() {
            items.push((item, scanner.span()));
        }
        // Only lanes step most bytes twice.
        with_lanes += usize::from(steps(&scanner) > text.len() * 3 / 2);
        assert!(items.iter().map(shown).eq(expected), "{text:?}");

        let (mut feed, mut fed) = (Feed::<Deriving>::new(), Vec::new());
        for piece in text.as_bytes().chunks(rng.usize(700..5000)) {
            feed.push(piece);
            fed.extend(std::iter::from_fn(|| feed.next_token()));
        }
        feed.finish();
        fed.extend(std::iter::from_fn(|| feed.next_token()));
        assert_eq!(fed, items, "{text:?}");
        let read = Vec::from_iter(Deriving::reader(text.as_bytes()).spanned());
        assert_eq!(read, items, "{text:?}");
        assert_eq!(
            shown(Deriving::tokenize(&text)),
            shown(Tabled::tokenize(&text))
        );

        let kinds = items
            .into_iter()
            .map(|(item, span)| (item.ok().map(|token| token.kind()), span));
        assert_items(&Tokens::<Kind>::new(&text), &text, kinds);
        assert_edits::<Kind>(&mut rng, &text, Tuning::default(), RARE, 4);
    }
    assert!(with_lanes > 4, "only {with_lanes} texts");
}
