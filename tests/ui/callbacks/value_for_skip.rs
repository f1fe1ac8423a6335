use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(skip(" +", |s| s.slice().len()))]
enum Token {
    #[token("a")]
    A,
}

fn main() {}
