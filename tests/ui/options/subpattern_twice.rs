use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(subpattern digit = "[0-9]", subpattern digit = "[0-7]")]
enum Token {
    #[token("a")]
    A,
}

fn main() {}
