use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("<.*(?=end)", shortest)]
    Body,
}

fn main() {}
