use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(source = [u8])]
enum Token {
    #[token("a")]
    A,
}

fn main() {}
