use posix_lex::{Lexer, Scanner, Skip};

fn count<'s>(scanner: &mut Scanner<'s, Token<'s>>) -> Option<u8> {
    scanner.extras += 1;
    scanner.slice().parse().ok()
}

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(extras = usize, modes(Code, Text), skip(" ", |_| Skip))]
enum Token<'s> {
    #[regex("[a-z", mode = Text)]
    Word(&'s str),
    #[regex("[0-9]+", count)]
    Number(u8),
}

fn main() -> Result<(), posix_lex::Error> {
    let mut scanner = Token::lexer("a 1");
    scanner.push_mode(TokenMode::Text);
    assert_eq!(scanner.next(), Some(Ok(Token::Word("a"))));
    assert_eq!(scanner.extras + 2, Token::tokenize("a 1")?.len());
    assert_eq!(Token::reader(std::io::empty()).extras(), &0);
    Ok(())
}
