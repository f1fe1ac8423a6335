use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[token("a", priority = 1, priority = 2)]
    A,
}

fn main() {}
