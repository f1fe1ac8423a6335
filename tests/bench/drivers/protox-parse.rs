//! The parser of protox-parse takes `next` and `span`, and reads the errors in `extras` at the end.

mod error;
mod lex;

mod parse {
    include!("MAX_MESSAGE_NESTING_DEPTH.rs");
}

include!("MAX_MESSAGE_FIELD_NUMBER.rs");

use logos::Logos as _;

common::side!(drive);

fn drive(source: &str, sink: &mut impl common::race::Sink) {
    let mut lexer = lex::Token::lexer(source);
    while let Some(item) = lexer.next() {
        sink.push(item, lexer.span());
    }
    for error in lexer.extras.errors {
        sink.push(Err::<(), _>(error), 0..0);
    }
}
