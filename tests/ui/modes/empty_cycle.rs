use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(modes(A, B))]
enum Token {
    #[regex("a*", switch = B)]
    First,
    #[regex("b*", mode = B, switch = A)]
    Second,
}

fn main() {}
