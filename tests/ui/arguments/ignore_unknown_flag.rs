use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[token("a", ignore(ascii))]
    A,
}

fn main() {}
