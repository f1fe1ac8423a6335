use posix_lex::{Lexer, Scanner};

fn number(scanner: &mut Scanner<Token>) -> Option<String> {
    Some(scanner.slice().into())
}

#[derive(Lexer)]
enum Token {
    #[regex("[0-9]+", number)]
    Number(u32),
}

fn main() {}
