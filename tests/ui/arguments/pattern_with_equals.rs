use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex = "a+"]
    A,
}

fn main() {}
