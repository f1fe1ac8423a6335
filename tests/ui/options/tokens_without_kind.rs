use posix_lex::{Lexer, Tokens};

#[derive(Lexer, Clone, Copy)]
enum Token {
    #[token("a")]
    A,
}

fn count(_: &Tokens<Token>) {}

fn main() {}
