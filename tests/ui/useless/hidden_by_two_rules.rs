use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("[0-4]")]
    Low,
    #[regex("[5-9]")]
    High,
    #[regex("[0-9]")]
    Digit,
}

fn main() {}
