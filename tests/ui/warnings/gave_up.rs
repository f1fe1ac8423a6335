use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("[ab]*a[ab]{24}")]
    Exponential,
    #[regex("[ab]*a[ab]{24}")]
    Copy,
}

fn main() {
    #[deny(unused_variables)]
    let only_to_fail = ();
}
