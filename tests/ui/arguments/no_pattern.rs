use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[token]
    A,
}

fn main() {}
