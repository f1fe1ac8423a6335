use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("(?<=@)[a-z]+")]
    Name,
}

fn main() {}
