use posix_lex::Lexer;

fn number(text: &str) -> usize {
    text.len()
}

#[derive(Lexer)]
enum Token {
    #[regex("[0-9]+", number)]
    Number(usize),
}

fn main() {}
