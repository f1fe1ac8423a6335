use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[token("origin")]
    Point { x: u32, y: u32 },
}

fn main() {}
