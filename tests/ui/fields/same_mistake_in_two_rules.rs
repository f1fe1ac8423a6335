use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("x(?<count>[0-9])?")]
    #[regex("y(?<count>[0-9])?")]
    Axis { count: u8 },
}

fn main() {}
