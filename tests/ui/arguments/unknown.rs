use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[token("a", weight = 2)]
    A,
}

fn main() {}
