use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(skipp " +")]
enum Token {
    #[token("a")]
    A,
}

fn main() {}
