use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    Number(#[regex("[0-9]+")] u32),
}

fn main() {}
