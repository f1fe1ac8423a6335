use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[token(concat!("a", b"b"))]
    Bytes,
    #[token(concat!("a", ("b")))]
    Nested,
    #[token(concat!("a" "b"))]
    Unseparated,
}

fn main() {}
