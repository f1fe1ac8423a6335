use posix_lex::Lexer;

type Point = (u8, u8);

#[derive(Lexer)]
enum Token {
    #[regex("@(?<at>(?<x>[0-9]),(?<y>[0-9]))")]
    Move { at: Point },
}

fn main() {}
