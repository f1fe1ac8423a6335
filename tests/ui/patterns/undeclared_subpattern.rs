use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("(?&digit)+")]
    Number,
}

fn main() {}
