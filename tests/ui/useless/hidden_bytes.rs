use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(utf8 = false, engine = derivatives)]
enum Token {
    #[regex(b"[\x80-\xFF]+")]
    High,
    #[token(b"\xFF\xFE")]
    Mark,
}

fn main() {}
