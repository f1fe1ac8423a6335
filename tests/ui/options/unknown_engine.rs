use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(engine = dfa)]
enum Token {
    #[token("a")]
    A,
}

fn main() {}
