use posix_lex::Lexer;

const ONE: u32 = 1;

#[derive(Lexer)]
enum Token {
    #[token("one", ONE)]
    Number(u32),
}

fn main() {}
