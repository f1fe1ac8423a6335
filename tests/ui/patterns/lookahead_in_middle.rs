use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("(?!if)[a-z]+")]
    Name,
}

fn main() {}
