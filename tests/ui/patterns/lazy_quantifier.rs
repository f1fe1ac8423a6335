use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("<!--.*?-->")]
    Comment,
}

fn main() {}
