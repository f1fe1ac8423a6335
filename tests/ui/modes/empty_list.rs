use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(modes())]
enum Token {
    #[token("a")]
    A,
}

fn main() {}
