use posix_lex::Lexer;

#[derive(Lexer)]
enum Token<'s> {
    #[regex("(/(?<parts>[a-z]+))+")]
    Path { parts: &'s str },
}

fn main() {}
