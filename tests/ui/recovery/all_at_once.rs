use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(skip r"\s*", engine = fast)]
enum Token {
    #[regex("[a-z]+")]
    Ident,
    #[token("let")]
    Let,
    #[regex("(")]
    Open,
    #[token("+", priorty = 1, ignore(cases))]
    Plus,
    #[regex("#(?<id>[0-9]+)?")]
    Tag { id: u32 },
    #[token("<", push = Text)]
    Quote,
}

fn main() {}
