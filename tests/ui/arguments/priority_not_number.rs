use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[token("a", priority = high)]
    A,
}

fn main() {}
