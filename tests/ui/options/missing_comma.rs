use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(skip " " skip "\n")]
enum Token {
    #[token("a")]
    A,
}

fn main() {}
