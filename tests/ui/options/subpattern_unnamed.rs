use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(subpattern "[0-9]")]
enum Token {
    #[token("a")]
    A,
}

fn main() {}
