use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[token("a", |s| )]
    A,
}

fn main() {}
