use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("0x[0-9a-f]+", priorty = 1)]
    Lower,
    #[regex("[a-z0-9]+")]
    Word,
    #[regex("0x[0-9a-fA-F]+")]
    Hex,
}

fn main() {}
