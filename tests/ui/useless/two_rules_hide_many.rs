use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("[a-z]+")]
    Name,
    #[regex("[a-z0-9]+")]
    Word,
    #[token("if")]
    If,
    #[token("else")]
    Else,
}

fn main() {}
