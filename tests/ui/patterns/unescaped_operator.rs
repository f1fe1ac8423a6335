use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("+")]
    Plus,
}

fn main() {}
