use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("a(?<digit>[0-9])?")]
    #[regex("b(?<digit>[0-9])+")]
    Digits(u8),
}

fn main() {}
