use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("(?<from>[0-9]+)-(?<to>[0-9]+)")]
    Range(u32),
}

fn main() {}
