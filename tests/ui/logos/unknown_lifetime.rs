use logos::Logos;

#[derive(Logos)]
#[logos(lifetime = 'b)]
enum Token<'a> {
    #[token("a")]
    A(&'a str),
}

fn main() {
    let _ = Token::lexer("");
}
