use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(modes(Code))]
enum Token {
    #[token("<", push)]
    Open,
}

fn main() {}
