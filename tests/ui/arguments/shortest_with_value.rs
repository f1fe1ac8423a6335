use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("<.*>", shortest = true)]
    Tag,
}

fn main() {}
