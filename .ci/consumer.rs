//! A user's first program, which `.ci/packages` builds outside the checkout.

use posix_lex::Lexer;

#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip r"\s+")]
enum Token<'s> {
    #[regex(r"\p{L}+")]
    Word(&'s str),
    #[regex(r"(?<major>[0-9]+)\.(?<minor>[0-9]+)")]
    Version { major: u32, minor: u32 },
}

fn main() -> Result<(), posix_lex::Error> {
    let tokens: Vec<Token> = Token::lexer("größe 1.20").collect::<Result<_, _>>()?;
    let (major, minor) = (1, 20);
    assert_eq!(
        tokens,
        [Token::Word("größe"), Token::Version { major, minor }]
    );
    println!("{tokens:?}");
    Ok(())
}
