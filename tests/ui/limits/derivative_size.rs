use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex(".*a{500000}")]
    Many,
}

fn main() {}
