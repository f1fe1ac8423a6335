use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(subpattern sep = "[,;]")]
enum Token {
    #[regex("[^(?&sep)]")]
    Other,
}

fn main() {}
