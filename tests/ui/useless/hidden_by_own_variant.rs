use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("[0-9]+")]
    #[token("0")]
    Number,
}

fn main() {}
