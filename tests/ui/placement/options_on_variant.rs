use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[lexer(skip " +")]
    #[token("a")]
    A,
}

fn main() {}
