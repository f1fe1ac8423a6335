use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(extras = u8, extras = u16)]
enum Token {
    #[token("a")]
    A,
}

fn main() {}
