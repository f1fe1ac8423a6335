use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(error(u8, |_, s| s.slice()))]
enum WrongType {
    #[token("a")]
    A,
}

#[derive(Lexer)]
#[lexer(error(usize, |s| 0))]
enum OneParameter {
    #[token("a")]
    A,
}

#[derive(Lexer)]
#[lexer(error(u8, missing))]
enum NotFound {
    #[token("a")]
    A,
}

fn main() {}
