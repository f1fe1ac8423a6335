use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(skip r"\s+", skip "\n")]
enum Token {
    #[token("a")]
    A,
}

fn main() {}
