use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("(?&)+")]
    Number,
}

fn main() {}
