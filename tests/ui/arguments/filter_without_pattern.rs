use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("[a-z]+", except)]
    Word,
}

fn main() {}
