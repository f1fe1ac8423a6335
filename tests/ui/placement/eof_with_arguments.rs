use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[eof("")]
    End,
}

fn main() {}
