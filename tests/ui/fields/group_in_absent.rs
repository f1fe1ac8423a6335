use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("<(?~(?<end>>))>")]
    Tag { end: char },
}

fn main() {}
