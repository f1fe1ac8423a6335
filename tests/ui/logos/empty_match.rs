use logos::Logos;

#[derive(Logos)]
enum Token {
    #[regex("[0-9]*")]
    Number,
}

fn main() {
    let _ = Token::lexer("");
}
