use posix_lex::Lexer;

#[derive(Lexer)]
enum Token<'s> {
    #[regex("((?<key>[a-z]+)=(?<value>[0-9]+);)+")]
    Pairs { pairs: Vec<(&'s str, u32)> },
}

fn main() {}
