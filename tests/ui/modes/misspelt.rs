use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(modes(Code, Text))]
enum Token {
    #[token("<", push = Txet)]
    Open,
    #[token(">", mode = Text, pop)]
    Close,
}

fn main() {}
