use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("([0-9]+)-([0-9]+)")]
    Range(u32, u32),
}

fn main() {}
