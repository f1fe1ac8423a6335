use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("x(?<digits>[0-9])*")]
    List { digits: Option<Vec<u8>> },
}

fn main() {}
