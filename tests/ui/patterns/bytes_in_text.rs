use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[token(b"\xFF")]
    Marker,
}

fn main() {}
