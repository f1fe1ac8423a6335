use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(utf8 = "no")]
enum Token {
    #[token("a")]
    A,
}

fn main() {}
