use posix_lex::Lexer;

#[derive(Lexer)]
enum Token<'s> {
    #[regex("(?<part>[a-z]+)-(?<part>[a-z]+)")]
    Pair(Option<std::borrow::Cow<'s, [u8]>>),
}

fn main() {}
