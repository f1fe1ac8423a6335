use posix_lex::Lexer;

fn is_on(level: u8) -> bool {
    level > 0
}

#[derive(Lexer)]
#[lexer(extras = u8)]
enum Token {
    #[token("a", when = is_on)]
    A,
    #[token("b", when = |level| *level)]
    B,
}

fn main() {}
