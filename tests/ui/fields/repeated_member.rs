use posix_lex::Lexer;

#[derive(Lexer)]
enum Token<'s> {
    #[regex("(?<rows>(?<key>[a-z]+)(,(?<cells>[0-9]+))*;)+")]
    Rows(Vec<(&'s str, Option<u32>)>),
}

fn main() {}
