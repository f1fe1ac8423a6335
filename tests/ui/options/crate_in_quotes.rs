use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(crate = "posix_lex")]
enum Token {
    #[token("a")]
    A,
}

fn main() {}
