use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(type M = u32)]
enum Token<N> {
    #[regex("[0-9]+")]
    Number(N),
}

fn main() {}
