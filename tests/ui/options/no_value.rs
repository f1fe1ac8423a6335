use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(extras)]
enum Token {
    #[token("a")]
    A,
}

fn main() {}
