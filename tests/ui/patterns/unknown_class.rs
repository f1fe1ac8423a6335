use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex(r"\p{Lettr}+")]
    Word,
}

fn main() {}
