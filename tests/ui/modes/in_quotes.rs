use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(modes("Code"))]
enum Token {
    #[token("a")]
    A,
}

fn main() {}
