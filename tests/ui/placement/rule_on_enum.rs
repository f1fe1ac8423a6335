use posix_lex::Lexer;

#[derive(Lexer)]
#[regex(" +")]
enum Token {
    #[token("a")]
    A,
}

fn main() {}
