use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(skip_bom = true)]
enum Token {
    #[token("a")]
    A,
}

fn main() {}
