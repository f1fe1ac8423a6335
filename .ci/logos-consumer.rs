//! A program written for logos, which `.ci/packages` builds outside the checkout.

use logos::Logos;

#[derive(Logos, Debug, PartialEq)]
#[logos(skip r"\s+", export_dir = "graphs")]
enum Token<'s> {
    #[regex(r"\p{L}+")]
    Word(&'s str),
    #[token("use")]
    Use,
}

fn main() {
    let items: Vec<_> = Token::lexer("use größe ?").collect();
    assert_eq!(items, [Ok(Token::Use), Ok(Token::Word("größe")), Err(())]);
    println!("{items:?}");
}
