use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("<.*>", shortst)]
    Tag,
}

fn main() {}
