use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(subpattern digit)]
enum Token {
    #[token("a")]
    A,
}

fn main() {}
