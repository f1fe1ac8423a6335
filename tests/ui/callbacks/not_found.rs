use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("[0-9]+", number)]
    Number(u32),
}

fn main() {}
