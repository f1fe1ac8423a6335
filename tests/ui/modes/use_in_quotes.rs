use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(modes(Code))]
enum Token {
    #[token("a", mode("Code"))]
    A,
}

fn main() {}
