use logos::Logos;

#[derive(Logos)]
enum Token {
    #[regex("[0-9]+", |lexer| lexer.slice())]
    Number(u8),
}

fn main() {
    let _ = Token::lexer("");
}
