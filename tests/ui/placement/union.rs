use posix_lex::Lexer;

#[derive(Lexer)]
union Token {
    number: u32,
}

fn main() {}
