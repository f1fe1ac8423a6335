use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(skip " ")]
enum Token {
    #[regex(".")]
    Other,
}

fn main() {}
