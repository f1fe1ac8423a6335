use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[token("")]
    Nothing,
}

fn main() {}
