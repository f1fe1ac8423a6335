use posix_lex::Lexer;

struct Key;

#[derive(Lexer)]
enum Token {
    #[regex("(?<pairs>(?<key>[a-z]+)=(?<value>[0-9]+);)+")]
    Pairs(Vec<(Key, u32)>),
}

fn main() {}
