use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(subpattern digit = "[0-9", subpattern number = "(?&digit)+")]
enum Token {
    #[regex("(?&number)")]
    Number,
}

fn main() {}
