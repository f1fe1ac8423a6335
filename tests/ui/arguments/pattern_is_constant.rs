use posix_lex::Lexer;

const DIGITS: &str = "[0-9]+";

#[derive(Lexer)]
enum Token {
    #[regex(DIGITS, priority = 1)]
    Number,
}

fn main() {}
