use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(modes(Code, Code))]
enum Token {
    #[token("a")]
    A,
}

fn main() {}
