use posix_lex::Lexer;

#[derive(Lexer)]
enum Token<'s> {
    #[regex("(?<pairs>(?<key>[a-z]+)=(?<value>[0-9]+);)+")]
    Pairs((&'s str, u32)),
}

fn main() {}
