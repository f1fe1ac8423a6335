use posix_lex::Lexer;

#[derive(Lexer)]
enum Token<'s> {
    #[regex("(?<pairs>(?<key>[a-z]+)=([0-9]+);)+")]
    Pairs(Vec<(&'s str, u32)>),
}

fn main() {}
