use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[token("a", priorty = 2)]
    A,
}

fn main() {}
