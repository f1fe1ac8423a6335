//! Callbacks that do all that they can, and whose tokens depend on all that they can see.

use fastrand::Rng;
use posix_lex::__private::tuned;
use posix_lex::{Error, Lexer, Piece, Scanner, Skip};
use support::seeds;

use crate::{assert_edits, assert_items, small_chunks};

#[derive(Clone, Debug, Default, PartialEq)]
struct Marks(Vec<u8>);

/// Extras of which the derive can make no copy.
#[derive(Default)]
struct Opaque(Vec<u8>);

/// Extras that it cannot compare.
#[derive(Clone, Default)]
struct Incomparable(Vec<u8>);

macro_rules! lexer {
    ($module:ident, $extras:ty $(, $($option:tt)+)?) => {
        mod $module {
            use super::*;

            #[derive(Lexer, Clone, Debug, PartialEq)]
            #[lexer(kind = Kind, extras = $extras, modes(Code, Text), skip "[ \n]+", skip "//.*" $(, $($option)+)?)]
            #[lexer(skip("_", when = |marks| marks.0.is_empty()))]
            enum Token<'s> {
                #[token("if", when = |marks| marks.0.len() < 2)]
                If,
                #[regex("[a-zé]+(?=[^\n]*=)")]
                Assigned,
                #[regex("(?m)^x")]
                Margin,
                #[regex("[a-zé]+")]
                #[regex("[a-z ]+", mode = Text)]
                Word(&'s str),
                #[regex("'[^']*'")]
                Quoted,
                #[token("{", push = Text, mode(Code, Text))]
                #[token("}", pop, mode(Code, Text))]
                #[token("=")]
                #[token("(", |s| s.extras.0.push(1))]
                #[token(")", |s| s.extras.0.pop().is_some())]
                #[token("-", |_| Skip)]
                #[token("!", |s| s.emit(Token::Even))]
                #[token("%", |s| { s.emit(Token::Odd); Skip })]
                #[token("#", |s| s.bump(40))]
                #[token("&", |s| { s.next(); })]
                #[token("?", |s| parity(s.peek().is_some_and(Result::is_ok).into()))]
                #[token("^", |s| { let is_quoted = matches!(s.peek(), Some(Ok(Token::Quoted))); s.bump(1); parity(is_quoted.into()) })]
                #[token(";", |s| parity(s.peek_span().map_or(0, |span| span.end)))]
                #[regex("<[^>]*>", |s| { let len = s.slice().len(); s.shorten(1); parity(len) })]
                #[token("~", |s| { s.bump(50); s.relex(TokenMode::Text); })]
                #[token("0", |s| parity(s.span().start))]
                #[token("1", |s| parity(s.location().line))]
                #[token("2", |s| parity(s.end_location().column))]
                #[token("3", |s| parity(s.remainder().len()))]
                #[token("4", |s| parity(s.source().matches('a').count()))]
                #[token("5", |s| parity(s.captures().and_then(|groups| groups.span(0)).map_or(0, |span| span.start)))]
                #[token("6", |s| s.switch_mode(TokenMode::Text))]
                #[token("7", |s| s.switch_mode(TokenMode::Code), mode = Text)]
                Sign,
                #[eof(|s| if s.extras.0.pop().is_some() { s.emit(Token::Odd) })]
                End,
                Even,
                Odd,
            }

            fn parity(number: usize) -> Token<'static> {
                if number.is_multiple_of(2) { Token::Even } else { Token::Odd }
            }

            #[test]
            fn the_pieces_are_the_items_of_a_scanner() {
                for mut rng in seeds(150) {
                    let (text, _) = text(&mut rng);
                    let tokens = tuned::<Kind>(&text, small_chunks(&mut rng));
                    let items = Vec::from_iter(Token::lexer(&text).spanned());
                    let kinds = items.iter().map(|(item, span)| (item.as_ref().ok().map(Token::kind), span.clone()));
                    assert_items(&tokens, &text, kinds);
                    let indices = (0..tokens.len()).filter(|&index| tokens.get(index).unwrap().0 != Piece::Skip);
                    for (index, (item, span)) in indices.zip(items) {
                        if span.is_empty() || rng.u8(..30) == 0 {
                            assert_eq!(tokens.token(&text, index), Some(item), "{span:?} of {text:?}");
                        }
                    }
                }
            }

            #[test]
            fn an_edit_gives_the_pieces_of_a_fresh_lex() {
                for mut rng in seeds(100) {
                    let ((text, parts), tuning) = (text(&mut rng), small_chunks(&mut rng));
                    assert_edits::<Kind>(&mut rng, &text, tuning, &parts, 6);
                }
            }
        }
    };
}

lexer!(tabled, Marks);
lexer!(derived, Marks, engine = derivatives, skip_bom);
lexer!(opaque, Opaque);
lexer!(incomparable, Incomparable);
lexer!(recovering, Marks, error(Error, recover));

fn recover<'s, T: posix_lex::AnyLexer<'s>>(error: Error, scanner: &mut Scanner<'s, T>) -> Error {
    scanner.bump(error.span().start % 3);
    error
}

/// A text with only a few of the callbacks, so that none hides what another has seen, and its parts.
fn text(rng: &mut Rng) -> (String, Vec<&'static str>) {
    const PLAIN: [&str; 7] = ["if", "é", "abc", " ", "   ", "\n", "x"];
    const RARE: [&str; 31] = [
        "//", "_", "=", "'", "{", "}", "{a}", "(", ")", "()", "-", "!", "%", "#", "&", "?", "^",
        "^'", ";", "<", ">", "~", "0", "1", "2", "3", "4", "5", "6", "7", "$",
    ];
    let mut parts = Vec::from_iter((0..rng.usize(1..6)).map(|_| rng.choice(RARE).unwrap()));
    let (len, rarity) = (
        rng.choice([3, 100, 300]).unwrap(),
        rng.choice([2, 10, 40]).unwrap(),
    );
    let mut text = String::from(["", "", "", "\u{FEFF}"][rng.usize(..4)]);
    for _ in 0..rng.usize(..len) {
        let from = if rng.u8(..rarity) == 0 {
            &parts[..]
        } else {
            &PLAIN
        };
        text += rng.choice(from).unwrap();
    }
    parts.extend(["a", "\n", "\u{FEFF}"]);
    (text, parts)
}

#[derive(Lexer, Clone)]
#[lexer(kind = WildKind)]
enum Wild {
    #[regex("[a-z]")]
    #[token("?", |s| s.clone().last().is_some_and(|item| item.is_ok()))]
    #[token("!", |s| *s = Wild::lexer("elsewhere"))]
    Letter,
}

#[test]
fn a_callback_that_lexes_on_a_clone_runs_again_after_any_edit() {
    for mut rng in seeds(20) {
        let (text, tuning) = (format!("a?{}", "b".repeat(300)), small_chunks(&mut rng));
        assert_edits::<WildKind>(&mut rng, &text, tuning, &["$", "?", "!"], 10);
    }
}

#[test]
fn a_callback_that_replaces_its_scanner_makes_the_rest_an_error() {
    let tokens = posix_lex::Tokens::<WildKind>::new("a!bc");
    assert!(
        tokens
            .iter()
            .eq([(Piece::Token(WildKind::Letter), 0..1), (Piece::Error, 1..4)])
    );
}
