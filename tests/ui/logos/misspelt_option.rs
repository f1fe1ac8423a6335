use logos::Logos;

#[derive(Logos)]
#[logos(lifetim = none)]
enum Token {
    #[token("a")]
    A,
}

fn main() {
    let _ = Token::lexer("");
}
