use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("(a?){4294967295}")]
    Many,
}

fn main() {}
