use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(modes(Code))]
enum Token {
    #[token(">", pop = Code)]
    Close,
}

fn main() {}
