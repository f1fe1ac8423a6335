use posix_lex::Lexer;

struct Own;

#[derive(Lexer)]
#[lexer(error())]
enum NoType {
    #[token("a")]
    A,
}

#[derive(Lexer)]
#[lexer(error = (), error(u8, |_, _| 0))]
enum Twice {
    #[token("a")]
    A,
}

#[derive(Lexer)]
#[lexer(error(Own))]
enum NoConversion {
    #[token("a")]
    A,
}

#[derive(Lexer)]
#[lexer(error(&'s str, |_, s| s.slice()))]
enum NoLifetime {
    #[token("a")]
    A,
}

fn main() {}
