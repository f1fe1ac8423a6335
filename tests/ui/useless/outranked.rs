use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[token("let")]
    Let,
    #[regex("[a-z]+", priority = 3)]
    Ident,
}

fn main() {}
