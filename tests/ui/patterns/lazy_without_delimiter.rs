use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("a.+?[bc]")]
    Run,
}

fn main() {}
