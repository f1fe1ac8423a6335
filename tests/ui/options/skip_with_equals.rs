use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(skip = " +")]
enum Token {
    #[token("a")]
    A,
}

fn main() {}
