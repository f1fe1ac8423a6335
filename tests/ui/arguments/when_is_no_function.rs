use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[token("a", when = true)]
    A,
    #[token("b", when = f, when = g)]
    B,
}

fn main() {}
