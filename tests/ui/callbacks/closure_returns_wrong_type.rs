use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("[0-9]+", |s| s.slice().len())]
    Number(u32),
}

fn main() {}
