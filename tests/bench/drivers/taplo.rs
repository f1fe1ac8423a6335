//! The parser of taplo takes `next` and the text of each token, white space included.

use logos::{Lexer, Logos};

include!("SyntaxKind.rs");
include!("lex_multi_line_string.rs");
include!("lex_multi_line_string_literal.rs");
include!("lex_string.rs");
include!("lex_string_literal.rs");

common::side!(drive);

fn drive(source: &str, sink: &mut impl common::race::Sink) {
    let mut lexer = SyntaxKind::lexer(source);
    while let Some(item) = lexer.next() {
        sink.push(item.map(|kind| (kind, lexer.slice())), lexer.span());
    }
}
