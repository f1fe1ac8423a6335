use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[token("a", ignore = case)]
    A,
}

fn main() {}
