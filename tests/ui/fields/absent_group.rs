use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("(?<whole>[0-9]+)(,(?<cents>[0-9]+))?")]
    Price { whole: u32, cents: u8 },
}

fn main() {}
