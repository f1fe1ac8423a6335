use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("$")]
    End,
}

fn main() {}
