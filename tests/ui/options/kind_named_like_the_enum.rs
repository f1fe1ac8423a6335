use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(kind = Token)]
enum Token {
    #[token("a")]
    A,
}

fn main() {}
