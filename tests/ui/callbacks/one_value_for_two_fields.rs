use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("[0-9]+", |s| s.slice().len())]
    Range(usize, usize),
}

fn main() {}
