//! Empty matches that change the mode, also in front of a byte order mark.

use posix_lex::__private::tuned;
use posix_lex::{Lexer, Piece, Tokens};
use support::seeds;

use crate::{assert_edits, assert_items, small_chunks};

macro_rules! lexer {
    ($module:ident, $indent:expr $(, $($option:tt)+)?) => {
        mod $module {
            use super::*;

            #[derive(Lexer, Clone, Debug, PartialEq)]
            #[lexer(kind = Kind, extras = bool, modes(Start, Line, Inner), skip(" +", mode = Line) $(, $($option)+)?)]
            #[lexer(skip("", mode = Inner, pop))]
            enum Token {
                #[regex(" *", $indent, switch = Line)]
                Indent,
                /// It can begin with a mark, so that is skipped only once the empty match has been taken.
                #[regex("[^ ]*:")]
                Label,
                #[regex("[a-zé]+", mode = Line)]
                #[regex("[0-9]+", mode = Inner, when = |is_on| *is_on)]
                Word,
                #[token("\n", mode = Line, switch = Start)]
                #[token("$", mode = Line, push = Inner)]
                #[token("!", mode = Line, |s| s.extras ^= true)]
                Sign,
                #[eof]
                End,
            }

            #[test]
            fn the_pieces_are_the_items_of_a_scanner_and_edits_keep_them_so() {
                const PARTS: [&str; 10] = ["\u{FEFF}", ":", " ", "\n", "\n", "ab", "é", "$", "12", "!"];
                for mut rng in seeds(100) {
                    let mut parts = Vec::from(PARTS);
                    parts.retain(|&part| part == "ab" || rng.u8(..3) > 0);
                    let len = rng.choice([2, 10, 150]).unwrap();
                    let mut text = String::from(["", "\u{FEFF}"][rng.usize(..2)]);
                    text.extend((0..rng.usize(..len)).map(|_| parts[rng.usize(..parts.len())]));
                    let tuning = small_chunks(&mut rng);
                    let tokens = tuned::<Kind>(&text, tuning);
                    let items = Vec::from_iter(Token::lexer(&text).spanned());
                    let kinds = items.iter().map(|(item, span)| (item.as_ref().ok().map(Token::kind), span.clone()));
                    assert_items(&tokens, &text, kinds);
                    let indices = (0..tokens.len()).filter(|&index| tokens.get(index).unwrap().0 != Piece::Skip);
                    for (index, (item, span)) in indices.zip(items) {
                        assert_eq!(tokens.token(&text, index), Some(item), "{span:?} of {text:?}");
                    }
                    assert_edits::<Kind>(&mut rng, &text, tuning, &PARTS, 6);
                }
            }

            #[test]
            fn the_text_after_a_mark_that_follows_an_empty_match_is_lexed() {
                let tokens = Tokens::<Kind>::new("\u{FEFF}ab");
                let filled = tokens.iter().filter(|(_, span)| !span.is_empty());
                assert_eq!(Vec::from_iter(filled), [(Piece::Skip, 0..3), (Piece::Token(Kind::Word), 3..5)]);
            }
        }
    };
}

lexer!(tabled, |_| ());
lexer!(derived, |_| (), engine = derivatives);
lexer!(peeking, |s| if s.location().line == 1 {
    s.peek();
});
