use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(skip(r"\s", priority = 1))]
enum Token {
    #[token("\n")]
    Newline,
}

fn main() {}
