use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex(r"\033\[m")]
    Reset,
}

fn main() {}
