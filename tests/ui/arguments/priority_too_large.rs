use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[token("a", priority = 3000000000)]
    A,
}

fn main() {}
