use posix_lex::Lexer;

struct Mistake;

#[derive(Lexer)]
#[lexer(error = Mistake)]
enum Token {
    #[regex("[0-9]+")]
    Number(u32),
    #[token("a", |_| true)]
    A,
}

fn main() {}
