use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(skip r"\s*")]
enum Token {
    #[token("a")]
    A,
}

fn main() {}
