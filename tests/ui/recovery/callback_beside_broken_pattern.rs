use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("[a-z")]
    Word,
    #[regex("[0-9]+", |s| s.slice().len())]
    Number(u32),
}

fn main() {}
