use posix_lex::Lexer;

#[derive(Lexer)]
enum Token<S> {
    #[regex("[a-z]+")]
    Word(S),
}

fn main() {
    let _ = Token::<&str>::lexer("a");
}
