use logos::Logos;

#[derive(Logos)]
#[logos(skip r"\s+")]
enum Token {
    #[token("\n")]
    Newline,
}

fn main() {
    let _ = Token::lexer("");
}
