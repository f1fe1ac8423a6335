use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(modes(Code, Text))]
enum Token {
    #[token("a")]
    A,
}

fn main() {}
