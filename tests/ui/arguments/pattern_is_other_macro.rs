use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex(include_str!("number.txt"))]
    Number,
    #[token(concat!("v", env!("CARGO_PKG_VERSION")))]
    Version,
}

fn main() {}
