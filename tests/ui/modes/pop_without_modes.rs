use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[token(">", pop)]
    Close,
}

fn main() {}
