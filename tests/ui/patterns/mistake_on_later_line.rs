use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex(r"(?x)
        [0-9]+
        \.{2,1}
    ")]
    Range,
}

fn main() {}
