use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[token('+')]
    Plus,
}

fn main() {}
