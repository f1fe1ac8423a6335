use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("a*b*")]
    Run,
}

fn main() {}
