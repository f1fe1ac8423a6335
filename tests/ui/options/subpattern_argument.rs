use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(subpattern(letter = "[a-z]", exept = "x"))]
enum Token {
    #[token("a")]
    A,
}

fn main() {}
