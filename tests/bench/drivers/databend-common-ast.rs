//! The parser of databend-common-ast, for SQL with some 600 keywords in any case, collects every
//! token with its span before it starts.

use logos::{Lexer, Logos};
use memchr::memchr_iter;

include!("TokenKind.rs");
include!("bump_ident_continue.rs");
include!("is_ident_continue.rs");
include!("is_ident_start.rs");
include!("lex_ascii_ident.rs");
include!("lex_comment_block.rs");
include!("lex_unicode_ident.rs");

common::side!(drive);

fn drive(source: &str, sink: &mut impl common::race::Sink) {
    let items: Vec<_> = TokenKind::lexer(source).spanned().collect();
    for (item, span) in std::hint::black_box(items) {
        sink.push(item, span);
    }
}
