use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(modes(Code))]
enum Token {
    #[token("<", pop, push = Code)]
    Open,
}

fn main() {}
