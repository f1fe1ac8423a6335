use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(" +")]
enum Token {
    #[token("a")]
    A,
}

fn main() {}
