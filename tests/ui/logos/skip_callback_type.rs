use logos::Logos;

#[derive(Logos)]
#[logos(skip(" ", |_| true))]
enum Token {
    #[token("a")]
    A,
}

fn main() {
    let _ = Token::lexer("");
}
