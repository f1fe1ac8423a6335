//! The lexers that the build script writes.

#![allow(dead_code, reason = "no rule makes the last variant")]
#![allow(
    clippy::duplicated_attributes,
    reason = "two skips may have the same argument"
)]

use logos::{Lexer, Logos, Source};

use crate::grammars::{Extent, Item, Outcome, Subject};

include!(concat!(
    env!("OUT_DIR"),
    "/",
    env!("CARGO_CRATE_NAME"),
    ".rs"
));

fn is_even<'s, T: Logos<'s>>(lexer: &mut Lexer<'s, T>) -> bool {
    lexer.span().len().is_multiple_of(2)
}

fn take_one_more<'s, T: Logos<'s>>(lexer: &mut Lexer<'s, T>) {
    if lexer.source().is_boundary(lexer.span().end + 1) {
        lexer.bump(1);
    }
}

/// All that the lexer gives for `source`, up to its first `None`.
fn items<'s, T: Logos<'s, Extras = ()>>(
    source: &'s T::Source,
    extent: Extent,
    index: fn(T) -> usize,
) -> Vec<Item> {
    let mut lexer = match extent {
        Extent::Whole => Lexer::new(source),
        Extent::Partial => Lexer::new_partial(source),
    };
    let mut items = Vec::new();
    loop {
        let outcome = match lexer.next() {
            Some(Ok(token)) => Outcome::Token(index(token)),
            Some(Err(_)) => Outcome::Error,
            None => Outcome::End,
        };
        let span = lexer.span();
        items.push(Item { outcome, span });
        if outcome == Outcome::End {
            return items;
        }
    }
}
