use posix_lex::Lexer;

struct Mistake;

#[derive(Lexer)]
enum Token {
    #[regex("[0-9]+", |_| Err::<u32, _>(Mistake))]
    Number(u32),
}

fn main() {}
