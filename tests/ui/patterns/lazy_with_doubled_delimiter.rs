use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex(r"\{\{.*?\}\}")]
    Tag,
}

fn main() {}
