use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[eof]
    End,
    #[eof]
    Stop,
}

fn main() {}
