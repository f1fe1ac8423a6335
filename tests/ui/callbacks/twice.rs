use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[token("a", |_| true, callback = |_| false)]
    A,
}

fn main() {}
