use logos::Logos;

#[derive(Logos)]
enum Token {
    #[token("a")]
    A,
    #[error]
    Error,
}

fn main() {
    let _ = Token::lexer("");
}
