use logos::Logos;

#[derive(Logos)]
enum Token {
    #[regex("a.*", alow_greedy = true)]
    A,
}

fn main() {
    let _ = Token::lexer("");
}
