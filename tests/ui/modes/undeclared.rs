use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[token("<", push = Text)]
    Open,
}

fn main() {}
