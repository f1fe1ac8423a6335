use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("(?<major>[0-9]+)-(?<mnior>[0-9]+)")]
    Version { major: u32, minor: u32 },
}

fn main() {}
