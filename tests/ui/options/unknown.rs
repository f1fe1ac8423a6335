use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(whitespace = " +")]
enum Token {
    #[token("a")]
    A,
}

fn main() {}
