use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("[a-z]+", priority = 2)]
    Ident,
    #[token("let", priority = 2)]
    Let,
}

fn main() {}
