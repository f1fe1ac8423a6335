use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(crate = lexing)]
enum Token {
    #[token("a")]
    A,
}

fn main() {}
