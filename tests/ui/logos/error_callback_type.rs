use logos::Logos;

#[derive(Logos)]
#[logos(error(u8, |lexer| lexer.span()))]
enum Token {
    #[token("a")]
    A,
}

fn main() {
    let _ = Token::lexer("");
}
