use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(subpattern digit = "[0-9]")]
enum Token {
    #[regex("(?&digti)+")]
    Number,
}

fn main() {}
