use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("[a-z](?=(?<digit>[0-9]))")]
    Before(u8),
}

fn main() {}
