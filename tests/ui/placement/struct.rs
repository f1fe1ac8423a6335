use posix_lex::Lexer;

#[derive(Lexer)]
struct Token(u32);

fn main() {}
