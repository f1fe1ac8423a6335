use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[eof]
    End(usize),
}

fn main() {}
