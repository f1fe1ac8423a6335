//! A front-end that takes no derivatives at run time, so none of their objects may reach the linker.

use posix_lex::Lexer;

#[derive(Lexer, Debug)]
#[lexer(skip r"\s+", modes(Code, Text))]
enum Token<'s> {
    #[token("let")]
    Let,
    #[regex(r"\p{XID_Start}\p{XID_Continue}*")]
    Name(&'s str),
    #[regex(r"(?<major>[0-9]+)\.(?<minor>[0-9]+)")]
    Version { major: u32, minor: u32 },
    #[regex("0x[0-9a-f]+", |s| u32::from_str_radix(&s.slice()[2..], 16))]
    Hex(u32),
    #[token("<", push = Text)]
    Open,
    #[regex("[^>]*>", mode = Text, pop)]
    Text,
}

fn main() {
    let source = std::io::read_to_string(std::io::stdin()).unwrap();
    let mut scanner = Token::lexer(&source);
    while let Some(item) = scanner.next() {
        match item {
            Ok(token) => println!("{token:?} before {:?}", scanner.peek()),
            Err(error) => println!("{}: {error}", scanner.location()),
        }
    }
}
