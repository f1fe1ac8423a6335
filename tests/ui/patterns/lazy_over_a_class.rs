use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("<[a-z]*?>")]
    Tag,
}

fn main() {}
