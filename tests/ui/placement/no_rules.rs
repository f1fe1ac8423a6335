use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    A,
}

fn main() {}
