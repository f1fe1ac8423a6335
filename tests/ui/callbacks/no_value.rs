use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[token("a", callback =)]
    A,
}

fn main() {}
