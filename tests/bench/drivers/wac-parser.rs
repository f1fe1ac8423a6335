//! The parser of wac-parser takes the crate's own `Lexer`. It peeks through a clone before most
//! tokens, and where a declaration may start it morphs another clone to read the doc comments.

mod lexer;

use lexer::{Lexer, Token};

common::side!(drive);

fn drive(source: &str, sink: &mut impl common::race::Sink) {
    let mut lexer = match Lexer::new(source) {
        Ok(lexer) => lexer,
        Err(error) => return sink.push(Err::<(), _>(error), 0..0),
    };
    let mut starts_declaration = true;
    while let Some((peeked, _)) = lexer.peek() {
        if starts_declaration && peeked != Ok(Token::CloseBrace) {
            sink.push(lexer.comments(), 0..0);
        }
        let (item, span) = lexer.next().expect("a token was peeked");
        starts_declaration = matches!(
            item,
            Ok(Token::Semicolon | Token::OpenBrace | Token::CloseBrace)
        );
        sink.push(item, span.offset()..span.offset() + span.len());
    }
}
