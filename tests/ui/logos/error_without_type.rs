use logos::Logos;

#[derive(Logos)]
#[logos(error())]
enum Token {
    #[token("a")]
    A,
}

fn main() {
    let _ = Token::lexer("");
}
