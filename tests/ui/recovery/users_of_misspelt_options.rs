use std::collections::HashMap;

use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(extra = HashMap<u8, u8>, mode(Code, Text), utf = false)]
#[lexer(subpatern digit = "[0-9]")]
enum Token {
    #[regex("(?&digit)", mode(Code, Text))]
    Digit,
}

fn main() {
    let mut scanner = Token::lexer(b"1");
    scanner.extras.insert(1, 2);
    scanner.push_mode(TokenMode::Text);
}
