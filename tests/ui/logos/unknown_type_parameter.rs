use logos::Logos;

#[derive(Logos)]
#[logos(type Txt = &str, type Text = &str)]
enum Token<Text> {
    #[token("a")]
    A(Text),
}

fn main() {
    let _ = Token::lexer("");
}
