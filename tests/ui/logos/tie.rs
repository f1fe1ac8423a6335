use logos::Logos;

#[derive(Logos)]
enum Token {
    #[regex("[a-z]+")]
    Name,
    #[token("x")]
    Times,
}

fn main() {
    let _ = Token::lexer("");
}
