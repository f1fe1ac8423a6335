use logos::Logos;

#[derive(Logos)]
#[logos(subpattern number = "(?&digit)+")]
#[logos(subpattern digit = "[0-9]")]
enum Token {
    #[regex("(?&number)")]
    Number,
}

fn main() {
    let _ = Token::lexer("");
}
