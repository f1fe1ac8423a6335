use posix_lex::Lexer;

struct Name;

#[derive(Lexer)]
enum Token {
    #[regex("[a-z]+")]
    #[regex("[A-Z]+")]
    Word(Name),
}

fn main() {}
